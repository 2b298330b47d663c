import type { Change } from "../../plan/change";
import type { Name } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { type Cell, cellsOf, columnValues } from "./column-values";
import { computed, type Contents, type Rows, type Value } from "./contents";
import { domainRulesOf } from "./dependencies";
import { positionsIn } from "./positions";
import { viewRowsAfter } from "./view-rows";

/** What a database holds after one migration. */
export function contentsAfter(change: Change, contents: Contents): Contents {
  const { before, after } = change;
  const oldTable = ({ name }: Table): Table | undefined =>
    before.tables.get(after.of("table", name));
  const oldRows = (table: Table): Rows | undefined =>
    contents.tables.get(oldTable(table)?.name ?? "");
  const updatesOf = (table: Table): number =>
    cellsOf(after, table).filter(
      ({ id }) => change.hintOf(id)?.backfill ?? change.hintOf(id)?.follows,
    ).length;

  const positions = positionsIn(change, contents);
  const values = columnValues({
    change,
    contents,
    draw: (sequence, table) =>
      positions.draw(sequence, table, [oldRows(table)?.updates, updatesOf(table)]),
  });

  const checked = new Map(contents.checked);
  const check = (rules: readonly string[], value: Value, { table, field }: Cell): void => {
    for (const rule of rules) checked.set(computed(rule, value), `${table.name}.${field.name}`);
  };
  const tables = new Map(contents.tables);
  for (const { name } of before.tables.values()) tables.delete(name);
  for (const table of after.tables.values()) {
    const rows = oldRows(table);
    if (!rows) continue;
    const columns = new Map<Name, Value>();
    for (const cell of cellsOf(after, table).filter(({ field }) => !field.generated)) {
      check(domainRulesOf(after.schema, cell.field.type), values.unfilled(cell), cell);
      columns.set(cell.field.name, values.final(cell));
    }
    tables.set(table.name, { columns, updates: rows.updates + updatesOf(table) });
  }
  // New domain constraints are checked on the old values: before a conversion, maybe before a drop.
  for (const table of before.tables.values()) {
    for (const cell of contents.tables.has(table.name) ? cellsOf(before, table) : []) {
      check(newRulesOf(change, cell), values.old(cell), cell);
      if (change.referrers.fixed.has(cell.id)) check(["keeps its parent"], values.old(cell), cell);
    }
  }

  return {
    tables,
    checked,
    positions: positions.final(({ table, field }) =>
      tables.get(table.name)?.columns.get(field.name),
    ),
    views: viewRowsAfter(change, contents, tables),
  };
}

function newRulesOf({ before, after }: Change, { field: { type } }: Cell): string[] {
  if (type.kind !== "domain") return [];
  const id = before.of("type", type.name);
  const name = [...after.schema.types.keys()].find((one) => after.of("type", one) === id);
  const known = domainRulesOf(before.schema, type);
  const rules = name === undefined ? [] : domainRulesOf(after.schema, { ...type, name });
  return rules.filter((rule) => !known.includes(rule));
}
