import { describe, expect, test } from "vitest";
import { checksumOf, sqlFingerprint } from "../../src/database/sql/checksum";
import { loadSqlParser } from "../../src/database/sql/parser";
import { isTooLarge, PIECE_LENGTH, piecesOf } from "../../src/database/sql/pieces";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { statementsOf } from "../../src/plan/stage";
import { checkProject } from "../../src/project/check";
import { testProject } from "../project/support";

const INSERT = "insert into t values (1, 'é😀');\n";
const inserts = (length: number) => INSERT.repeat(length / INSERT.length);
const rows = (count: number) =>
  Array.from({ length: count }, (_, n) => `(${n}, 'é😀,')`).join(",\n");

/** Each problem, with the text that it points at. */
async function problemsIn(text: string) {
  const { problems } = await readSqlMigration(text);
  return problems.map(({ message, start }) => [message, text.slice(start, start + 6)]);
}

describe("a file of many statements", () => {
  test("is cut into pieces of a limited length", () => {
    const text = inserts(3 * PIECE_LENGTH);
    const pieces = [...piecesOf(text)].map(({ sql }) => sql);
    expect(pieces.join("")).toBe(text);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(PIECE_LENGTH);
  });

  test.each([
    `select ';', E'\\';', "a;""b", $$;$$, $a$ $$; $a$`,
    "select E'a;'\n'\\';'\n'\\';'",
    "select /* ; /* ; */ ; */ 1 -- ; it's\n + 1",
    "create rule r as on insert to t do (select 1; select 2)",
    "create function f() returns int begin atomic select case when true then 1 end; select 2; end",
    "create procedure p() begin atomic end",
    "select begin atomic from t",
  ])("is never cut inside %j", async (sql) => {
    const parser = await loadSqlParser();
    for (const { index } of `${sql};`.matchAll(/;/g)) {
      // The piece is full at this semicolon.
      const before = "select 'é😀';".padEnd(PIECE_LENGTH - index - 1);
      const text = `${before}${sql}; select 3`;
      expect([...parser.split(text)].slice(1)).toMatchObject([
        { sql, offset: before.length },
        { sql: "select 3", offset: text.length - 8 },
      ]);
      expect([...piecesOf(text)]).toHaveLength(2);
    }
  });

  test("has all its statements, around a comment that is longer than a piece", async () => {
    const text = ` ${INSERT}${INSERT}/*${" ".repeat(PIECE_LENGTH)}*/${INSERT}`;
    expect(statementsOf((await readSqlMigration(text)).forward)).toHaveLength(3);
  });

  test("has its mistakes at their places", async () => {
    const many = inserts(2 * PIECE_LENGTH);
    expect(await problemsIn(`${many}-- BACKWARD\n${many}select '😀' frm wrong;${many}`)).toEqual([
      ['syntax error at or near "wrong".', "wrong;"],
    ]);
    expect(await problemsIn(`${many}-- Down\ndrop table t`)).toEqual([
      [expect.stringContaining("must be exactly -- BACKWARD"), "-- Dow"],
    ]);
  });

  test("has all its problems reported by check", async () => {
    const { project } = testProject({
      "models.edn": "{}",
      "migrations/0001_a.sql": "vacuum;\n".repeat(150_000),
    });
    expect((await checkProject(project)).problems.length).toBe(150_000);
  });

  test("has hazards that follow from an earlier piece", async () => {
    const text = `create table a (); ${inserts(2 * PIECE_LENGTH)} truncate a, t`;
    expect(statementsOf((await readSqlMigration(text)).forward).at(-1)?.hazards).toMatchObject([
      { message: "Deletes all rows of t.", afterChanges: true },
    ]);
  });

  test("has the checksum of all its words", () => {
    const words = Array.from({ length: 5000 }, () => ["select", "'é'", ";"]).flat();
    expect(sqlFingerprint("SELECT 'é';;\n".repeat(5000))).toBe(
      checksumOf(JSON.stringify(words.slice(0, -1))),
    );
  });
});

describe("one long statement", () => {
  test("that inserts rows is read by pieces, and stays whole", async () => {
    const sql = `insert into t (a, b) values ${rows(15_000)} on conflict (a) do update set a = 1, b = 2`;
    const [, insert, last] = (await loadSqlParser()).split(`select 1; ${sql} ; select 2`);
    expect(insert).toMatchObject({
      sql,
      offset: 10,
      node: { InsertStmt: { relation: { relname: "t" }, onConflictClause: {} } },
    });
    expect(JSON.stringify(insert?.node).split("é").length).toBeLessThan(5000);
    expect(last?.sql).toBe("select 2");
  });

  test("has a mistake among its rows at its place", async () => {
    const text = `select 1; insert into t values ${rows(9000)}, (1 wrong), ${rows(9000)}`;
    expect(await problemsIn(text)).toEqual([['syntax error at or near "wrong".', "wrong)"]]);
  });

  test("of another kind is run unchecked, with a warning, if the parser could not hold it", async () => {
    const large = `delete from t where a = any (array[${"1,".repeat(2_000_000)}1])`;
    const { forward, problems } = await readSqlMigration(`${INSERT}${large};
select 2;`);
    expect(problems).toMatchObject([
      { code: "sql-unread", severity: "warning", start: INSERT.length },
    ]);
    const [, unread, last] = statementsOf(forward);
    expect(unread?.sql === large).toBe(true);
    expect(unread?.hazards.map(({ kind }) => kind)).toEqual(["loses-data"]);
    expect(last?.sql).toBe("select 2");
  });

  test("is not too large by its commas and parentheses", () => {
    expect(isTooLarge(`update t set b = v.b from (values ${rows(400_000)}) v (a, b)`)).toBe(false);
  });

  test("that comes of a missing quote or parenthesis is reported as that", async () => {
    const rest = "1,".repeat(2_000_000);
    expect(await problemsIn(`create table u (a int; ${rest}`)).toEqual([
      ['syntax error at or near ";".', "; 1,1,"],
    ]);
    expect(await problemsIn(`select ('a); select ('wrong ${rest}`)).toEqual([
      ['syntax error at or near "wrong".', "wrong "],
    ]);
  });
});
