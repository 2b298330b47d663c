// Taking locks one by one deadlocks with a client that holds the next table or row and waits for an
// earlier one. So a transaction takes all its locks at once, each in its strongest mode.
import { compareText } from "../schema/names";
import type { Table } from "../schema/schema";
import { ancestorsOf } from "../schema/table-parts";
import type { Change } from "./change";
import { alsoBlocksReads } from "./hazards";
import type { Id } from "./identity";
import { statement } from "./objects/database-object";
import { tableSql } from "./probes";
import { findById } from "./side";
import { LOCK_MODES, type Statement, type TableLock } from "./statement";
import { subjectTables } from "./subject-tables";

type Mode = TableLock["mode"];

/**
 * The locks come before the first statement that needs one, and `preparation` before them. Views
 * are dropped earlier, since a client locks a view before its tables.
 */
export function withLocksFirst(
  change: Change,
  statements: readonly Statement[],
  preparation: readonly Statement[],
): Statement[] {
  const queried = new Set(statements.flatMap(({ queries = [] }) => queries));
  const needs = statements.map((one) => locksOf(change, one, queried));
  const strongest = new Map<Id, Mode>();
  let steps = 0;
  for (const { table, mode } of needs.flat()) {
    const held = strongest.get(table);
    if (held && LOCK_MODES.indexOf(held) >= LOCK_MODES.indexOf(mode)) continue;
    strongest.set(table, mode);
    steps++;
  }
  // An UPDATE locks only rows, in no fixed order, so it can deadlock with clients. A query does not
  // stop a client from adding a row that it should have seen.
  const readsUnlocked = (one: Statement): boolean =>
    Boolean(one.updates ?? one.queries?.some((id) => !change.after.tables.has(id))) ||
    (/^(DO|SELECT) /.test(one.sql) && subjectTables(change, one).length > 0);
  const isNeeded = steps > 1 || (strongest.size > 0 && statements.some(readsUnlocked));
  const start = statements.findIndex(
    (one, index) =>
      needs[index]?.length || one.queries?.length || subjectTables(change, one).length,
  );
  const marked = statements.map((one) => withReadsBlocked(change, one, strongest));
  return marked.toSpliced(
    Math.max(start, 0),
    0,
    ...preparation,
    ...(isNeeded ? lockStatements(change, strongest) : []),
  );
}

/** A statement's locks, except on new tables and on dropped ones that no statement queries. */
function locksOf(change: Change, statement: Statement, queried: ReadonlySet<Id>): TableLock[] {
  const { before, after, detached } = change;
  const whole = statement.letsReadsPass ? [] : subjectTables(change, statement);
  // Detaching or dropping a partition locks its parent.
  const parents = whole.flatMap((id) => {
    const parent = before.tables.get(id)?.partitionOf?.table;
    const leaves = detached.has(id) || !after.tables.has(id);
    return parent !== undefined && leaves ? before.of("table", parent) : [];
  });
  return [
    ...[...parents, ...whole].map((table): TableLock => ({ table, mode: "ACCESS EXCLUSIVE" })),
    ...(statement.locks ?? []),
  ].filter(({ table }) =>
    before.tables.has(table)
      ? after.tables.has(table) || queried.has(table)
      : !after.tables.has(table),
  );
}

function lockStatements({ before }: Change, modes: ReadonlyMap<Id, Mode>): Statement[] {
  const depth = (table: Table): number => ancestorsOf(before.schema, table).length;
  return [...modes]
    .flatMap(([id, mode]) => {
      const table = findById(before, "table", id);
      return table && !table.foreign ? { table, mode } : [];
    })
    .sort((a, b) => depth(a.table) - depth(b.table) || compareText(a.table.name, b.table.name))
    .map(({ table, mode }) => statement(`LOCK TABLE ${tableSql(table)} IN ${mode} MODE`));
}

/** Locks last until the commit, so work that would block only writes may keep reads waiting too. */
function withReadsBlocked(
  change: Change,
  statement: Statement,
  modes: ReadonlyMap<Id, Mode>,
): Statement {
  if (statement.hazards.length === 0) return statement;
  const waits = subjectTables(change, statement).some((id) => modes.get(id) === "ACCESS EXCLUSIVE");
  return waits ? { ...statement, hazards: statement.hazards.map(alsoBlocksReads) } : statement;
}
