// What a diagram is drawn from: the text, its history, and which of them is shown.
import { basename } from "node:path";
import type { Problem } from "../../edn/node";
import { lineColumn } from "../../edn/position";
import type { Action } from "../../migrations/action";
import { describeAction } from "../../migrations/describe";
import { diff } from "../../migrations/diff";
import type { ModelsFile } from "../../models/models-file";
import { readModels } from "../../models/read-models";
import { type History, historyOf } from "../../project/history/history";
import { pendingChanges } from "../../project/make/pending-changes";
import { formatProblem, ProjectError } from "../../project/project-error";
import { NO_HINTS } from "../../schema/hints";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import type { Showing, Status } from "../protocol";
import { type Aliases, aliasesOf, withAliases } from "../view/aliases";
import { paintChanges } from "../view/paint-changes";
import { paintProblems } from "../view/paint-problems";
import { type Cards, schemaCards } from "../view/schema-cards";

/** Two schemas to show the differences of, such as a history and the database that drifted from it. */
export interface SchemaPair {
  readonly title: string;
  readonly before: Schema;
  readonly after: Schema;
}

export class DiagramSource {
  file: ModelsFile = readModels("");
  /** The last file without syntax errors. */
  private readable?: ModelsFile;
  private lastGood: Schema = EMPTY_SCHEMA;
  private history: History = historyOf([]);
  private historyProblem?: string;
  private aliases: Aliases = new Map();
  private pending: { actions: readonly Action[]; words: readonly string[] } = {
    actions: [],
    words: [],
  };
  private past?: { readonly showing: Showing; readonly cards: Cards };

  get broken(): boolean {
    const { problems, forms } = this.file.document;
    return (
      problems.length > 0 || forms.length > 1 || (forms[0] !== undefined && forms[0].kind !== "map")
    );
  }

  get showsModels(): boolean {
    return this.past === undefined;
  }

  /** The schema after the last migration, unless the migrations cannot be read. */
  get migrated(): Schema | undefined {
    return this.historyProblem === undefined
      ? this.guarded(() => this.history.schemaAt())
      : undefined;
  }

  /** The changes to mark as pending. None before the first migration, when everything is new. */
  get changes(): readonly Action[] {
    return this.history.migrations.length > 0 ? this.pending.actions : [];
  }

  read(text: string): void {
    this.file = readModels(text, { cache: this.file.cache });
    if (!this.broken) this.readable = this.file;
    if (this.file.problems.length === 0) this.lastGood = this.file.schema;
  }

  readHistory(load: () => History): void {
    this.historyProblem = undefined;
    this.history = this.guarded(load) ?? historyOf([]);
    this.aliases = aliasesOf(this.history.migrations.flatMap(({ actions }) => actions));
    if (this.past?.showing.kind === "migration") this.showMigration(this.past.showing.index);
  }

  /** While the text has errors, the changes stay as they last were. */
  findPending(): void {
    const { migrated, file } = this;
    if (migrated && file.problems.length > 0) return;
    const actions = migrated ? pendingChanges(file, migrated).actions : [];
    this.pending = { actions, words: actions.map(describeAction) };
  }

  showMigration(index: number | undefined): void {
    const migration = index === undefined ? undefined : this.history.migrations[index];
    const transition = migration && this.guarded(() => this.history.transitionOf(migration));
    this.past = undefined;
    if (index === undefined || !migration || !transition) return;
    const changes = migration.actions.map(describeAction);
    this.show({ kind: "migration", index, changes }, transition, migration.actions);
  }

  showComparison(comparison: SchemaPair): void {
    const actions = diff(comparison.before, comparison.after, NO_HINTS);
    const changes = actions.map(describeAction);
    this.show({ kind: "comparison", title: comparison.title, changes }, comparison, actions);
  }

  /** The cards of the text, whatever is on show. */
  modelCards(): Cards {
    let cards = schemaCards((this.readable ?? this.file).schema);
    if (this.file.problems.length > 0)
      cards = paintProblems(cards, this.file, schemaCards(this.lastGood));
    const actions = this.changes;
    const migrated = actions.length > 0 && this.migrated;
    return migrated ? paintChanges(schemaCards(migrated), cards, actions) : cards;
  }

  cards(): Cards {
    const renames = this.file.hints.renames.map(({ kind, from, to }): Action => ({
      verb: "rename",
      kind,
      from,
      name: to,
    }));
    return withAliases(this.past?.cards ?? this.modelCards(), aliasesOf(renames, this.aliases));
  }

  /** The problem to show first. A syntax error comes before the errors that it causes. */
  get firstProblem(): Problem | undefined {
    const problem = this.file.document.problems[0] ?? this.file.problems[0];
    // For an empty file, the diagram shows how to begin instead.
    return problem?.code === "empty-file" ? undefined : problem;
  }

  status(): Omit<Status, "revision" | "readOnly"> {
    const { firstProblem, file } = this;
    return {
      showing: this.past?.showing ?? { kind: "models" },
      broken: this.broken,
      problem: firstProblem && {
        message: firstProblem.message,
        line: lineColumn(file.document.text, firstProblem.start).line,
        count: file.problems.length,
      },
      pending: this.pending.words,
      migrations: this.history.migrations.map(({ name }) => name),
      historyProblem: this.historyProblem,
    };
  }

  private show(
    showing: Showing,
    sides: Omit<SchemaPair, "title">,
    actions: readonly Action[],
  ): void {
    const cards = paintChanges(schemaCards(sides.before), schemaCards(sides.after), actions);
    this.past = { showing, cards };
  }

  private guarded<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      const [problem] = error.problems;
      this.historyProblem = problem ? formatProblem(problem, basename) : error.message;
      return undefined;
    }
  }
}
