// Tells a dead connection from one whose statement takes long, by reading pg_stat_activity on a
// second connection. A connection is closed only on proof: if the server refuses the second one, as
// when it has none to spare, the statement is assumed to be running.
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { quoteText } from "../../schema/sql-quote";
import { codeOf } from "../errors";
import type { OpenClient } from "./link";
import type { Patience } from "./session";
import { withTimeLimit } from "./time-limit";

/** A dead connection is noticed after two quiet periods and two timeouts: 44 seconds. */
export const USUAL_PATIENCE: Patience = { quietMs: 10_000, answerMs: 12_000 };
/** Shorter limits, for after the user has cancelled. */
const LITTLE_PATIENCE: Patience = { quietMs: 300, answerMs: 1200 };

/** A backend shows as idle until it has all of a message, so allow for an upload this slow. */
const SLOWEST_CHARACTERS_PER_MS = 10;
const NO_ROUTE = ["ETIMEDOUT", "EHOSTUNREACH", "ENETUNREACH"];

/** A process of one server. An address may lead to several, as behind a load balancer. */
export interface Backend {
  readonly id: number;
  readonly serverStart: string;
}

const SERVER_START = "extract(epoch FROM pg_catalog.pg_postmaster_start_time())::text";

export const BACKEND_SQL = `SELECT pg_catalog.pg_backend_pid() AS id, ${SERVER_START} AS "serverStart"`;

export interface Watch {
  readonly link: OpenClient;
  /** Unknown until the server has answered once. */
  readonly backend: Backend | undefined;
  /** The length of the message that waits for an answer. */
  readonly characters: number;
  readonly patience: Patience;
  /** Aborted when the user cancels. */
  readonly hurry: AbortSignal | undefined;
  /** Aborted when the answer has come. */
  readonly done: AbortSignal;
}

type Verdict = "working" | "unreachable" | "not-working";

const REASONS = {
  unreachable: "the server has stopped answering",
  "not-working": "the server is up, but nothing gets through on this connection",
} as const;

/** Resolves with the reason once the connection is known to be dead, or empty when `done`. */
export async function untilSilent(watch: Watch): Promise<string | undefined> {
  const { link, hurry, done } = watch;
  const arrival = Date.now() + watch.characters / SLOWEST_CHARACTERS_PER_MS;
  let wasDoubted = false;
  while (!done.aborted) {
    const isHurried = hurry?.aborted ?? false;
    const patience = isHurried ? LITTLE_PATIENCE : watch.patience;
    const signal = isHurried || !hurry ? done : AbortSignal.any([done, hurry]);
    const bytesBefore = link.bytesRead?.();
    await sleep(patience.quietMs, undefined, { signal }).catch(() => {});
    const isQuiet = (): boolean => !signal.aborted && link.bytesRead?.() === bytesBefore;
    const verdict = isQuiet() ? await askServer(watch, patience, signal) : "working";
    const mayBeSending = verdict === "not-working" && !isHurried && Date.now() < arrival;
    if (verdict === "working" || mayBeSending || !isQuiet()) wasDoubted = false;
    else if (wasDoubted || isHurried) return REASONS[verdict];
    else wasDoubted = true;
  }
  return undefined;
}

async function askServer(watch: Watch, patience: Patience, stop: AbortSignal): Promise<Verdict> {
  const signal = withTimeLimit(stop, patience.answerMs);
  let other: OpenClient | undefined;
  try {
    other = await watch.link.connectAgain?.(signal);
    if (!other) return "working";
    signal.addEventListener("abort", other.destroy);
    return (await isWorking(other.client, watch, patience)) ? "working" : "not-working";
  } catch (error) {
    // A timeout after connecting proves nothing: a full pooler queues the query.
    const isUnreachable = !other && (signal.aborted || NO_ROUTE.includes(codeOf(error)));
    return isUnreachable ? "unreachable" : "working";
  } finally {
    if (other) signal.removeEventListener("abort", other.destroy);
    await other?.close();
  }
}

async function isWorking(client: pg.Client, watch: Watch, { quietMs }: Patience): Promise<boolean> {
  const { link, backend } = watch;
  const isIdle = `state ~ '^idle' AND state_change < now() - interval '${quietMs / 2} ms'`;
  const exists = (condition: string): string =>
    `EXISTS (SELECT FROM pg_catalog.pg_stat_activity WHERE ${condition})`;
  // Behind a pooler, any of the user's backends may be ours, and this query may reach a standby.
  const isAtWork =
    backend && backend.id === link.processId
      ? exists(`pid = ${backend.id} AND (${isIdle} OR wait_event = 'ClientWrite') IS NOT TRUE`)
      : `pg_is_in_recovery() OR ${exists(
          `usename = session_user AND pid <> pg_backend_pid() AND datname = current_database()
           AND (${isIdle}) IS NOT TRUE`,
        )}`;
  const isOtherServer = backend ? `${SERVER_START} <> ${quoteText(backend.serverStart)}` : "false";
  // Under another role, the user's own processes would be hidden.
  const sql = `SET LOCAL ROLE NONE; SELECT ${isOtherServer} OR ${isAtWork} AS working`;
  return [await client.query<{ working: boolean }>(sql)].flat().at(-1)?.rows[0]?.working !== false;
}
