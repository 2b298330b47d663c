// The way from a models text to SQL, as `make` and `migrate` take it, without any files.
import type pg from "pg";
import { expect } from "vitest";
import { diff } from "../../src/migrations/diff";
import type { Transition } from "../../src/migrations/migration";
import { printActions } from "../../src/migrations/print-actions";
import { readActions } from "../../src/migrations/read-actions";
import { replay } from "../../src/migrations/replay";
import { settleHints } from "../../src/migrations/settle-hints";
import { readModels } from "../../src/models/read-models";
import { type Plan, planMigration, planRevert } from "../../src/plan/plan";
import { statementsIn, statementsOf } from "../../src/plan/stage";
import { NO_HINTS } from "../../src/schema/hints";
import { EMPTY_SCHEMA, type Schema } from "../../src/schema/schema";

export function modelsOf(text: string) {
  const models = readModels(text);
  expect(models.problems.map(({ message }) => message)).toEqual([]);
  return models;
}

/** Generates a migration, and reads it back from its text. */
export function generate(before: Schema, modelsText: string) {
  const models = modelsOf(modelsText);
  const { hints, problems } = settleHints(before, models.schema, models.hints);
  expect(problems).toEqual([]);
  const text = printActions(diff(before, models.schema, hints));
  const { actions, problems: unreadable } = readActions(text);
  expect(unreadable).toEqual([]);
  const transition = replay(before, actions);
  expect(diff(transition.after, models.schema, NO_HINTS)).toEqual([]);
  return { ...transition, actions, text };
}

/** The migration from one models text to another. */
export function between(first: string, second: string) {
  return generate(generate(EMPTY_SCHEMA, first).after, second);
}

export const forward = ({ before, after, hints }: Transition) =>
  planMigration(before, after, hints);
export const backward = ({ before, after, hints }: Transition) => planRevert(before, after, hints);

export async function run(client: pg.Client, plan: Plan) {
  for (const stage of plan.stages) {
    if (stage.kind === "transaction") await client.query("begin");
    try {
      for (const { sql, failure = "" } of statementsIn(stage)) {
        await client.query(sql).catch((cause) => {
          const all = statementsOf(plan)
            .map((one) => one.sql)
            .join(";\n");
          throw new Error(`${cause.message}\n${failure}\nIn: ${sql}\n\nOf:\n${all}`, { cause });
        });
      }
    } finally {
      if (stage.kind === "transaction") await client.query("commit");
    }
  }
}
