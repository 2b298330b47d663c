import { applyTextEdits, composeEdits } from "../../edn/edit";
import type { TextEdit } from "../../edn/node";
import { describeAction, migrationTitle } from "../../migrations/describe";
import { removeHints } from "../../models/edit/remove-hints";
import type { ModelsFile } from "../../models/models-file";
import { withProjectLock } from "../files/project-lock";
import { removeFile } from "../files/text-file";
import { type History, lastNumber, loadHistory } from "../history/history";
import { leavingAutomigrate } from "../history/leaving-automigrate";
import { newMigrationFile } from "../history/migration-files";
import { currentModels, loadModels, type ModelsSource } from "../models-source";
import type { Preview } from "../preview";
import type { Project } from "../project";
import { type FileProblem, locateProblems, throwOnErrors } from "../project-error";
import type { Questioner } from "../questioner";
import { askBackfills, askRenames } from "./ask";
import type { ModelsChange } from "./edit-models";
import { migrationText } from "./migration-text";
import {
  type PendingChanges,
  pendingChanges,
  planChanges,
  withAnswers,
  withText,
} from "./pending-changes";
import { renamesFromFlags } from "./rename-flags";
import { repeatedHints } from "./repeated-hints";
import { titleFromName, writeMigration } from "./write-migration";

export interface MakeOptions extends ModelsChange {
  /** Without one, nothing is asked: a likely rename is a drop and an add, with a warning. */
  readonly questioner?: Questioner;
  /** The default is the file on disk. */
  readonly models?: ModelsSource;
  readonly name?: string;
  /** Answers given in advance, each `model.old=new` or `old=new`. */
  readonly renames?: readonly string[];
  /** Writes nothing, and leaves the models as they are. */
  readonly dryRun?: boolean;
  /** Applies hints even though the last migration holds the very same ones. */
  readonly repeatHints?: boolean;
}

export interface Made {
  /** The new migration, or in a dry run what it would be. Absent if there are no changes. */
  readonly migration?: Preview & {
    readonly path: string;
    readonly number: number;
    /** What to tell the user, if it is the first that Automigrate will refuse. */
    readonly leavesAutomigrate?: string;
  };
  readonly warnings: readonly FileProblem[];
}

/** Writes the next migration, and removes the hints that it took from the models. */
export async function makeMigration(project: Project, options: MakeOptions = {}): Promise<Made> {
  if (options.dryRun) return make(project, options);
  return withProjectLock(project, (unlocked) => {
    const asked = options.questioner;
    const questioner: Questioner | undefined = asked && {
      isRename: (rename, others) => unlocked(() => asked.isRename(rename, others)),
      backfill: (question) => unlocked(() => asked.backfill(question)),
      confirm: (question) => unlocked(() => asked.confirm(question)),
    };
    return make(project, { ...options, questioner });
  });
}

async function make(project: Project, options: MakeOptions): Promise<Made> {
  const title = options.name === undefined ? undefined : titleFromName(options.name);
  const hasEdits = options.edits?.length || options.newModel;
  const editing = hasEdits ? await import("./edit-models") : undefined;
  const source =
    editing && !options.models
      ? editing.modelsToEdit(project)
      : currentModels(project, options.models);
  const history = loadHistory(project);
  const migrated = history.schemaAt();
  const { models, edits } = editing
    ? editing.editModels(project, source.text, options, migrated)
    : { models: loadModels(project, source.text), edits: [] };
  const locate = locateProblems.bind(undefined, project.modelsFile, models.document.text);

  const renames = renamesFromFlags(options.renames ?? [], migrated, models);
  const stated = withAnswers(pendingChanges(models, migrated), { renames });
  throwOnErrors(locate(stated.problems));
  if (!options.repeatHints) throwOnErrors(locate(repeatedHints(history, stated)));
  if (stated.actions.length === 0) {
    if (edits.length > 0 && !options.dryRun) await source.save(edits, models.document.text);
    return { warnings: locate(stated.problems) };
  }

  const renamed = await askRenames(stated, options.questioner);
  const inSql = await withRenamesInSql(project, history, renamed.changes);
  const { changes, warnings } = await askBackfills(inSql.changes, options.questioner);
  const newText = changes.models.document.text;
  const locateInNew = locateProblems.bind(undefined, project.modelsFile, newText);
  throwOnErrors(locateInNew(changes.problems));
  const { text, transition } = migrationText(changes);
  const { stages, problems } = planChanges({ ...transition, models: changes.models });
  throwOnErrors(locateInNew(problems));

  const { actions } = changes;
  const number = lastNumber(history) + 1;
  const folder = project.migrationsDir;
  const file = newMigrationFile(folder, number, title ?? migrationTitle(actions), "generated");
  if (!options.dryRun) {
    writeMigration(project, file, text);
    // If this fails, the hints are still in the models, so the migration must not stay.
    const allEdits = composeEdits(edits, inSql.edits, newText);
    await saveWithoutHints(source, changes.models, allEdits).catch((error: unknown) => {
      removeFile(file.path);
      throw error;
    });
  }
  return {
    migration: {
      number,
      fileName: file.fileName,
      path: file.path,
      direction: "forward",
      actions: actions.map(describeAction),
      script: { stages },
      leavesAutomigrate: leavingAutomigrate(history, actions),
    },
    warnings: [
      ...locateInNew(changes.problems),
      ...locate(renamed.warnings),
      ...inSql.warnings,
      ...locateInNew([...warnings, ...problems]),
    ],
  };
}

async function withRenamesInSql(
  project: Project,
  history: History,
  changes: PendingChanges,
): Promise<{ changes: PendingChanges; edits: readonly TextEdit[]; warnings: FileProblem[] }> {
  const { models, before, after, hints, answers } = changes;
  if (hints.renames.length === 0) return { changes, edits: [], warnings: [] };
  const { followRenamesInSql } = await import("./follow-renames");
  const { handWrittenWarnings, oldNames } = await import("./rename-warnings");
  const { edits, text, problems } = followRenamesInSql(
    models,
    before,
    hints.renames,
    answers.renames,
  );
  const warnings = [
    ...locateProblems(project.modelsFile, models.document.text, problems),
    ...handWrittenWarnings(history, oldNames(before, after, hints.renames)),
  ];
  throwOnErrors(warnings);
  return { changes: edits.length > 0 ? withText(changes, text) : changes, edits, warnings };
}

async function saveWithoutHints(
  source: ModelsSource,
  models: ModelsFile,
  earlierEdits: readonly TextEdit[],
): Promise<void> {
  // Finding hints means visiting every declaration, and most changes have none.
  const removals = models.document.text.includes(":migrate") ? removeHints(models) : [];
  if (earlierEdits.length + removals.length === 0) return;
  const text = applyTextEdits(models.document.text, removals);
  await source.save(composeEdits(earlierEdits, removals, text), text);
}
