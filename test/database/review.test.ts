import { describe, expect, test } from "vitest";
import type { Migration, Script } from "../../src/database/migration";
import { preflight } from "../../src/database/review/preflight";
import { rehearse, rehearseOn } from "../../src/database/review/rehearse";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { transaction } from "../../src/plan/stage";
import { buildEmbeddedDatabase } from "../support/embedded-database";
import { scratchDatabase } from "../support/postgres";
import { generated, holdOpen, sessionOn, sqlMigration } from "./support";

describe("the pre-flight", () => {
  async function library() {
    const database = await scratchDatabase();
    await database.rows(`create table author (id int primary key); insert into author values (1);
      create table book (title text, author_id int, note text);
      insert into book select 'Emma', 1, 'n' from generate_series(1, 1200);
      insert into book values (null, 7), (null, 8)`);
    const session = await sessionOn(database.url);
    const check = async (scripts: (string | Script)[], timeLimitMs?: number) => {
      const read = scripts.map(async (script) =>
        typeof script === "string" ? (await readSqlMigration(script)).forward : script,
      );
      const findings = await preflight(session, await Promise.all(read), { timeLimitMs });
      return findings.map(({ outcome, message }) => `${outcome}: ${message}`);
    };
    return { ...database, check };
  }

  const probing = (...queries: string[]): Script => ({
    stages: [
      transaction(
        queries.map((sql) => ({
          sql: "",
          hazards: [
            { kind: "can-fail", message: "", probe: { sql, finding: "{n}", findingOfOne: "one" } },
          ],
        })),
      ),
    ],
  });

  test("counts what would really happen", async () => {
    const { check } = await library();
    expect(
      await check([
        `alter table book alter title set not null, alter author_id set not null, drop note,
           add unique (title), add foreign key (author_id) references author (id);
         drop table author`,
      ]),
    ).toEqual([
      "found: 2 rows of book have no title",
      "clear: no rows are affected",
      "found: drops 1,200 values of book.note",
      "found: 1 duplicate value in book (title)",
      "found: 2 rows of book point at no author",
      "found: drops 1 row of author",
    ]);
  });

  test("says so where an earlier migration or statement makes the answer uncertain", async () => {
    const { check } = await library();
    expect(
      await check([
        "create table shelf (n int); update book set title = ''; alter table book alter title set not null",
        "drop table shelf; alter table book alter author_id set not null; truncate author",
      ]),
    ).toEqual([
      expect.stringMatching(/^found: .*earlier statement may change that/),
      expect.stringMatching(/^unknown: .*does not have yet.*shelf/),
      expect.stringMatching(/^unknown: no rows are affected now, but an earlier/),
      expect.stringMatching(/^found: drops 1 row of author \(as of now/),
    ]);
  });

  test("a slow probe or a locked table does not hold up the rest", async () => {
    const { check, url } = await library();
    await holdOpen(url, "lock table author");
    const slow = probing("select 1 from pg_sleep(600)", "select count(*) from author", "select 1");
    expect(await check([slow], 5000)).toEqual([
      "unknown: not checked: time ran out",
      expect.stringMatching(/^unknown: not checked/),
      "found: one",
    ]);
  });

  test("cannot write, whatever the probe says", async () => {
    const { check, rows } = await library();
    await rows("create sequence s");
    const writes = probing("select nextval('s')", "select 1); commit; drop table book; select (1");
    expect((await check([writes])).join()).toMatch(/^unknown.*read-only.*unknown/);
    expect(await rows("select is_called, count(*)::int from s, book group by 1")).toEqual([
      [false, 1202],
    ]);
  });

  test("a value that the probe cannot convert is a finding", async () => {
    const { check } = await library();
    expect(await check([probing("select count(title::int) from book")])).toEqual([
      expect.stringMatching(/^found: at least one row would fail.*Emma/),
    ]);
  });
});

describe("the rehearsal", () => {
  const BOOK = "create table book (id serial primary key, title text not null)";
  const first = generated(1, [BOOK], ["drop table book"]);
  const direct = (...all: string[]) => [transaction(all.map((sql) => ({ sql, hazards: [] })))];
  const rehearsal = async (migrations: Migration[], ...models: string[]) =>
    rehearseOn(await sessionOn((await scratchDatabase()).url), migrations, direct(...models));

  test("passes a history that adds by hand what the models build on", async () => {
    const CHECK = "alter table book add check (ok(title))";
    const history = [
      first,
      sqlMigration(
        2,
        "create function ok(text) returns bool return true; insert into book values (1, '')\n-- BACKWARD\ndrop function ok",
      ),
      generated(3, [CHECK], ["alter table book drop constraint book_title_check"]),
    ];
    expect(await rehearsal(history, BOOK, CHECK)).toEqual({
      outcome: "passed",
      problems: [],
      notRun: [],
      notes: ["0002_sql makes what the models do not have: function ok(text)."],
    });
  });

  test.each([
    [
      [first],
      BOOK.replace("text", "int"),
      'column book.title is "text not null" instead of "integer',
    ],
    [[first], `${BOOK}; create index i on book (title)`, "index i is missing"],
    [
      [generated(1, [BOOK], ["select"])],
      BOOK,
      "reverting everything, table book should not be there",
    ],
    [
      [first, sqlMigration(2, "insert into book values (1)")],
      BOOK,
      "Applying 0002_sql failed at book.title",
    ],
    [
      [first, sqlMigration(2, "create view v as select\n-- BACKWARD\nselect")],
      BOOK,
      "After reverting 0002_sql, view v should not be there",
    ],
    [
      [
        first,
        sqlMigration(
          2,
          "alter table book drop title\n-- BACKWARD\nalter table book add title text not null",
        ),
      ],
      BOOK,
      "column book.title is missing",
    ],
  ])("fails a wrong history (%#)", async (history, models, problem) => {
    const { outcome, problems } = await rehearsal(history, models);
    expect(outcome).toBe("failed");
    expect(problems.join("\n")).toContain(problem);
  });

  test("does not pass what it could not revert", async () => {
    expect(
      await rehearsal([first, sqlMigration(2, "create view v as select")], BOOK),
    ).toMatchObject({
      outcome: "incomplete",
      notRun: ["Reverting 0002_sql and all before it: it has no backward part."],
    });
  });

  test(
    "on the embedded database, it makes a missing role, and names a missing extension",
    { timeout: 600_000 },
    async () => {
      buildEmbeddedDatabase();
      const history = [
        first,
        sqlMigration(2, "grant select on book to app"),
        sqlMigration(3, "create extension postgis"),
      ];
      expect(await rehearse(history, direct(BOOK))).toMatchObject({
        outcome: "incomplete",
        problems: [],
        notRun: [expect.stringMatching(/^0003_sql and all after it: .*"postgis" is not available/)],
        notes: [expect.stringContaining("the role app, which was created")],
      });
    },
  );
});
