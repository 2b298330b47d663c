import { type Stage, statementsOf } from "../../plan/stage";
import { rollBack } from "../connection/read-only";
import { hasCode, QueryError } from "../errors";
import type { Script } from "../migration";
import { resetSettingsSql } from "../runner/session-state";
import type { Facts } from "./catalog-facts";
import { factsOf, type RehearsalState } from "./rehearsal-state";

const UNDEFINED = ["42883", "42704", "42P01", "3F000"];

/** Builds the models directly and reads the catalog, in a transaction that is rolled back. */
export async function buildDirectly(
  state: RehearsalState,
  direct: readonly Stage[],
  byHand: readonly Script[],
): Promise<Facts> {
  try {
    return await build(state, direct, []);
  } catch (error) {
    // The models may use a function or type that a migration written by hand provides.
    if (!hasCode(error, ...UNDEFINED) || byHand.length === 0) throw error;
    return build(state, direct, byHand);
  }
}

async function build(
  state: RehearsalState,
  direct: readonly Stage[],
  groundwork: readonly Script[],
): Promise<Facts> {
  const { session } = state;
  try {
    await session.query("BEGIN");
    for (const script of groundwork) await runWhatWorks(state, script);
    const given = await factsOf(state);
    await session.batch(direct.flatMap(sqlInTransaction));
    return new Map([...(await factsOf(state))].filter(([object]) => !given.has(object)));
  } finally {
    await rollBack(session);
  }
}

function sqlInTransaction(stage: Stage): string[] {
  switch (stage.kind) {
    case "transaction":
      return stage.statements.map(({ sql }) => sql);
    case "statement":
      return [stage.statement.sql.replace(/\bINDEX CONCURRENTLY\b/i, "INDEX")];
  }
}

/** Ignores statements that fail, such as those on the models' tables, which don't exist yet. */
async function runWhatWorks({ session }: RehearsalState, script: Script): Promise<void> {
  const resetSettings = await resetSettingsSql(session);
  for (const { sql } of statementsOf(script)) {
    await session.batch(["SAVEPOINT attempt"]);
    await session.query(sql).catch((error: unknown) => {
      if (!(error instanceof QueryError)) throw error;
      return session.query("ROLLBACK TO attempt");
    });
  }
  await session.batch(resetSettings);
}
