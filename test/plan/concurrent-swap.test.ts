// What keeps a column unique is dropped only once its concurrent successor exists.
import { describe, expect, test } from "vitest";
import { backward, between } from "../support/engine";
import { sharedDatabase } from "./shared-database";

const db = sharedDatabase("swap");

const index = (name: string, key: string, options = ":concurrently true") =>
  `:indexes [[${name} :btree {:fields [${key}] :unique true :comment "c" ${options}}]]`;
const models = (rest: string, fields = "[:email :text] [:tenant :text]") =>
  `{:u {:fields [${fields}] ${rest}}}`;
const INDEXES = `select pg_get_indexdef(indexrelid), obj_description(indexrelid) from pg_index
  where indrelid = 'u'::regclass and indisvalid order by 1`;
const NEXT = models(index(":i", "[:lower :email]"));

describe.each([
  ["a concurrent index of its name", models(index(":i", ":email"))],
  ["a plain index of its name", models(index(":i", ":email", ""))],
  ["an index of another name", models(index(":j", ":email"))],
  ["a unique constraint", models("", "[:email :text {:unique true}] [:tenant :text]")],
])("a concurrent unique index after %s", (_, first) => {
  test("leaves that as it was if it cannot be built", async () => {
    await db.migrate(first);
    await db.sql("insert into u values ('a@x'), ('A@x')");
    const indexes = await db.see(INDEXES);
    await expect(db.migrate(NEXT)).rejects.toThrow("could not create unique index");
    expect(await db.see(INDEXES)).toBe(indexes);
  });

  test("keeps the column unique after every statement, and can be reverted from each", async () => {
    await db.migrate(first);
    await db.sql("insert into u values ('a@x')");
    const indexes = await db.see(INDEXES);
    const { stages } = db.plan(NEXT);
    for (let done = 1; done <= stages.length; done++) {
      await db.run({ stages: stages.slice(0, done), problems: [] });
      await expect(db.sql("insert into u values ('a@x')")).rejects.toThrow("duplicate key");
      if (done === stages.length) {
        expect(await db.see(INDEXES)).toBe(
          "CREATE UNIQUE INDEX i ON public.u USING btree (lower(email))|c",
        );
      }
      await db.run(backward(between(first, NEXT)));
      expect(await db.see(INDEXES), `reverted after ${done}`).toBe(indexes);
    }
  });
});

test("the pre-flight names a foreign key that leans on its predecessor", async () => {
  await db.migrate(models(index(":i", ":email")));
  await db.sql("create table other (email text constraint leaning references u (email))");
  expect(await db.named(NEXT)).toEqual(["found: constraint leaning on table other"]);
});

test("it is built in the transaction where its predecessor cannot stay", async () => {
  const first = models(index(":i", ":email :tenant"));
  await db.migrate(first);
  await db.sql("insert into u values ('a@x', 'one'), ('a@x', 'two')");
  await expect(db.migrate(models(index(":i", ":email"), "[:email :text]"))).rejects.toThrow(
    "could not create",
  );
  expect(await db.see("select tenant from u order by 1")).toBe("one;two");
});
