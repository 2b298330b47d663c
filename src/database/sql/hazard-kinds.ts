// The wording and probes of the hazards of statements written by hand. Tables come as SQL.
import type { Hazard } from "../../plan/statement";
import { quoteName } from "../../schema/sql-quote";

/** With `table`, all of its rows go. */
export function losesRows(message: string, table?: string): Hazard {
  const probe = {
    sql: `SELECT count(*) FROM ${table}`,
    finding: `drops {n} rows of ${table}`,
    findingOfOne: `drops 1 row of ${table}`,
  };
  return { kind: "loses-data", message, ...(table && { probe }) };
}

export function losesValues(table: string, column: string): Hazard {
  return {
    kind: "loses-data",
    message: `Drops the column ${table}.${column} with its values.`,
    probe: {
      sql: `SELECT count(${quoteName(column)}) FROM ${table}`,
      finding: `drops {n} values of ${table}.${column}`,
      findingOfOne: `drops 1 value of ${table}.${column}`,
    },
  };
}

export function missingValues(table: string, column: string, isNew: boolean): Hazard {
  return {
    kind: "can-fail",
    message: `Fails if any row of ${table} has no ${column}.`,
    advice: "Give those rows a value first.",
    probe: {
      sql: `SELECT count(*)${isNew ? "" : ` - count(${quoteName(column)})`} FROM ${table}`,
      finding: `{n} rows of ${table} have no ${column}`,
      findingOfOne: `1 row of ${table} has no ${column}`,
    },
  };
}

/** Without `columns` the key is not a plain one, and there is no probe. */
export function duplicates(table: string, columns: readonly string[], nullsCount = false): Hazard {
  const hazard: Hazard = { kind: "can-fail", message: `Fails if ${table} has duplicate values.` };
  if (columns.length === 0) return hazard;
  const key = columns.map(quoteName).join(", ");
  const rows = nullsCount ? table : `${table} WHERE num_nulls(${key}) = 0`;
  const probe = {
    sql: `SELECT count(*) FROM (SELECT FROM ${rows} GROUP BY ${key} HAVING count(*) > 1) AS twice`,
    finding: `{n} duplicate values in ${table} (${key})`,
    findingOfOne: `1 duplicate value in ${table} (${key})`,
  };
  return { ...hazard, probe };
}

export function orphans(
  table: string,
  columns: readonly string[],
  target: string,
  targetColumns: readonly string[],
): Hazard {
  const message = `Fails if any row of ${table} points at no ${target}.`;
  if (targetColumns.length !== columns.length) return { kind: "can-fail", message };
  const [own, theirs] = [
    columns.map((column) => `child.${quoteName(column)}`).join(", "),
    targetColumns.map((column) => `parent.${quoteName(column)}`).join(", "),
  ];
  const probe = {
    sql:
      `SELECT count(*) FROM ${table} AS child WHERE num_nulls(${own}) = 0 ` +
      `AND NOT EXISTS (SELECT FROM ${target} AS parent WHERE (${theirs}) = (${own}))`,
    finding: `{n} rows of ${table} point at no ${target}`,
    findingOfOne: `1 row of ${table} points at no ${target}`,
  };
  return { kind: "can-fail", message, probe };
}

export function blocksWrites(what: string, during: string, advice?: string): Hazard {
  const message = `Blocks writes to ${what} while ${during}.`;
  return { kind: "blocks-writes", message, ...(advice && { advice }) };
}

export function blocksReads(what: string, during: string, advice?: string): Hazard {
  const message = `Blocks reads and writes of ${what} while ${during}.`;
  return { kind: "blocks-reads", message, ...(advice && { advice }) };
}

export function breaksCode(name: string): Hazard {
  return {
    kind: "breaks-code",
    message: `Breaks running code that still uses ${name}.`,
    advice: "First deploy code that does without it.",
  };
}
