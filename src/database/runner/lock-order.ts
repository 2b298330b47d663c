// A plan takes its tables' locks in consecutive LOCK statements. Clients may take the same locks in
// another order, so after a failed attempt the next one uses a different order.
import { hasCode, LOCK_NOT_AVAILABLE, DEADLOCK } from "../errors";
import type { ScriptStatement } from "../migration";

/** Below PostgreSQL's deadlock_timeout, so that the migration gives way before a client fails. */
const SHORT_WAIT_MS = 300;
const MOST_SHORT_TRIES = 8;
const INSUFFICIENT_PRIVILEGE = "42501";

export interface LockOrder {
  /** The LOCK statements in the plan's order. */
  readonly planned: readonly ScriptStatement[];
  /** The LOCK statements for the next try. */
  readonly next: readonly ScriptStatement[];
  readonly shortTries: number;
}

export function plannedOrder(statements: readonly ScriptStatement[]): LockOrder {
  const isLock = ({ sql, offset }: ScriptStatement): boolean =>
    offset === undefined && sql.startsWith("LOCK TABLE ");
  const start = statements.findIndex(isLock);
  const rest = start < 0 ? [] : statements.slice(start);
  const end = rest.findIndex((statement) => !isLock(statement));
  const planned = end < 0 ? rest : rest.slice(0, end);
  return { planned, next: planned, shortTries: 0 };
}

/** The statements of one try. Once a lock is held, only the last try waits long for the next. */
export function inLockOrder(
  statements: readonly ScriptStatement[],
  { planned, next }: LockOrder,
  lockTimeoutMs: number,
  isLastTry: boolean,
): readonly ScriptStatement[] {
  if (!planned[0]) return statements;
  const start = statements.indexOf(planned[0]);
  const timeout = (milliseconds: number): ScriptStatement => ({
    sql: `SET LOCAL lock_timeout = ${Math.ceil(milliseconds)}`,
    hazards: [],
  });
  const short = timeout(Math.min(lockTimeoutMs || Infinity, SHORT_WAIT_MS));
  const locks =
    isLastTry || next.length < 2
      ? next
      : [...next.slice(0, 1), short, ...next.slice(1), timeout(lockTimeoutMs)];
  return statements.toSpliced(start, planned.length, ...locks);
}

/** The order after a statement has failed, and whether the next try is exempt from the limit. */
export function afterFailure(
  order: LockOrder,
  statement: ScriptStatement | undefined,
  error: unknown,
  wasLastTry: boolean,
): { order: LockOrder; isFree: boolean } {
  if (!statement || !order.next.includes(statement)) return { order, isFree: false };
  const others = order.next.filter((lock) => lock !== statement);
  // LOCK needs privileges that altering the table, or referring to it, does not.
  if (hasCode(error, INSUFFICIENT_PRIVILEGE)) {
    return { order: { ...order, next: others }, isFree: true };
  }
  if (!hasCode(error, LOCK_NOT_AVAILABLE, DEADLOCK)) return { order, isFree: false };
  const wasShort = !wasLastTry && statement !== order.next[0];
  const shortTries = order.shortTries + Number(wasShort);
  return {
    order: { ...order, next: [statement, ...others], shortTries },
    isFree: wasShort && shortTries <= MOST_SHORT_TRIES,
  };
}
