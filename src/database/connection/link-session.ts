import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { CancelledError, ConnectionError, QueryError } from "../errors";
import { intoMessages, locateError, SEPARATOR } from "./batch";
import { messageOf } from "./connection-failure";
import type { OpenClient } from "./link";
import type { Row, Session, SessionOptions } from "./session";
import { type Backend, BACKEND_SQL, untilSilent, USUAL_PATIENCE } from "./silence";
import { describeTarget, type Target } from "./target";

const CANCEL_ATTEMPTS = 10;
const CANCEL_PAUSE_MS = 300;
const NO_TRANSACTION = "25P01";

/** Errors of the connection, and those with which the server ends it. */
const ENDS_CONNECTION = /^(08|57P0|25P03|25P04)/;

export function linkSession(link: OpenClient, target: Target, options: SessionOptions): Session {
  const { client } = link;
  const { patience = USUAL_PATIENCE } = options;
  let backend: Backend | undefined;
  let completed = 0;
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  /** Why an idle connection ended, which `pg` reports once and leaves out of later errors. */
  let ending: Error | undefined;
  client.on("error", (error) => (ending ??= error));
  client.connection.on("commandComplete", () => completed++);
  client.on("notice", ({ code, message = "" }) => {
    // Hide the notices of a ROLLBACK outside a transaction, and of an IF EXISTS that skipped.
    if (code !== NO_TRANSACTION && !message.endsWith(", skipping")) options.onNotice?.(message);
  });

  function translate(error: unknown, statements: readonly string[], first: number): Error {
    if (error instanceof pg.DatabaseError && !endsConnection(error)) {
      const { code = "", message, detail, hint, table, column, constraint, position } = error;
      const { index, offset } = locateError(statements, completed, position);
      const reason = { code, message, detail, hint, table, column, constraint };
      return new QueryError(reason, first + index, offset);
    }
    const cause = messageOf(error instanceof pg.DatabaseError ? error : (ending ?? error));
    const message = `The connection to ${describeTarget(target)} was lost (${cause}).`;
    return new ConnectionError("lost", message);
  }

  async function send(
    signal: AbortSignal | undefined,
    statements: readonly string[],
    { values = [], first = 0 }: { values?: readonly unknown[]; first?: number },
  ): Promise<Row[][]> {
    if (link.connectAgain && !backend) {
      backend = (await exchange(signal, [BACKEND_SQL], [], first))[0]?.[0] as Backend | undefined;
    }
    return exchange(signal, statements, values, first);
  }

  async function exchange(
    signal: AbortSignal | undefined,
    statements: readonly string[],
    values: readonly unknown[],
    first: number,
  ): Promise<Row[][]> {
    if (signal?.aborted) throw new CancelledError();
    completed = 0;
    const message = statements.join(SEPARATOR);
    const running = client.query<Row>(message, [...values]);
    const stopWatching = watchForSilence(message.length);
    let cancelling: Promise<void> | undefined;
    const cancel = (): void => void (cancelling = cancelUntilSettled(link, running));
    signal?.addEventListener("abort", cancel);
    try {
      return [await running].flat().map(({ rows }) => rows);
    } catch (error) {
      throw signal?.aborted ? new CancelledError() : translate(error, statements, first);
    } finally {
      stopWatching();
      signal?.removeEventListener("abort", cancel);
      // A cancel request that is still on its way would hit the next statement.
      await cancelling;
    }
  }

  function watchForSilence(characters: number): () => void {
    if (!link.connectAgain) return () => {};
    const done = new AbortController();
    const watch = { link, backend, characters, patience, hurry: options.signal, done: done.signal };
    void untilSilent(watch).then((reason) => {
      if (reason === undefined) return;
      ending ??= new Error(reason);
      link.destroy();
    });
    return () => done.abort(null);
  }

  function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = queue.then(work);
    queue = result.catch(() => {});
    return result;
  }

  function under(signal: AbortSignal | undefined): Session {
    const session: Session = {
      target,
      patience,
      signal,
      query: async <Result>(sql: string, values?: readonly unknown[]) =>
        (await inTurn(() => send(signal, [sql], { values }))).at(-1) as Result[],
      batch: (statements) =>
        inTurn(async () => {
          const results: Row[][] = [];
          let first = 0;
          for (const message of intoMessages(statements)) {
            results.push(...(await send(signal, message, { first })));
            first += message.length;
          }
          return results;
        }),
      withSignal: under,
      isPooled: async () =>
        link.processId !== undefined &&
        (await session.query("SELECT pg_catalog.pg_backend_pid() AS id"))[0]?.id !== link.processId,
      isLost: () => ending !== undefined,
      close: () => (closing ??= link.close()),
    };
    return session;
  }

  return under(options.signal);
}

function endsConnection({ severity, code = "" }: pg.DatabaseError): boolean {
  // A foreign table's lost connection has the same codes, but is a plain error.
  return severity === "FATAL" || (severity !== "ERROR" && ENDS_CONNECTION.test(code));
}

/** A cancel request that arrives before its statement has begun is lost, so it is repeated. */
async function cancelUntilSettled(link: OpenClient, running: Promise<unknown>): Promise<void> {
  const settled = running.then(
    () => true,
    () => true,
  );
  for (let attempt = 0; attempt < CANCEL_ATTEMPTS; attempt++) {
    await link.cancel();
    if (await Promise.race([settled, sleep(CANCEL_PAUSE_MS, false)])) return;
  }
  link.destroy();
}
