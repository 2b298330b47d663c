import type { Session } from "./session";

/** Runs `use` on one snapshot of the database, in which PostgreSQL refuses any write. */
export async function readOnly<Result>(
  session: Session,
  use: () => Promise<Result>,
): Promise<Result> {
  try {
    await session.query("BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY");
    return await use();
  } finally {
    await rollBack(session);
  }
}

/** Works after a cancel too. It cannot fail: a lost connection has rolled back already. */
export async function rollBack(session: Session): Promise<void> {
  await session
    .withSignal(undefined)
    .query("ROLLBACK")
    .catch(() => {});
}
