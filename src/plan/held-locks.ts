import type { Name } from "../schema/names";
import type { Change } from "./change";
import { alsoBlocksReads } from "./hazards";
import type { Statement } from "./statement";

/**
 * Locks last until the commit. So once any statement has locked a table whole, however briefly,
 * a later one that by itself would block only writes keeps the reads waiting too.
 */
export function withHeldLocks(change: Change, statements: readonly Statement[]): Statement[] {
  const locked = new Set<Name | undefined>();
  return statements.map((statement) => {
    const { hazards, letsReadsPass, subject: { table } = {} } = statement;
    if (table === undefined || statement.outsideTransaction) return statement;
    if (!letsReadsPass)
      locked.add(table).add(change.after.tables.get(change.before.of("table", table))?.name);
    const waits = locked.has(table) && hazards.length > 0;
    return waits ? { ...statement, hazards: hazards.map(alsoBlocksReads) } : statement;
  });
}
