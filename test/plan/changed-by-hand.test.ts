// SQL has changed an object of the models, or a client writes while it is migrated.
import { describe, expect, test } from "vitest";
import { statementsOf } from "../../src/plan/stage";
import { sharedDatabase } from "./shared-database";

const db = sharedDatabase("by_hand");

describe("an enum that is made anew", () => {
  const models = (choices: string) =>
    `{:db/types [[:state :enum {:choices [${choices}]}]] :t [[:id :integer] [:s [:enum :state]]]}`;

  test("keeps the values that SQL added, in their places", async () => {
    await db.migrate(models(`"a" "b" "COMMENT" "c"`));
    await db.sql(`alter type state add value 'x' before 'b'; alter type state add value 'y' before 'b';
      alter type state add value 'it''s'`);
    await db.migrate(models(`"a" "c"`));
    expect(await db.see("select enum_range(null::state)::text")).toBe("{a,x,y,c,it's}");
  });
});

test("the pre-flight names what may not fit a new type, and the error has the right statement", async () => {
  const models = (type: string) => `{:t [[:id :integer] [:a ${type}]]}`;
  await db.migrate(models(":text"));
  await db.sql(`create index partial on t (id) where a <> ''; create index plain on t (a);
    alter table t alter a set default '1'`);
  expect(await db.named(models(":integer"))).toEqual([
    "unknown: index partial, the default of column a of table t",
  ]);
  await db.sql("alter table t alter a drop default");
  const statements = statementsOf(db.plan(models(":integer")));
  const converting = statements.findIndex(({ sql }) => sql.includes("COLUMN a TYPE"));
  // BEGIN comes first.
  await expect(db.migrate(models(":integer"))).rejects.toMatchObject({ index: converting + 1 });
});

test("a domain that is made anew keeps its default and NOT NULL, unless the models had them", async () => {
  const models = (length: number, rules: string) =>
    `{:db/types [[:a :domain {:type [:varchar ${length}]}] [:b :domain {:type [:varchar ${length}] ${rules}}]]}`;
  await db.migrate(models(5, `:null false :default "y"`));
  await db.sql("alter domain a set default 'x'; alter domain a set not null");
  await db.migrate(models(9, ""));
  expect(
    await db.see(
      "select typnotnull, typdefault from pg_type where typname in ('a', 'b') order by typname",
    ),
  ).toBe("true|'x'::character varying;false|");
});

test("a domain takes no default from its base, in whichever migration it comes", async () => {
  const BASE = "[:a :domain {:type :integer :default 1}]";
  await db.migrate(`{:db/types [${BASE} [:b :domain {:type [:domain :a]}]]}`);
  await db.migrate(
    `{:db/types [${BASE} [:b :domain {:type [:domain :a]}] [:c :domain {:type [:domain :a]}]]}`,
  );
  expect(await db.see("select typname from pg_type where typdefault = '1'")).toBe("a");
});

test("a column that SQL has made plain keeps its values when the models follow", async () => {
  await db.migrate("{:t [[:a :text] [:k :text {:generated [:lower :a]}]]}");
  await db.sql("alter table t alter k drop expression; insert into t values ('a', 'by hand')");
  await db.migrate("{:t [[:a :text] [:k :text]]}");
  expect(await db.see("select k from t")).toBe("by hand");
});

test("a recreated column keeps its default, unless the models had it", async () => {
  const RECREATE = "{:migrate {:recreate true}}";
  await db.migrate(`{:t [[:a :text] [:b :text {:default "y"}]]}`);
  await db.sql("alter table t alter a set default 'x'");
  await db.migrate(`{:t [[:a :text ${RECREATE}] [:b :text ${RECREATE}]]}`);
  expect(await db.see("insert into t default values returning a, b")).toBe("x|");
});

describe("a generated column that is made anew", () => {
  const models = (call: string) =>
    `{:t {:fields [[:d :integer] [:a :text] [:k :text {:generated [${call} :a]}]] :partition-by [:range :d]}}`;

  test("keeps what it has in a partition that the models lack, and its statistics", async () => {
    await db.migrate(models(":lower"));
    await db.sql(`create table p partition of t default; grant select (k) on p to READER;
      comment on column p.k is 'own'; create statistics s on a, k from t;
      alter statistics s set statistics 50; reset role`);
    await db.migrate(models(":upper"));
    expect(
      await db.see(`select attacl::text, col_description(attrelid, attnum), stxowner::regrole, stxstattarget
        from pg_attribute, pg_statistic_ext where attrelid = 'p'::regclass and attname = 'k'`),
    ).toBe("{READER=r/OWNER}|own|OWNER|50");
  });

  test("stops the migration if SQL has made it plain, until it is generated again", async () => {
    await db.migrate(models(":lower"));
    await db.sql(`create table p partition of t default; alter table t alter k drop expression;
      insert into t values (1, 'a', 'by hand')`);
    expect(await db.named(models(":upper"))).toEqual(["found: column k of table t"]);
    await expect(db.migrate(models(":upper"))).rejects.toThrow("k of table t is not generated");
    await db.sql("alter table t drop k, add k text generated always as (lower(a)) stored");
    await db.migrate(models(":upper"));
    expect(await db.see("select k from t")).toBe("A");
  });
});

describe("a function that gets a new body", () => {
  const models = (body: string, fields = "") =>
    `{:db/functions [[:norm {:args "s text" :returns :text :language :plpgsql :volatility :immutable
       :body "begin return ${body}; end"}]] :t [[:e :text] ${fields}]}`;

  test("rebuilds an index that calls it through an operator", async () => {
    await db.migrate(models("s"));
    await db.sql(`create operator !! (rightarg = text, function = norm);
      create unique index on t ((!! e)); insert into t values ('A')`);
    await db.migrate(models("lower(s)"));
    await expect(db.sql("insert into t values ('a')")).rejects.toThrow("duplicate key");
  });

  test("stops at a generated column that calls it through a function that the models lack", async () => {
    const FIELD = "[:k :text {:generated [:wrap :e]}]";
    await db.migrate(models("s"));
    await db.sql(`create function wrap(s text) returns text language plpgsql immutable
      as 'begin return norm(s); end'`);
    await db.migrate(models("s", FIELD));
    await db.sql("insert into t values ('A')");
    expect(await db.named(models("lower(s)", FIELD))).toEqual(["found: the column k of table t"]);
    await expect(db.migrate(models("lower(s)", FIELD))).rejects.toThrow("column k of table t");
  });

  test("passes another tenant's functions of the same names, unless they call it", async () => {
    const wrap = (call: string) => `create or replace function acme.wrap(s text) returns text
      language plpgsql immutable as 'begin return ${call}(s); end'`;
    await db.migrate(models("s"));
    await db.sql(`reset role; create schema acme; ${wrap("norm")};
      create function acme.norm(s text) returns text language sql immutable as 'select s';
      create table acme.t (e text, k text generated always as (acme.wrap(e)) stored);
      insert into acme.t values ('A')`);
    await db.migrate(models("lower(s)"));
    await db.sql(wrap("public.norm"));
    await expect(db.migrate(models("upper(s)"))).rejects.toThrow("column k of table acme.t");
    await db.sql("drop schema acme cascade");
  });

  test("has its attributes back before a column is computed with it", async () => {
    const FIELD = "[:k :text {:generated [:norm :e]}]";
    await db.migrate(models("s", FIELD));
    await db.sql("alter function norm strict; insert into t values (null)");
    await db.migrate(models("coalesce(s, 'none')", FIELD));
    expect(await db.see("select k is null from t")).toBe("true");
  });
});

test("a function under another keyword and its old name in SQL stays revoked", async () => {
  const models = (keyword: string, type: string) =>
    `{:db/functions [[${keyword} {:sql-name "peek" :args "n ${type}" :returns :integer :language :sql :body "select 1"}]]}`;
  await db.migrate(models(":f", "integer"));
  await db.sql("revoke execute on function peek from public");
  await db.migrate(models(":g", "bigint"));
  expect(await db.see("select proacl::text from pg_proc where proname = 'peek'")).toBe(
    "{OWNER=X/OWNER}",
  );
});

test("an index is carried though another table renames a column of a name that it uses", async () => {
  const models = (call: string, field: string) =>
    `{:t [[:id :integer] [:a :text] [:k :text {:generated [${call} :a]}]] :u [${field}]}`;
  await db.migrate(models(":lower", "[:id :integer]"));
  await db.sql("create index own on t (k, id)");
  await db.migrate(models(":upper", "[:n :integer {:migrate {:renamed-from :id}}]"));
  expect(await db.see("select to_regclass('own')::text")).toBe("own");
});

test("dropping a parent counts the rows of the partitions that the models lack", async () => {
  await db.migrate(`{:t {:fields [[:d :integer]] :partition-by [:range :d]}
    :p {:partition-of :t :bounds "from (0) to (10)"}}`);
  await db.sql("create table rest partition of t default; insert into t values (1), (11), (12)");
  const probes = statementsOf(db.plan("{}")).flatMap(({ hazards }) =>
    hazards.flatMap(({ probe }) => probe?.sql ?? []),
  );
  expect(await db.see(probes.join(" UNION ALL "))).toBe("1;2");
});

test.each([
  [
    "a backfill reads a table that goes",
    "{:t [[:id :integer]] :source [[:n :integer]]}",
    `{:t [[:id :integer] [:total :bigint {:migrate {:backfill [:raw "(select sum(n) from source)"]}}]]}`,
    "source",
  ],
  [
    "a new serial looks for the largest value",
    "{:t [[:id :integer]]}",
    "{:t [[:id :serial]]}",
    "t",
  ],
  [
    "a guard reads a column that SQL may have changed",
    "{:t [[:a [:numeric 8 2]]]}",
    "{:t [[:a [:numeric 9 2]]]}",
    "t",
  ],
])("writers are kept out before %s", async (_, from, to, table) => {
  await db.migrate(from);
  const texts = statementsOf(db.plan(to)).map(({ sql }) => sql);
  const reading = texts.findIndex((sql) => new RegExp(`from ${table}\\b`, "i").test(sql));
  expect(reading).toBeGreaterThan(0);
  expect(texts.slice(0, reading)).toContain(`LOCK TABLE ${table} IN ACCESS EXCLUSIVE MODE`);
  await db.migrate(to);
});
