import { generatedName } from "../generated-names";
import type { Rename } from "../hints";
import { type Name, type SqlPath, sqlNameOf, sqlPathOf } from "../names";
import type { Schema } from "../schema";
import { ownsSequence } from "../table-parts";
import { type MentionTarget, targetKey } from "./mention";
import { type FormerNames, isSamePath } from "./schema-names";

/** What SQL called the objects of `after` before these renames, where that differs. */
export function formerNames(
  before: Schema,
  after: Schema,
  renames: readonly Rename[],
): FormerNames {
  const former = new Map<string, SqlPath>();
  const note = (target: MentionTarget, from: SqlPath, to: SqlPath): void => {
    if (!isSamePath(from, to)) former.set(targetKey(target), from);
  };
  const oldName = (kind: Rename["kind"], name: Name, table?: Name): Name =>
    renames.find(
      (one) => one.kind === kind && one.to === name && (!("table" in one) || one.table === table),
    )?.from ?? name;

  const tables = new Set<Name>();
  for (const rename of renames) {
    if (rename.kind === "table") tables.add(rename.to);
    if ("table" in rename) {
      tables.add(rename.table);
      continue;
    }
    const list = `${rename.kind}s` as const;
    const [old, now] = [before[list].get(rename.from), after[list].get(rename.to)];
    if (old && now) note({ kind: rename.kind, name: rename.to }, sqlPathOf(old), sqlPathOf(now));
  }
  for (const name of tables) {
    const [oldTable, table] = [before.tables.get(oldName("table", name)), after.tables.get(name)];
    if (!oldTable || !table) continue;
    for (const field of table.fields) {
      const old = oldTable.fields.find((one) => one.name === oldName("field", field.name, name));
      if (!old) continue;
      const member = { table: name, name: field.name };
      note({ kind: "field", ...member }, { name: sqlNameOf(old) }, { name: sqlNameOf(field) });
      if (!ownsSequence(old) || !ownsSequence(field)) continue;
      note(
        { kind: "owned-sequence", ...member },
        { ...sqlPathOf(oldTable), name: generatedName(before, oldTable, old, "seq") },
        { ...sqlPathOf(table), name: generatedName(after, table, field, "seq") },
      );
    }
  }
  return former;
}
