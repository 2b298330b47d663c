// Plays the files in cases/ on real PostgreSQL. `=== name` starts a case, and `--- kind` a step:
//
//   models             migrate to these models; the database must then equal a fresh one
//   refuses PATTERN    the migration to these models must fail with that, and change nothing
//   retry              run the refused migration again
//   back               revert the last migration
//   sql                run it
//   check              each line is `query ==> rows`, or `query ==> error text`
//   plan               each line is in the last migration's SQL (but its safeguards), or after `not`, is not
//
// At the end the rows are deleted, and each revert must restore the schema exactly.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { purposeOf } from "../../src/plan/safeguard";
import { statementsOf } from "../../src/plan/stage";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { catalogOf } from "../support/catalog";
import { backward, forward, generate, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";
import { emptyTables } from "./random/rows";

const FOLDER = new URL("cases/", import.meta.url);
const AS_TEXT = { getTypeParser: () => (text: string) => text };

async function play(steps: string[]) {
  const { client } = await scratchDatabase();
  const fresh = (await scratchDatabase()).client;
  const applied = [];
  let pending;

  const migrate = async () => {
    const catalog = await catalogOf(client);
    await run(client, forward(pending.migration));
    applied.push({ ...pending.migration, catalog });
    const direct = generate(EMPTY_SCHEMA, pending.models);
    await run(fresh, forward(direct));
    expect(await catalogOf(client)).toEqual(await catalogOf(fresh));
    await run(fresh, backward(direct));
  };
  const revert = async () => {
    const last = applied.pop();
    await run(client, backward(last));
    expect(await catalogOf(client)).toEqual(last.catalog);
  };

  for (const step of steps) {
    const [, kind, argument, body] = step.match(/^(\S+) *(.*)\n([^]*)$/)!;
    const lines = body.split("\n").filter(Boolean);
    if (kind === "models" || kind === "refuses") {
      pending = { models: body, migration: generate(applied.at(-1)?.after ?? EMPTY_SCHEMA, body) };
      expect(
        forward(pending.migration).problems.filter(({ severity }) => severity === "error"),
      ).toEqual([]);
    }
    if (kind === "models" || kind === "retry") await migrate();
    else if (kind === "back") await revert();
    else if (kind === "sql") await client.query(body);
    else if (kind === "refuses") {
      const catalog = await catalogOf(client);
      const failure = await run(client, forward(pending.migration)).catch((error) => error.message);
      expect(failure?.split("\nIn: ")[0]).toMatch(new RegExp(argument));
      expect(await catalogOf(client)).toEqual(catalog);
    } else if (kind === "plan") {
      const sql = statementsOf(forward(pending.migration))
        .map((one) => one.sql)
        .filter((text) => purposeOf(text) === undefined)
        .join(";\n");
      for (const line of lines) {
        if (line.startsWith("not ")) expect(sql).not.toContain(line.slice("not ".length));
        else expect(sql).toContain(line);
      }
    } else {
      expect(kind).toBe("check");
      for (const [text, expected] of lines.map((line) => line.split(" ==> "))) {
        const result = client.query({ text, rowMode: "array", types: AS_TEXT });
        if (expected.startsWith("error "))
          await expect(result).rejects.toThrow(expected.slice("error ".length));
        else expect((await result).rows.map((row) => row.join("|")).join(";"), text).toBe(expected);
      }
    }
  }

  await emptyTables(client);
  while (applied.length > 0) await revert();
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  for (const text of readFileSync(new URL(file, FOLDER), "utf8").split(/^=== /m).slice(1)) {
    const [name, ...steps] = text.split(/^--- /m);
    test(name.trim(), () => play(steps));
  }
});
