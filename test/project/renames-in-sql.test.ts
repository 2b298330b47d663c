import { expect, test } from "vitest";
import { statementsOf } from "../../src/plan/stage";
import { makeMigration, type MakeOptions } from "../../src/project/make/make";
import { projectWith } from "./existing-database/support";
import { answering, testProject } from "./support";

const text = JSON.stringify;
const book = (title: string, more = "", name = "book") =>
  `{:${name} [[:id :serial {:primary-key true}] ${title}] :film [[:id :integer] [:title :text]] ${more}}`;
const view = (query: string) => `:v {:view ${text(query)}}`;
const routine = (body: string, returns = "text") =>
  `:db/functions [[:f {:returns ${text(returns)} :language :plpgsql :body ${text(body)}}]]`;
const [TITLE, HEADING] = ["[:title :text]", "[:heading :text]"];
const HINTED = "[:heading :text {:migrate {:renamed-from :title}}]";
const messagesOf = ({ warnings }: { warnings: readonly { message: string }[] }) =>
  warnings.map(({ message }) => message);

test.each<[string, string, MakeOptions]>([
  ["a flag", HEADING, { renames: ["book.title=heading"] }],
  ["an answer", HEADING, { questioner: answering({ isRename: async () => true }) }],
  ["a hint", HINTED, {}],
])("a rename by %s reaches views and functions, there and back", async (_, field, options) => {
  const sql = (item: string, name: string) =>
    `${view(`select ${item} from book`)} ${routine(`begin return (select max(${name}) from book); end`)}`;
  const { make, read, newDatabase } = testProject();
  await make(book(TITLE, sql("title", "title")));
  const database = await newDatabase();
  await database.migrate();
  await database.rows("insert into book (title) values ('Emma')");

  const made = await make(book(field, sql("title", "title")), options);
  expect(read("models.edn")).toBe(book(HEADING, sql("heading as title", "heading")));
  expect(messagesOf(made)).toEqual([
    expect.stringMatching(
      /^The function f names title, which is now heading. Its body was changed/,
    ),
  ]);
  expect((await make(read("models.edn"))).migration).toBeUndefined();
  for (const number of [2, 1]) {
    await database.migrate({ number });
    expect(await database.rows("select title, f() from v")).toEqual([["Emma", "Emma"]]);
  }
});

async function changed(first: string, second: string, options: MakeOptions = {}) {
  const { make, read } = testProject();
  await make(first);
  const made = await make(second, options);
  return { models: read("models.edn"), warnings: messagesOf(made) };
}

test("a table and its column follow at once, with the sequence of its key", async () => {
  const old = view("select book.title, currval('book_id_seq') from book");
  const { models } = await changed(book(TITLE, old), book(HEADING, old, "work"), {
    renames: ["book=work", "work.title=heading"],
  });
  expect(models).toContain("select work.heading as title, currval('work_id_seq') from work");
});

test("a view that was half brought up to date gets the rest", async () => {
  const { models } = await changed(
    book(TITLE, view("select title from book where title > ''")),
    book(HINTED, view("select heading from book where title > ''")),
  );
  expect(models).toContain("select heading from book where heading > ''");
});

test("a name does not come to mean an outer table that has it too", async () => {
  const old = view("select id from film where exists (select from book where title = 'a')");
  expect((await changed(book(TITLE, old), book(HINTED, old))).models).toContain("heading = 'a'");
});

test("a swap by flags keeps each view on its data, and one by hints warns", async () => {
  const old = view("select a from book");
  const first = book("[:a :text] [:b :text]", old);
  const byFlags = await changed(first, first, { renames: ["book.a=b", "book.b=a"] });
  expect(byFlags.models).toContain("select b as a from book");

  const swap = "[:a :text {:migrate {:renamed-from :b}}] [:b :text {:migrate {:renamed-from :a}}]";
  expect(await changed(first, book(swap, old))).toEqual({
    models: first,
    warnings: [expect.stringMatching(/^The view v names a, .* write b\.$/)],
  });
});

test("in a chain of hints, a view that has the first name follows them all", async () => {
  const old = view("select a, b from book");
  const chain = "[:b :text {:migrate {:renamed-from :a}}] [:c :text {:migrate {:renamed-from :b}}]";
  const { models, warnings } = await changed(book("[:a :text] [:b :text]", old), book(chain, old));
  expect([models.includes("select b as a, c as b from book"), warnings]).toEqual([true, []]);
});

test("a join on the name is refused with its place, unless both sides are renamed", async () => {
  const old = view("select title from book join film using (title)");
  await expect(changed(book(TITLE, old), book(HINTED, old))).rejects.toThrow(
    /models.edn:1:\d+: The view v joins with USING \(title\).* ON/,
  );
  const both = book(HINTED, old).replace(TITLE, HINTED);
  expect((await changed(book(TITLE, old), both)).models).toContain(
    "select heading as title from book join film using (heading)",
  );
  const natural = view("select id from book natural join film");
  expect((await changed(book(TITLE, natural), book(HINTED, natural))).warnings).toEqual([
    expect.stringContaining("NATURAL join, which no longer compares title"),
  ]);
});

test.each([
  ["begin execute 'select title from book'; end", undefined, /still there/],
  ["declare r record; begin select * into r from book; return r.title; end", undefined, /still/],
  [
    "declare title text; begin perform 1 from book where title = ''; end",
    undefined,
    /left as it is/,
  ],
  ["begin return (select title from film); end", undefined, undefined],
  [
    "declare b book%rowtype; t book.title%type; begin if b.title > t then update book set title = t; end if; end",
    "declare b book%rowtype; t book.heading%type; begin if b.heading > t then update book set heading = t; end if; end",
    /was changed/,
  ],
  [
    "declare r record; begin for r in select title from book loop insert into book (title) values ('a'); end loop; end",
    "declare r record; begin for r in select heading as title from book loop insert into book (heading) values ('a'); end loop; end",
    /was changed/,
  ],
])("in the function %s", async (body, expected, warning) => {
  const { models, warnings } = await changed(
    book(TITLE, routine(body)),
    book(HINTED, routine(body)),
  );
  expect(models).toContain(expected ?? body);
  if (warning) expect(warnings.join()).toMatch(warning);
  else expect(warnings).toEqual([]);
});

test("a function of a SQL migration is named with its place", async () => {
  const { make, write } = testProject();
  await make(book(TITLE));
  write(
    "migrations/0002_f.sql",
    "-- FORWARD\ncreate function f() returns text language sql as $$select title from book$$;",
  );
  expect((await make(book(HINTED))).warnings).toMatchObject([
    { path: expect.stringContaining("0002_f.sql"), line: 2, code: "old-name-in-sql" },
  ]);
});

test("a dry run shows the new view, and leaves the models", async () => {
  const { make, read } = testProject();
  const old = view("select title from book");
  await make(book(TITLE, old));
  const { migration } = await make(book(HINTED, old), { dryRun: true });
  expect(
    statementsOf(migration!.script)
      .map(({ sql }) => sql)
      .join(),
  ).toContain("heading as title");
  expect(read("models.edn")).toBe(book(HINTED, old));
});

test.each([false, true])("push follows a hint into a view (migrations: %s)", async (migrations) => {
  const old = view("select title from book");
  const { push, migrate, sql, rows, read, project } = await projectWith(book(TITLE, old));
  await (migrations ? migrate() : push());
  await sql("insert into book (title) values ('Emma')");
  await push(book(HINTED, old));
  expect(await rows("select title from v")).toEqual([["Emma"]]);
  expect(read("models.edn")).toBe(
    book(migrations ? HINTED : HEADING, view("select heading as title from book")),
  );
  expect((await push()).changed).toBe(false);
  await makeMigration(project);
  await migrate(true);
});

test("a view's indexes and triggers follow a column that comes through a star", async () => {
  const models = (field: string, name: string) =>
    book(
      field,
      `:m {:view "select * from book" :materialized true
           :indexes [[:m-a :btree {:fields [:${name}] :where [:raw "${name} > ''"]}]
                     [:m-b :btree {:fields [:id] :include [:${name}]}]]}
       :own {:view "select title from film" :materialized true
             :indexes [[:own-a :btree {:fields [:title]}]]}
       :v {:view "select b.* from book b"
           :triggers [[:add :instead-of {:on [:insert] :execute :f}]]}
       ${routine(`begin insert into film values (1, new.${name}); return new; end`, "trigger")}`,
    );
  const { make, read, newDatabase } = testProject();
  await make(models(TITLE, "title"));
  await make(models(HEADING, "title"), { renames: ["book.title=heading"] });
  expect(read("models.edn")).toBe(models(HEADING, "heading"));
  const database = await newDatabase();
  for (const [number, column] of [
    [2, "heading"],
    [1, "title"],
  ] as const) {
    await database.migrate({ number });
    await database.rows(`insert into v (${column}) values ('${column}')`);
  }
  expect(await database.rows("select title from film")).toEqual([["heading"], ["title"]]);
});

test("XML that a view builds keeps the names of its elements and attributes", async () => {
  const xml = (item: string) =>
    view(`select xmlelement(name b, xmlattributes(${item}), xmlforest(id, ${item})) from book`);
  const { models } = await changed(book(TITLE, xml("title")), book(HINTED, xml("title")));
  expect(models).toBe(book(HEADING, xml("heading as title")));
});
