// The wording and probes of the hazards of statements written by hand. Tables come as SQL.
import { canFail } from "../../plan/hazards";
import { probe } from "../../plan/probes";
import type { Hazard } from "../../plan/statement";
import { quoteName } from "../../schema/sql-quote";

/** With `table`, all of its rows go. */
export function losesRows(message: string, table?: string): Hazard {
  const rows = probe(`SELECT count(*) FROM ${table}`, (n, s) => `drops ${n} row${s} of ${table}`);
  return { kind: "loses-data", message, ...(table && { probe: rows }) };
}

export function losesValues(table: string, column: string): Hazard {
  const name = `${table}.${column}`;
  const sql = `SELECT count(${quoteName(column)}) FROM ${table}`;
  const values = probe(sql, (n, s) => `drops ${n} value${s} of ${name}`);
  return {
    kind: "loses-data",
    message: `Drops the column ${name} with its values.`,
    probe: values,
  };
}

export function missingValues(table: string, column: string, isNew: boolean): Hazard {
  const sql = `SELECT count(*)${isNew ? "" : ` - count(${quoteName(column)})`} FROM ${table}`;
  const rows = probe(sql, (n, s) => `${n} row${s} of ${table} ${s ? "have" : "has"} no ${column}`);
  const message = `Fails if any row of ${table} has no ${column}.`;
  return canFail(message, "Give those rows a value first.", rows);
}

/** Without `columns` the key is not a plain one, and there is no probe. */
export function duplicates(table: string, columns: readonly string[], nullsCount = false): Hazard {
  const hazard: Hazard = { kind: "can-fail", message: `Fails if ${table} has duplicate values.` };
  if (columns.length === 0) return hazard;
  const key = columns.map(quoteName).join(", ");
  const rows = nullsCount ? table : `${table} WHERE num_nulls(${key}) = 0`;
  const sql = `SELECT count(*) FROM (SELECT FROM ${rows} GROUP BY ${key} HAVING count(*) > 1) AS twice`;
  return {
    ...hazard,
    probe: probe(sql, (n, s) => `${n} duplicate value${s} in ${table} (${key})`),
  };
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
  const sql =
    `SELECT count(*) FROM ${table} AS child WHERE num_nulls(${own}) = 0 ` +
    `AND NOT EXISTS (SELECT FROM ${target} AS parent WHERE (${theirs}) = (${own}))`;
  const rows = probe(
    sql,
    (n, s) => `${n} row${s} of ${table} point${s ? "" : "s"} at no ${target}`,
  );
  return { kind: "can-fail", message, probe: rows };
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
