// Rebuilds what the models manage. An object is dropped and recreated, unless an unmanaged object
// is on it or depends on it: then it is emptied, and altered in place.
import { writePushedHintsSql } from "../../database/history/pushed-hints";
import type { Comparison } from "../../database/drift/compare";
import {
  addressKey,
  isGlobalKind,
  topLevelAddress,
} from "../../database/introspection/object-address";
import { emptying } from "../../database/drift/emptying";
import { pinnedAddresses } from "../../database/drift/unmanaged";
import { planMigration } from "../../plan/plan";
import { combined, mapStatements, statementsOf, transaction } from "../../plan/stage";
import { baseType, hasCast } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import { type FieldHint, NO_HINTS } from "../../schema/hints";
import {
  isRelationKind,
  objectsOf,
  relationOf,
  schemaWith,
  type TopLevelKind,
} from "../../schema/kinds";
import type { Named } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { type Connection, refuseIfProtected } from "../connections/connection";
import { planChanges } from "../make/pending-changes";
import { loadModels } from "../models-source";
import type { Project } from "../project";
import { locateProblems, ProjectError, throwOnErrors } from "../project-error";
import { unmanagedDropsOf } from "./unmanaged-drops";
import {
  compareWithModels,
  type DirectOptions,
  refuseUnmanagedDrops,
  runDirectly,
} from "./direct-change";
import { joined } from "./joined";
import { pushedAfter } from "./unpushed-hints";

/** Gives whether there was any SQL to run. */
export async function resetDatabase(
  project: Project,
  connection: Connection,
  options: DirectOptions,
): Promise<boolean> {
  refuseIfProtected(connection, "reset");
  const models = loadModels(project, options.models?.text);
  const { comparison, pushed, pending } = await compareWithModels(
    project,
    connection,
    models,
    options,
  );
  const { actual, target } = comparison;
  const { kept, unmanaged, managed } = sorted(comparison);

  const removal = planMigration(actual, kept, NO_HINTS).stages;
  const hints = { ...NO_HINTS, fields: changedFields(comparison, kept) };
  const building = planChanges({ before: kept, after: joined(unmanaged, target), hints, models });
  throwOnErrors(locateProblems(project.modelsFile, models.document.text, building.problems));
  const { before, after, obstacles } = emptying(comparison.inspection, managed);
  if (obstacles.length > 0) {
    throw new ProjectError(
      [
        "Nothing was changed, since tables that the models do not manage refer to theirs:",
        ...obstacles.map((obstacle) => `  - ${obstacle}`),
        "Drop those foreign keys first. `tablewright push` drops a table that is a leftover.",
      ].join("\n"),
    );
  }
  const stages = combined(
    [transaction(comparison.repairs)],
    mapStatements(removal, (statement) => ({
      ...statement,
      hazards: statement.hazards.filter(({ kind }) => kind === "loses-data"),
    })),
    [transaction(before)],
    // The tables are empty by now, so these have no rows to lose or to fail on.
    mapStatements(building.stages, (statement) => ({ ...statement, hazards: [] })),
    [transaction(after)],
  );
  if (statementsOf({ stages }).length === 0) return false;
  refuseUnmanagedDrops(await unmanagedDropsOf(comparison, stages, NO_HINTS));
  const question = `Reset ${connection.label}?`;
  // The tables are empty, so the models' hints count as applied: they must not run on new rows.
  const waiting = pending.flatMap(({ spent, unspent }) => [...spent, ...unspent]);
  const bookkeeping = writePushedHintsSql(pushed, pushedAfter(models, waiting));
  await runDirectly(
    project,
    connection,
    { question, stages, warnings: [], losses: [], bookkeeping },
    options,
  );
  return true;
}

interface Sorted {
  /** What is in the database and not in the models. */
  readonly unmanaged: Schema;
  /** That, and all else that is not to be dropped. */
  readonly kept: Schema;
  /** By address key, whether the objects that the models manage are kept. */
  readonly managed: ReadonlyMap<string, boolean>;
}

function sorted(comparison: Comparison): Sorted {
  const { actual, target, inspection } = comparison;
  const { catalog, isIgnored } = inspection.inventory;
  const isInModels = ({ name }: Named, kind: TopLevelKind): boolean =>
    objectsOf(target, kind).has(name) ||
    (kind === "sequence" && target.tables.has(actual.sequences.get(name)?.ownedBy?.table ?? "")) ||
    // A table may have become a view, or a view a table.
    (isRelationKind(kind) && relationOf(target, name) !== undefined);
  const keys = new Map<Named, string>();
  const unmanaged = schemaWith((kind) =>
    [...objectsOf(actual, kind).values()].filter((object) => {
      const address = topLevelAddress(kind, object, catalog.defaultSchema);
      // Extensions, servers and schemas hold no rows, so they are altered and not rebuilt.
      if (!isGlobalKind(kind) && isInModels(object, kind) && !isIgnored(address))
        keys.set(object, addressKey(address));
      return !isInModels(object, kind);
    }),
  );
  const pinned = pinnedAddresses(comparison, new Set(keys.values()));
  const stays = (key: string | undefined): boolean => key === undefined || pinned.has(key);
  return {
    unmanaged,
    kept: schemaWith((kind) =>
      [...objectsOf(actual, kind).values()].filter((object) => stays(keys.get(object))),
    ),
    managed: new Map([...keys.values()].map((key) => [key, stays(key)])),
  };
}

/** In an empty table a column is simply made anew, even where its old type has no cast to the new. */
function changedFields({ differences, target }: Comparison, kept: Schema): FieldHint[] {
  const typeIn = (schema: Schema, table: string, field: string): ColumnType | undefined =>
    schema.tables.get(table)?.fields.find(({ name }) => name === field)?.type;
  const fields = new Map(
    differences.map(({ kind, model = "", name }) => [
      `${kind} ${model} ${name}`,
      { table: model, field: name },
    ]),
  );
  return [...fields.values()].flatMap((hint) => {
    const [from, to] = [kept, target].map((schema) => typeIn(schema, hint.table, hint.field));
    return from && to && !hasCast(baseType(from, kept), baseType(to, target))
      ? [{ ...hint, recreate: true }]
      : [];
  });
}
