import { statementsOf } from "../../plan/stage";
import type { Hazard, LatentHazard, Probe } from "../../plan/statement";
import { rollBack } from "../connection/read-only";
import type { Row, Session } from "../connection/session";
import { LOCK_NOT_AVAILABLE, QueryError } from "../errors";
import type { Script, ScriptStatement, WrittenHazard } from "../migration";

export interface ProbeResult {
  /** Which of the scripts it is about. */
  readonly script: number;
  readonly statement: ScriptStatement;
  readonly hazard: WrittenHazard;
  /** `clear` only if the probe ran, and no earlier statement can change its answer. */
  readonly outcome: "found" | "clear" | "unknown";
  readonly count?: number;
  readonly message: string;
}

export interface PreflightOptions {
  readonly timeLimitMs?: number;
  /** Statements that set up each probe's transaction. */
  readonly settings?: readonly string[];
}

type Answer = Pick<ProbeResult, "outcome" | "count" | "message">;

const DEFAULT_TIME_LIMIT_MS = 10_000;
const PROBE_LOCK_TIMEOUT_MS = 1000;
const SHOWN_NAMES = 10;

export function hasQuestions(scripts: readonly Script[]): boolean {
  return scripts.some((script) =>
    statementsOf(script).some(
      ({ hazards, latentHazards }) => latentHazards?.length || hazards.some(({ probe }) => probe),
    ),
  );
}

/**
 * Runs the scripts' probes read-only: how many rows each hazard affects, and which unmodelled
 * objects are in the way. A latent hazard has a result only if it finds such objects.
 */
export async function preflight(
  session: Session,
  scripts: readonly Script[],
  { timeLimitMs = DEFAULT_TIME_LIMIT_MS, settings = [] }: PreflightOptions = {},
): Promise<ProbeResult[]> {
  const questions = scripts.flatMap((one, script) =>
    statementsOf(one).flatMap((statement) => [
      ...(statement.latentHazards ?? []).map(
        (latent) => (ask: Ask) => nameObjects(ask, latent, { script, statement }),
      ),
      ...statement.hazards.flatMap((hazard) => {
        const { probe } = hazard;
        return probe
          ? [(ask: Ask) => countRows(ask, probe, scripts, { script, statement, hazard })]
          : [];
      }),
    ]),
  );
  const deadline = Date.now() + timeLimitMs;
  const findings: ProbeResult[] = [];
  for (const [index, question] of questions.entries()) {
    // One large table must not use up the time of all the others.
    const limit = Math.floor((deadline - Date.now()) / (index === questions.length - 1 ? 1 : 2));
    findings.push(
      ...(await question((sql, own = []) => readOnly(session, sql, limit, [...settings, ...own]))),
    );
  }
  return findings;
}

/** Gives the row of a query, or PostgreSQL's error, or nothing if there is no time left. */
type Ask = (sql: string, settings?: readonly string[]) => Promise<Row | QueryError | undefined>;

async function countRows(
  ask: Ask,
  probe: Probe,
  scripts: readonly Script[],
  about: Omit<ProbeResult, keyof Answer>,
): Promise<ProbeResult[]> {
  const { hazard } = about;
  const row = await ask(`SELECT (${probe.sql}\n)::float8 AS count`, probe.settings);
  const answer =
    !row || row instanceof QueryError
      ? interpret(row, hazard)
      : counted(probe, Number(row.count ?? 0));
  const isStale = scripts.slice(0, about.script).some((earlier) => mayChange(earlier, about));
  const cause = hazard.afterChanges ? "statement" : isStale && "pending migration";
  return [{ ...about, ...(cause ? qualified(answer, cause) : answer) }];
}

function counted(probe: Probe, count: number): Answer {
  if (count === 0) return { outcome: "clear", count, message: "no rows are affected" };
  const many = probe.finding.replace("{n}", count.toLocaleString("en-US"));
  return { outcome: "found", count, message: count === 1 ? probe.findingOfOne : many };
}

async function nameObjects(
  ask: Ask,
  { sql, isUncertain, ...hazard }: LatentHazard,
  about: Pick<ProbeResult, "script" | "statement">,
): Promise<ProbeResult[]> {
  const row = await ask(
    `SELECT to_jsonb(ARRAY(SELECT DISTINCT name FROM (${sql}\n) AS objects ORDER BY name)) AS names`,
  );
  if (!row || row instanceof QueryError) {
    // A table that an earlier migration has yet to create has no unmodelled objects.
    if (row && MISSING.test(row.reason.code)) return [];
    const unasked = { ...hazard, message: "Objects that the models lack may be in the way." };
    return [{ ...about, hazard: unasked, ...interpret(row, { ...hazard, kind: "breaks-code" }) }];
  }
  const names = row.names as string[];
  if (names.length === 0) return [];
  const more = names.length > SHOWN_NAMES ? `, and ${names.length - SHOWN_NAMES} more` : "";
  const caveat =
    about.script > 0 ? " (as of now; an earlier pending migration may change that)" : "";
  const message = `the models lack ${names.slice(0, SHOWN_NAMES).join(", ")}${more}${caveat}`;
  return [{ ...about, hazard, outcome: isUncertain || caveat ? "unknown" : "found", message }];
}

function unknown(why: string): Answer {
  return { outcome: "unknown", message: `not checked: ${why}` };
}

async function readOnly(
  session: Session,
  sql: string,
  limit: number,
  settings: readonly string[],
): ReturnType<Ask> {
  if (limit < 1) return undefined;
  try {
    await session.batch([
      "BEGIN READ ONLY",
      ...settings,
      `SET LOCAL statement_timeout = ${limit}`,
      `SET LOCAL lock_timeout = ${PROBE_LOCK_TIMEOUT_MS}`,
      // An error, rather than a count of only the rows that a policy shows.
      "SET LOCAL row_security = off",
    ]);
    // With a parameter, PostgreSQL takes one statement only.
    const [row = {}] = await session.query(`${sql} LIMIT $1`, [1]);
    return row;
  } catch (error) {
    if (error instanceof QueryError) return error;
    throw error;
  } finally {
    await rollBack(session);
  }
}

const MISSING = /^(42P01|42703|42704|42883|3F000)$/;

function interpret(error: QueryError | undefined, hazard: Hazard): Answer {
  if (!error || error.reason.code === "57014") return unknown("time ran out");
  const { code, message } = error.reason;
  if (code === LOCK_NOT_AVAILABLE) return unknown("another session has locked the table");
  if (MISSING.test(code)) {
    return unknown(`it needs something that the database does not have yet (${message})`);
  }
  // The probe met a value that the statement would fail on as well.
  if (/^2[23]/.test(code) && hazard.kind === "can-fail") {
    return { outcome: "found", message: `at least one row would fail (${message})` };
  }
  return unknown(message);
}

/** Whether an earlier script could change the rows or columns that a probe has looked at. */
function mayChange(earlier: Script, { statement }: Pick<ProbeResult, "statement">): boolean {
  const { table, field } = statement.subject ?? {};
  return statementsOf(earlier).some(({ subject }) => {
    if (earlier.byHand || table === undefined) return true;
    return subject?.table === table && (!field || !subject.field || subject.field === field);
  });
}

function qualified(answer: Answer, cause: string): Answer {
  const caveat = `an earlier ${cause} may change that`;
  if (answer.outcome === "unknown") return answer;
  return answer.outcome === "found"
    ? { ...answer, message: `${answer.message} (as of now; ${caveat})` }
    : { outcome: "unknown", message: `no rows are affected now, but ${caveat}` };
}
