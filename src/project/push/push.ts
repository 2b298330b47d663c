import { writePushedHintsSql } from "../../database/history/pushed-hints";
import { revise } from "../../edn/edit";
import { settleRenames } from "../../migrations/settle-renames";
import { removeHints } from "../../models/edit/remove-hints";
import type { ModelsFile } from "../../models/models-file";
import { combined, statementsOf, transaction } from "../../plan/stage";
import { type Hints, NO_HINTS } from "../../schema/hints";
import type { Schema } from "../../schema/schema";
import { type Connection, refuseIfProtected } from "../connections/connection";
import { withProjectLock } from "../files/project-lock";
import { loadHistory } from "../history/history";
import { askRenames } from "../make/ask";
import { followRenamesInSql } from "../make/follow-renames";
import { pendingChanges, planChanges } from "../make/pending-changes";
import { repeatedHints } from "../make/repeated-hints";
import { loadModels, modelsOnDisk } from "../models-source";
import type { Project } from "../project";
import { locateProblems, ProjectError, throwOnErrors } from "../project-error";
import { onlyAdditions } from "./additions";
import { unmanagedDropsOf } from "./unmanaged-drops";
import {
  compareWithModels,
  type DatabaseState,
  type DirectOptions,
  hasMigrations,
  refuseUnmanagedDrops,
  runDirectly,
} from "./direct-change";
import { unfinishedPushes } from "./unfinished-pushes";
import { possibleRepeats, pushedAfter, unpushedHints } from "./unpushed-hints";

export interface PushOptions extends DirectOptions {
  /** Only creates and adds. */
  readonly additive?: boolean;
  /** Applies hints even though a push has applied them before. */
  readonly repeatHints?: boolean;
}

export interface Pushed {
  /** Whether there was any SQL to run. */
  readonly changed: boolean;
  /** How the database still differs from the models after an additive push, a sentence each. */
  readonly heldBack: readonly string[];
}

/** Makes the database match the models, without a migration. */
export async function pushModels(
  project: Project,
  connection: Connection,
  options: PushOptions,
): Promise<Pushed> {
  refuseIfProtected(connection, "push");
  const source = options.models ?? modelsOnDisk(project);
  const models = loadModels(project, source.text);
  // Where there are migrations, `make` still needs the hints.
  const keepsHints = hasMigrations(project);
  const hasHints = source.text.includes(":migrate");
  if (keepsHints && hasHints && !options.additive && !options.repeatHints) {
    const history = loadHistory(project);
    const repeated = repeatedHints(history, pendingChanges(models, history.schemaAt()));
    throwOnErrors(locateProblems(project.modelsFile, source.text, repeated));
  }

  const compare = (target: ModelsFile): Promise<DatabaseState> =>
    compareWithModels(project, connection, target, options);
  let found = await compare(models);
  let changed = false;
  for (const step of options.additive ? [] : unfinishedPushes(models, found)) {
    const pushed = await pushOnce(project, connection, step, await compare(step), options);
    changed ||= pushed.changed;
    if (changed && options.dryRun) return pushed;
    found = await compare(models);
  }

  const unpushed = unpushedHints(models, found.pushed.hints, keepsHints).hints;
  const { actual } = found.comparison;
  const renames = options.additive
    ? []
    : settleRenames(actual, models.schema, unpushed.renames, []);
  const inSql = followRenamesInSql(models, actual, renames);
  const warnings = locateProblems(project.modelsFile, source.text, inSql.problems);
  throwOnErrors(warnings);
  const renamed = inSql.edits.length > 0 ? loadModels(project, inSql.text) : models;
  if (renamed !== models) found = await compare(renamed);
  const show: PushOptions["show"] = (sql, more) => options.show(sql, [...warnings, ...more]);
  const pushed = await pushOnce(project, connection, renamed, found, { ...options, show });

  if (pushed.changed && !options.additive && !options.dryRun) {
    const removals = hasHints && !keepsHints ? removeHints(renamed) : [];
    const { text, edits } = revise(inSql, removals);
    if (edits.length > 0) await withProjectLock(project, () => source.save(edits, text));
  }
  return { ...pushed, changed: changed || pushed.changed };
}

async function pushOnce(
  project: Project,
  connection: Connection,
  models: ModelsFile,
  { comparison, pushed }: DatabaseState,
  options: PushOptions,
): Promise<Pushed> {
  const locate = locateProblems.bind(undefined, project.modelsFile, models.document.text);
  const spent = options.repeatHints ? [] : pushed.hints;
  const { hints, problems } = unpushedHints(models, spent, hasMigrations(project));
  throwOnErrors(locate(problems));
  const whole = pendingChanges({ ...models, hints, schema: comparison.target }, comparison.actual);
  throwOnErrors(locate(whole.problems));

  const additions = options.additive ? onlyAdditions(comparison) : undefined;
  const changes = additions
    ? { ...whole, after: additions.schema, hints: additiveHints(whole) }
    : whole;
  const plan = planChanges(changes);
  throwOnErrors(locate(plan.problems));
  const stages = combined([transaction(comparison.repairs)], plan.stages);
  const heldBack = additions?.heldBack.map(({ message }) => message) ?? [];
  if (statementsOf({ stages }).length === 0) return { changed: false, heldBack };
  refuseUnmanagedDrops(await unmanagedDropsOf(comparison, plan.stages, changes.hints));

  const likelyRenames = additions ? [] : (await askRenames(whole, undefined)).warnings;
  // Without migrations, each push removes its hints from the models, so none can be left over.
  const mayRepeat = hasMigrations(project) && !options.repeatHints;
  const change = {
    question: `Push the models to ${connection.label}?`,
    stages,
    warnings: locate([...problems, ...whole.problems, ...likelyRenames, ...plan.problems]),
    losses: mayRepeat ? possibleRepeats(changes) : [],
    bookkeeping: additions ? [] : writePushedHintsSql(pushed, pushedAfter(models, pushed.hints)),
  };
  await runDirectly(project, connection, change, options);
  return { changed: true, heldBack };
}

/** Only the values for new fields: everything else that a hint says changes what is there. */
function additiveHints({ before, hints }: { before: Schema; hints: Hints }): Hints {
  const [rename] = hints.renames;
  if (rename) {
    throw new ProjectError(
      `The models rename ${rename.from} to ${rename.to}, and an additive push would add an empty ` +
        `${rename.to} beside it. Push without --additive, or remove the :renamed-from hint.`,
    );
  }
  const isNew = (table: string, field: string): boolean =>
    !before.tables.get(table)?.fields.some(({ name }) => name === field);
  return { ...NO_HINTS, fields: hints.fields.filter(({ table, field }) => isNew(table, field)) };
}
