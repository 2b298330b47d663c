// What must hold on every version of PostgreSQL.
import { expect } from "vitest";
import { planMigration } from "../../../src/plan/plan";
import { combined, transaction } from "../../../src/plan/stage";
import { NO_HINTS } from "../../../src/schema/hints";
import { DRIFTS, MODELS } from "./drift-cases";
import {
  asStranger,
  compared,
  databaseOf,
  databaseWith,
  factsOf,
  imported,
  messagesOf,
  run,
} from "./support";

/** Imports a schema, and demands that the models alone build the very same database. */
export async function expectRoundTrip(sql: string) {
  const original = await databaseWith(sql);
  const { models, unmodelled } = await imported(original.url);
  expect(unmodelled).toEqual([]);
  const copy = await databaseOf(models);
  expect(await factsOf(copy.url)).toEqual(await factsOf(original.url));

  const comparison = await compared(original.url, models);
  expect([...messagesOf(comparison), ...comparison.notes]).toEqual([]);
  const stranger = await asStranger(original);
  expect(messagesOf(await compared(stranger, models))).toEqual([]);
  expect(messagesOf(await compared(original.url, (await imported(stranger)).models))).toEqual([]);
  return models;
}

export async function expectNoFalseDrift() {
  const database = await databaseOf(MODELS);
  for (const url of [database.url, await asStranger(database)]) {
    const { differences, notes, actual, target } = await compared(url, MODELS);
    expect([...differences, ...notes]).toEqual([]);
    expect(actual).toEqual(target);
  }
}

export async function expectEachDriftFound() {
  const database = await databaseOf(MODELS);
  const stranger = await asStranger(database);
  const facts = await factsOf(database.url);
  for (const [sql, message] of DRIFTS) {
    await database.client.query(sql);
    const comparison = await compared(stranger, MODELS);
    expect.soft(messagesOf(comparison)[0]?.slice(0, message.length), sql).toBe(message);
    const plan = planMigration(comparison.actual, comparison.target, NO_HINTS);
    expect(
      plan.problems.filter(({ severity }) => severity === "error"),
      sql,
    ).toEqual([]);
    await run(database.url, combined([transaction(comparison.repairs)], plan.stages));
    expect(await factsOf(database.url), sql).toEqual(facts);
  }
}
