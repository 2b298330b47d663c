import { expect, test } from "vitest";
import { adoptDrift } from "../../../src/project/drift/adopt-drift";
import { checkDrift } from "../../../src/project/drift/check-drift";
import { makeMigration } from "../../../src/project/make/make";
import { factsOf } from "../../database/introspection/support";
import { projectWith } from "./support";

const BOOK = `;; The library
{:book [[:id :serial {:primary-key true}]
        [:title :text] ; as printed
        [:pages :integer {:index true}]]}
`;

test("drift goes by the applied migrations, not by pending ones or by the models", async () => {
  const { project, connection, migrate, write } = await projectWith(BOOK);
  await migrate();
  write("models.edn", BOOK.replace(":text", "[:varchar 80]"));
  await makeMigration(project);
  write("models.edn", "{}");
  expect(await checkDrift(project, connection)).toMatchObject({ differences: [], restoreSql: "" });
});

test("the SQL that drift offers restores the database", async () => {
  const { project, connection, migrate, sql, database } = await projectWith(BOOK);
  await migrate();
  const facts = await factsOf(database.url);
  await sql(
    "alter table book drop pages, add note text, alter title set not null; create view v as select note from book",
  );
  const { differences, restoreSql } = await checkDrift(project, connection);
  expect(differences.map(({ change, kind, name }) => `${change} ${kind} ${name}`)).toEqual([
    "changed field title",
    "missing field pages",
    "extra field note",
    "missing index book_pages_idx",
    "extra view v",
  ]);
  expect(restoreSql).toContain("-- Loses data");
  await sql(restoreSql);
  expect(await factsOf(database.url)).toEqual(facts);
});

test("SQL that would drop an ignored index is offered only as a comment", async () => {
  const { project, connection, migrate, sql } = await projectWith(BOOK, {
    "tablewright.edn": '{:ignore {:indexes ["tuned"]}}',
  });
  await migrate();
  await sql("alter table book add note text; create index tuned on book (note)");
  const { restoreSql } = await checkDrift(project, connection);
  expect(restoreSql).toContain("It would drop index tuned on book");
  expect(restoreSql.split("\n").filter((line) => !line.startsWith("--"))).toEqual([]);
});

test("adopting edits only what drifted, and the migration for it can be recorded", async () => {
  const { project, connection, migrate, sql, read } = await projectWith(BOOK);
  await migrate();
  await sql(`
    create type cover as enum ('soft', 'hard');
    create table shelf (id serial primary key, first_book integer references book);
    alter table book add shelf_id integer references shelf, add cover cover, alter title set not null;
    drop index book_pages_idx`);
  expect((await adoptDrift(project, await checkDrift(project, connection))).refused).toEqual([]);
  expect(read("models.edn")).toContain(`;; The library
{:db/types [[:cover :enum {:choices ["soft" "hard"]}]]

 :book [[:id :serial {:primary-key true}]
        [:title :text {:null false}] ; as printed
        [:pages :integer]
        [:shelf-id :integer {:foreign-key :shelf/id}]
        [:cover [:enum :cover]]]

 :shelf [[:id :serial {:primary-key true}]
         [:first-book :integer {:foreign-key :book/id}]]}`);
  await migrate(true);
  expect((await checkDrift(project, connection)).differences).toEqual([]);
});

test("new tables and columns keep their names under naming rules", async () => {
  const { project, connection, migrate, sql } = await projectWith(
    "{:db/naming {:plural true :field-case :camel} :book [[:id :integer]]}",
  );
  await migrate();
  await sql("create table shelf (room_id integer); alter table books add shelf_id integer");
  await adoptDrift(project, await checkDrift(project, connection));
  await migrate(true);
  expect((await checkDrift(project, connection)).differences).toEqual([]);
});

test("what a trait made cannot be adopted away, and that is said", async () => {
  const { project, connection, migrate, sql } = await projectWith(
    "{:book {:fields [[:id :integer]] :traits [:timestamps]}}",
  );
  await migrate();
  await sql("alter table book drop created_at cascade");
  const { refused } = await adoptDrift(project, await checkDrift(project, connection));
  expect(refused.join()).toContain("field book/created-at");
});

test("changes to extensions and schemas are adopted", async () => {
  const { project, connection, migrate, sql } = await projectWith(
    '{:db/schemas [:gone [:kept {:comment "Old"}]] :db/extensions [:hstore :citext]}',
  );
  await migrate();
  await sql("drop schema gone; comment on schema kept is 'New'; drop extension hstore");
  const { adopted, refused } = await adoptDrift(project, await checkDrift(project, connection));
  expect([adopted, refused]).toEqual([["schema kept", "extension hstore", "schema gone"], []]);
  await migrate(true);
  expect((await checkDrift(project, connection)).differences).toEqual([]);
});
