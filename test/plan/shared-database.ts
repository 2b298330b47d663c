// A database whose owner is no superuser, beside a second role, for tests that change it by hand.
import { afterEach, beforeAll } from "vitest";
import { openSession } from "../../src/database/connection/open-session";
import { serverTarget } from "../../src/database/connection/server-target";
import type { Session } from "../../src/database/connection/session";
import { preflight } from "../../src/database/review/preflight";
import type { Plan } from "../../src/plan/plan";
import { EMPTY_SCHEMA, type Schema } from "../../src/schema/schema";
import { backward, forward, generate } from "../support/engine";

/** One database for a whole file, since making one takes longer than a case does. */
export function sharedDatabase(label: string) {
  const name = `${label}_${process.pid}`;
  const [owner, reader] = [`${name}_owner`, `${name}_reader`];
  const open = (database: string) =>
    openSession(serverTarget(`${process.env.TEST_POSTGRES_URL}/${database}`, {}));
  let session: Session;
  let schema: Schema = EMPTY_SCHEMA;
  let last: ReturnType<typeof generate>;

  /** `OWNER` and `READER` stand for the two roles. */
  const sql = (text: string) =>
    session.batch([text.replaceAll("OWNER", owner).replaceAll("READER", reader)]);
  const clear = () =>
    sql(`reset all; reset role; drop owned by OWNER, READER cascade;
      drop schema if exists public cascade; create schema public;
      grant all on schema public to OWNER, READER; set role OWNER`);

  beforeAll(async () => {
    const admin = await open("postgres");
    await admin.query(`create database ${name}`);
    await admin.batch([`create role ${owner}`, `create role ${reader}`]);
    session = await open(name);
    await clear();
    return async () => {
      await session.close();
      await admin.query(`drop database ${name} with (force)`);
      await admin.query(`drop role ${owner}, ${reader}`);
      await admin.close();
    };
  });
  afterEach(async () => {
    schema = EMPTY_SCHEMA;
    await clear();
  });

  const run = async ({ stages }: Plan) => {
    for (const stage of stages) {
      if (stage.kind === "statement") await session.query(stage.statement.sql);
      else
        await session
          .batch(["begin", ...stage.statements.map(({ sql }) => sql)])
          .finally(() => session.query("commit"));
    }
  };
  return {
    sql,
    run,
    /** What a superuser sees, as `a|b;c|d`. */
    async see(query: string) {
      const text = query.replaceAll("OWNER", owner).replaceAll("READER", reader);
      const [, , rows = []] = await session.batch(["begin", "set local role none", text, "commit"]);
      const lines = rows.map((row) => Object.values(row).join("|")).join(";");
      return lines.replaceAll(owner, "OWNER").replaceAll(reader, "READER");
    },
    plan: (models: string) => forward(generate(schema, models)),
    async migrate(models: string) {
      const migration = generate(schema, models);
      await run(forward(migration));
      [last, schema] = [migration, migration.after];
    },
    async revert() {
      await run(backward(last));
      schema = last.before;
    },
    /** What the pre-flight says of objects that the models lack, and of queries that it cannot ask. */
    async named(models: string) {
      const findings = await preflight(session, [forward(generate(schema, models))], {
        timeLimitMs: 60_000,
      });
      return findings
        .filter(({ statement, hazard }) => !statement.hazards.includes(hazard))
        .map(({ outcome, message }) => `${outcome}: ${message.replace("the models lack ", "")}`);
    },
  };
}
