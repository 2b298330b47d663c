import { applyTextEdits } from "../../edn/edit";
import { diff } from "../../migrations/diff";
import { settleHints } from "../../migrations/settle-hints";
import { removeHints } from "../../models/edit/remove-hints";
import { type Hints, NO_HINTS } from "../../schema/hints";
import type { Schema } from "../../schema/schema";
import { type Connection, refuseIfProtected } from "../connections/connection";
import { askRenames } from "../make/ask";
import { pendingChanges, planChanges } from "../make/pending-changes";
import { loadModels, modelsOnDisk } from "../models-source";
import type { Project } from "../project";
import { ProjectError, placeProblems, throwOnErrors } from "../project-error";
import { onlyAdditions } from "./additions";
import { casualtiesOf } from "./casualties";
import {
  type DirectOptions,
  compareWithModels,
  hasMigrations,
  refuseCasualties,
  runDirectly,
} from "./direct-change";

export interface PushOptions extends DirectOptions {
  /** Only creates and adds. */
  readonly additive?: boolean;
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
  const place = placeProblems.bind(undefined, project.modelsFile, source.text);
  const comparison = await compareWithModels(project, connection, models, options);
  const whole = pendingChanges({ ...models, schema: comparison.target }, comparison.actual);
  throwOnErrors(place(whole.problems));

  const additions = options.additive ? onlyAdditions(comparison) : undefined;
  const changes = additions
    ? { ...whole, after: additions.schema, hints: additiveHints(whole) }
    : whole;
  const plan = planChanges(changes);
  throwOnErrors(place(plan.problems));
  const statements = [...comparison.repairs, ...plan.statements];
  const heldBack = additions?.heldBack.map(({ message }) => message) ?? [];
  if (statements.length === 0) return { changed: false, heldBack };
  refuseCasualties(await casualtiesOf(comparison, plan.statements, changes.hints));

  // Where there are migrations, `make` still needs the hints.
  const keepsHints = hasMigrations(project);
  const likelyRenames = additions ? [] : (await askRenames(whole, undefined)).warnings;
  const change = {
    question: `Push the models to ${connection.label}?`,
    statements,
    warnings: place([...whole.problems, ...likelyRenames, ...plan.problems]),
    losses: keepsHints && actAgain(changes.hints, models.schema) ? [REPEATED_HINTS] : [],
  };
  await runDirectly(project, connection, change, options);
  const removals = keepsHints || additions || options.dryRun ? [] : removeHints(models);
  if (removals.length > 0) await source.save(removals, applyTextEdits(source.text, removals));
  return { changed: true, heldBack };
}

const REPEATED_HINTS =
  "A :migrate hint changes the data at every push, until `make` takes it from the models. " +
  "If it has been pushed before, it now changes the data a second time.";

/** Whether the hints would act on a database that already matches, as a swap or a `:using` does. */
function actAgain(hints: Hints, schema: Schema): boolean {
  return diff(schema, schema, settleHints(schema, schema, hints).hints).length > 0;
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
