import type { Name } from "../schema/names";
import type { Change } from "./change";
import { alsoBlocksReads } from "./hazards";
import type { Statement } from "./statement";

/** Statements on a table that leave it open to reads. Nearly all others lock it whole. */
const LETS_READS_PASS = /^(CREATE|UPDATE|SELECT|ALTER SEQUENCE|ALTER INDEX|DROP SEQUENCE) /;

/**
 * Locks last until the commit. So once any statement has locked a table whole, however briefly,
 * a later one that by itself would block only writes keeps the reads waiting too.
 */
export function withHeldLocks(change: Change, statements: readonly Statement[]): Statement[] {
  const locked = new Set<Name | undefined>();
  return statements.map((statement) => {
    const { sql, hazards, subject: { table } = {} } = statement;
    if (table === undefined || statement.outsideTransaction) return statement;
    if (hazards.some(({ kind }) => kind === "blocks-writes")) {
      return locked.has(table)
        ? { ...statement, hazards: hazards.map(alsoBlocksReads) }
        : statement;
    }
    if (!LETS_READS_PASS.test(sql)) {
      locked.add(table).add(change.after.tables.get(change.before.of("table", table))?.name);
    }
    return statement;
  });
}
