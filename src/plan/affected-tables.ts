import { tablesWithHashedNames } from "../schema/generated-names";
import type { Hints } from "../schema/hints";
import { isSame } from "../schema/is-same";
import { objectsOf, TOP_LEVEL_KINDS, type TopLevelKind } from "../schema/kinds";
import type { Name } from "../schema/names";
import type { Field, Schema } from "../schema/schema";
import { ancestorsOf, ownsSequence, referencedTables } from "../schema/table-parts";

/** Whether every object of this kind that a table may depend on stays as it is. */
function keepsAll(before: Schema, after: Schema, kind: TopLevelKind): boolean {
  if (["table", "view", "schema", "extension"].includes(kind)) return true;
  const [old, later] = [objectsOf(before, kind), objectsOf(after, kind)];
  return old === later || [...old].every(([name, value]) => isSame(later.get(name), value));
}

/** Which tables a change can reach. Only those are planned, so a small change is quick to plan. */
export function affectedTables(
  before: Schema,
  after: Schema,
  hints: Hints,
): (table: Name) => boolean {
  const staysLocal =
    TOP_LEVEL_KINDS.every((kind) => keepsAll(before, after, kind)) &&
    hints.choices.length === 0 &&
    hints.renames.every((rename) => "table" in rename);
  if (!staysLocal) return () => true;

  const changed = new Set<Name>([
    ...tablesWithHashedNames(before),
    ...tablesWithHashedNames(after),
    ...hints.fields.map(({ table }) => table),
    ...hints.renames.flatMap((rename) => ("table" in rename ? rename.table : [])),
  ]);
  for (const [name, table] of before.tables) {
    const successor = after.tables.get(name);
    if (isSame(successor, table)) continue;
    changed.add(name);
    // In its new schema, a table's generated names may clash with those of any other table.
    if (successor && successor.sqlSchema !== table.sqlSchema) return () => true;
    // Any default may name an owned sequence, which a switch between serial and identity recreates.
    const isRespelled = (old: Field): boolean =>
      !successor?.fields.some(
        (field) =>
          field.name === old.name && ownsSequence(field) && !field.identity === !old.identity,
      );
    if (successor && table.fields.filter(ownsSequence).some(isRespelled)) return () => true;
  }
  for (const name of after.tables.keys()) if (!before.tables.has(name)) changed.add(name);

  // From here on only unchanged tables matter, and those are the same on both sides.
  for (const table of after.tables.values()) {
    if (ancestorsOf(after, table).some(({ name }) => changed.has(name))) changed.add(table.name);
  }
  // A foreign key to a partitioned table reaches into each partition.
  for (const table of [...changed].flatMap((name) => before.tables.get(name) ?? [])) {
    for (const { name } of ancestorsOf(before, table)) changed.add(name);
  }
  const reached = new Set(changed);
  for (const table of after.tables.values()) {
    if (referencedTables(table).some((name) => changed.has(name))) reached.add(table.name);
  }
  // A table's columns and keys may be those of its ancestors.
  for (const schema of [before, after]) {
    for (const table of [...reached].flatMap((name) => schema.tables.get(name) ?? [])) {
      for (const { name } of ancestorsOf(schema, table)) reached.add(name);
    }
  }
  return (name) => reached.has(name);
}
