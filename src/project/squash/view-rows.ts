// A materialized view holds what its query gave when it was last built.
import type { Change } from "../../plan/change";
import { type Name, sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Schema, View } from "../../schema/schema";
import { expressionSql, typeSql } from "../../schema/sql-text";
import { ancestorsOf, fieldsOf } from "../../schema/table-parts";
import { computed, type Contents, type Value } from "./contents";
import { dependenciesOf } from "./dependencies";

/** `tables` are those after the change. */
export function viewRowsAfter(
  { before, after }: Change,
  contents: Contents,
  tables: Contents["tables"],
): Contents["views"] {
  const stored = ({ views }: Schema): View[] =>
    [...views.values()].filter(({ materialized }) => materialized);
  const olds = new Map(stored(before.schema).map((view) => [before.of("view", view.name), view]));
  return new Map(
    stored(after.schema).map((view): [Name, Value] => {
      const rows = resultOf(after.schema, view, tables);
      const old = olds.get(after.of("view", view.name));
      const kept = old?.query === view.query ? contents.views.get(old.name) : undefined;
      if (!old || kept === undefined || rows === undefined) return [view.name, rows ?? "empty"];
      // The planner builds it anew for some of these changes, and leaves it stale after others.
      const isUntouched = resultOf(before.schema, old, contents.tables) === rows;
      return [view.name, isUntouched ? kept : computed(kept, rows)];
    }),
  );
}

/** Undefined if the view reads no table with rows. */
function resultOf(schema: Schema, view: View, tables: Contents["tables"]): Value | undefined {
  const { definitions, words } = dependenciesOf(schema, view.query);
  const read = [...schema.tables.values()].flatMap((table) => {
    const rows = tables.get(table.name);
    const line = [...ancestorsOf(schema, table), table];
    if (!rows || !line.some((one) => words.has(sqlPathOf(one).name))) return [];
    const fields = fieldsOf(schema, table);
    const named = fields.filter((field) => words.has(sqlNameOf(field)));
    const takesAll = words.has("*") || named.length === 0 || named.some((one) => one.generated);
    const columns = (takesAll ? fields : named).map(({ name, type, generated }) => {
      const expression = generated ? expressionSql(generated, schema, table) : "";
      const { definitions } = dependenciesOf(schema, `${typeSql(type, schema)} ${expression}`);
      return computed(rows.columns.get(name), definitions);
    });
    return computed(columns.sort());
  });
  return read.length > 0 ? computed(definitions, read.sort()) : undefined;
}
