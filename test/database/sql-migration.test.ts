import { describe, expect, test } from "vitest";
import { sqlChecksum } from "../../src/database/sql/checksum";
import { EMPTY_SQL_MIGRATION, readSqlMigration } from "../../src/database/sql/sql-migration";
import { statementsOf } from "../../src/plan/stage";

async function partsOf(text: string) {
  const { forward, backward, problems } = await readSqlMigration(text);
  expect(problems).toEqual([]);
  return [forward, backward].map((script) => statementsOf(script).map(({ sql }) => sql));
}

describe("reading", () => {
  test("semicolons and markers in strings, dollar quotes and comments are only text", async () => {
    const statements = [
      "insert into t values ('a;b', '\n-- BACKWARD\n')",
      "do $x$ begin\n-- BACKWARD\nperform $$;$$; end $x$",
      "create function f() returns int begin atomic select 1; select 2; end",
    ];
    const text = `-- FORWARD\n/*\n-- BACKWARD\n; */ ${statements.join("; -- it's; so\n")};\n-- BACKWARD\nselect 3`;
    expect(await partsOf(text)).toEqual([statements, ["select 3"]]);
  });

  test("a byte-order mark, CRLF, other case and a missing first marker change nothing", async () => {
    const parts = [["select 'a\nb'"], ["select 2"]];
    expect(
      await partsOf("\ufeff-- FORWARD\r\nselect 'a\r\nb';\r\n-- BACKWARD\r\nselect 2"),
    ).toEqual(parts);
    expect(await partsOf("select 'a\nb'\n  --backward \nselect 2;\n")).toEqual(parts);
  });

  test("a backward marker after a statement on its line still ends the forward part", async () => {
    expect(await partsOf("-- FORWARD\ncreate table t (); -- BACKWARD\ndrop table t;")).toEqual([
      ["create table t ()"],
      ["drop table t"],
    ]);
  });

  test("the new, empty file does nothing either way", async () => {
    expect(await partsOf(EMPTY_SQL_MIGRATION)).toEqual([[], []]);
  });

  test("BEGIN and COMMIT are left out, and savepoints kept", async () => {
    const [forward] = await partsOf("start transaction; savepoint a; rollback to a; end;");
    expect(forward).toEqual(["savepoint a", "rollback to a"]);
  });

  test("the directive holds for its part, or for both above the first", async () => {
    const outside = async (text: string) => {
      const { forward, backward } = await readSqlMigration(text);
      return [forward, backward].map(({ stages }) => stages[0]?.kind === "statement");
    };
    const [forward, backward] = ["-- FORWARD\nselect;\n", "-- BACKWARD\nselect;\n"];
    expect(await outside(`-- NO TRANSACTION\n${forward}${backward}`)).toEqual([true, true]);
    expect(await outside(`${forward}-- NO TRANSACTION\n${backward}`)).toEqual([true, false]);
    expect(await outside(`${forward}${backward}-- NO TRANSACTION`)).toEqual([false, true]);
  });

  test.each([
    ["select 'é😀';\n-- BACKWARD\nselect '😀' from ‸where", 'syntax error at or near "where"'],
    ["select ‸'open\nand more", `unterminated quoted string at or near "'open…"`],
    ["‸\\connect other", "Commands of psql are not SQL"],
    ["select 1;\n‸<<<<<<< HEAD\nselect 2;", "merge conflict"],
    ["insert into t values (‸‘a b’)", "curly quotes"],
    ["select 1;\ndelete‸\u00a0from t", "no-break space"],
    ["select 1;‸\0", "NUL"],
    ["select 1; ‸create index concurrently on t (n)", "Add the line -- NO TRANSACTION"],
    ["-- NO TRANSACTION\nbegin; ‸vacuum; commit", "Move it past the COMMIT"],
    ["begin; select 1; ‸rollback", "cannot roll back"],
    ["‸copy t from stdin", "Use INSERT"],
    ["-- BACKWARD\nselect 1;\n‸-- FORWARD\nselect 2", "one -- FORWARD line, and after it"],
    ["-- FORWARD\ncreate table t ();\n‸-- BACKWARDS\ndrop table t", "exactly -- BACKWARD"],
    ["-- FORWARD\ncreate table t ();\n‸-- BACKWARD drop it\ndrop table t", "exactly -- BACKWARD"],
  ])("a mistake is reported at its place: %j", async (marked, message) => {
    const { problems } = await readSqlMigration(marked.replace("‸", ""));
    expect(problems).toMatchObject([
      { severity: "error", start: marked.indexOf("‸"), message: expect.stringContaining(message) },
    ]);
  });
});

describe("the checksum", () => {
  const text = `-- FORWARD\ninsert into "T" values ('a b\nc', $$x y$$, -1);\ndo $$ begin perform 1; end $$;`;

  test("never changes, since databases store it", () => {
    const tokens = String.raw`select U&"é", E'\'', B'1', 1_000.5e-3, 0x1F, $1, a::b[1:2] ->> 'c' /* /* */ */`;
    expect(sqlChecksum(`${text}\n${tokens}`)).toMatchInlineSnapshot(
      `"7c635ef5e273cb7d3831405f1f2b83e8947466314bbd7da2c4e98dda1cdfa198"`,
    );
  });

  test.each([
    `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`,
    `INSERT /* so */ INTO\f"T"\nVALUES('a b\nc',$$x y$$,- 1);;\nDO $$\nBEGIN\n\tPERFORM 1;\nEND\n$$`,
    `${text}\n-- BACKWARD\ndelete from "T";`,
  ])("ignores layout, comments and the backward part: %j", (same) => {
    expect(sqlChecksum(same)).toBe(sqlChecksum(text));
  });

  test.each([
    ["a b", "a  b"],
    ["a b", "A b"],
    ["a b", "a\u0001b"],
    ["a b", "a\fb"],
    ["x y", "x  y"],
    ['"T"', '"t"'],
    ["perform 1", "perform 2"],
    ["\ndo", "\n-- BACKWARD\ndo"],
  ])("sees %j become %j", (from, to) => {
    expect(sqlChecksum(text.replace(from, to))).not.toBe(sqlChecksum(text));
  });
});

describe("hazards", () => {
  test.each([
    ["drop table a", "loses-data breaks-code"],
    ["drop schema s cascade", "loses-data"],
    ["drop type mood cascade", "loses-data"],
    ["drop view v", "breaks-code"],
    ["drop index i", ""],
    ["truncate a", "loses-data"],
    ["with gone as (delete from a where n > 1 returning *) insert into b table gone", "loses-data"],
    ["merge into a using b on true when matched then delete", "loses-data"],
    ["do $$ begin delete from a; end $$", "loses-data"],
    ["create function f() returns void begin atomic delete from a; end", ""],
    ["update a set n = 1", "blocks-writes"],
    ["update a set n = 1 where id = 2", ""],
    ["alter table a drop n", "loses-data breaks-code"],
    ["alter table a rename n to m", "breaks-code"],
    ["alter table a add n int default 0 not null", ""],
    ["alter table a add n int not null", "can-fail"],
    ["alter table a add n uuid default gen_random_uuid()", "rewrites-table blocks-reads"],
    ["alter table a alter n type int", "can-fail rewrites-table blocks-reads"],
    ["alter table a add check (n > 0)", "can-fail blocks-reads"],
    ["alter table a add check (n > 0) not valid", ""],
    ["alter table a add foreign key (n) references b", "can-fail blocks-writes"],
    ["create unique index on a (n)", "blocks-writes can-fail"],
    ["-- NO TRANSACTION\ncreate index concurrently on a (n)", ""],
    ["-- NO TRANSACTION\nvacuum full a", "rewrites-table blocks-reads"],
    ["lock table a", "blocks-reads"],
    ["create table a (n int); create index on a (n); drop table a", ""],
    ["create table a (n int); insert into a table b; create index on a (n)", ""],
    [
      "create table a (n int); drop table a; alter table b rename to a; drop table a",
      "breaks-code loses-data breaks-code",
    ],
  ])("%j has: %s", async (text, kinds) => {
    const { forward } = await readSqlMigration(text);
    const hazards = statementsOf(forward).flatMap((statement) => statement.hazards);
    expect(hazards.map(({ kind }) => kind).join(" ")).toBe(kinds);
  });
});
