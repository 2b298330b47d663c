// The resolver of names in SQL, with PostgreSQL as the reference: pg_depend says what each text
// depends on, and a view that PostgreSQL has carried through a rename says what it must become.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyModelEdit } from "../../src/models/edit/apply-model-edit";
import type { Address } from "../../src/models/model-edit";
import { readModels } from "../../src/models/read-models";
import { identify } from "../../src/plan/identity";
import {
  columnsMentioned,
  objectsMentioned,
  ownedSequenceId,
  queryUse,
  replaceColumns,
} from "../../src/plan/mentions";
import { sideOf } from "../../src/plan/side";
import { sqlNameOf, sqlPathOf } from "../../src/schema/names";
import { EMPTY_SCHEMA, type Schema } from "../../src/schema/schema";
import { resolveSql } from "../../src/schema/sql-names/resolve";
import { schemaNames } from "../../src/schema/sql-names/schema-names";
import { quoteName, quotePath } from "../../src/schema/sql-quote";
import { sqlTokens } from "../../src/schema/sql-tokens";
import { forward, generate, modelsOf, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";

const read = (name: string) => readFileSync(new URL(`sql-names/${name}`, import.meta.url), "utf8");
const linesOf = (name: string) =>
  read(name)
    .split(/\r?\n/)
    .filter((line) => line !== "" && !line.startsWith("--"));

const BASE = read("models.edn");
const QUERIES = linesOf("queries.sql");
const BODIES = linesOf("bodies.sql");
const CHECKS = linesOf("checks.sql");
const ARGS = "n integer, p book, title text";

const text = JSON.stringify;
const MODELS = BASE.replace("; views", () =>
  QUERIES.map((query, index) => `:v${index} {:view ${text(query)}}`).join("\n"),
)
  .replace("; functions", () =>
    BODIES.map(
      (body, index) =>
        `[:f${index} {:args "${ARGS}" :returns "text" :language :sql :standard-body true :body ${text(body)}}]`,
    ).join("\n"),
  )
  .replace("; checks", () =>
    CHECKS.map((check, index) => `[:c${index} :check {:check [:raw ${text(check)}]}]`).join("\n"),
  );

/** Each object with its text and the statement that makes it, under a name with this prefix. */
function subjectsOf({ views, functions, tables }: Schema, prefix = "") {
  const checks = new Map(tables.get("book")?.constraints.map((one) => [one.name, one]));
  return [
    ...QUERIES.map((_, index) => {
      const [name, sql] = [`${prefix}v${index}`, views.get(`v${index}`)!.query];
      return { kind: "view", name, sql, create: `create view ${name} as ${sql}` };
    }),
    ...BODIES.map((_, index) => {
      const { args, body: sql } = functions.get(`f${index}`)!;
      const name = `${prefix}f${index}`;
      return {
        kind: "function",
        name,
        sql,
        create: `create function ${name}(${args}) returns text ${sql}`,
      };
    }),
    ...CHECKS.flatMap((_, index) => {
      const check = checks.get(`c${index}`);
      if (check?.kind !== "check" || check.check.kind !== "raw") return [];
      const [name, { sql }] = [`${prefix}c${index}`, check.check];
      return {
        kind: "check",
        name,
        sql,
        create: `alter table book add constraint ${name} check (${sql}) no inherit`,
      };
    }),
  ];
}

async function database() {
  const scratch = await scratchDatabase();
  await run(scratch.client, forward(generate(EMPTY_SCHEMA, BASE)));
  const failures: string[] = [];
  for (const { create } of subjectsOf(modelsOf(MODELS).schema)) {
    await scratch.client
      .query(create)
      .catch(({ message }) => failures.push(`${create}: ${message}`));
  }
  expect(failures).toEqual([]);
  return scratch;
}

const DEPENDENCIES = `
  select coalesce(v.relname, f.proname, k.conname), o.type, o.object_names
  from pg_depend d
  left join pg_rewrite r on d.classid = 'pg_rewrite'::regclass and r.oid = d.objid
  left join pg_class v on v.oid = r.ev_class
  left join pg_proc f on d.classid = 'pg_proc'::regclass and f.oid = d.objid
  left join pg_constraint k on d.classid = 'pg_constraint'::regclass and k.oid = d.objid,
  pg_identify_object_as_address(d.refclassid, d.refobjid, d.refobjsubid) o
  where d.objid > 16383 and d.refobjid is distinct from v.oid
    and o.type in ('table', 'table column', 'view', 'view column', 'function', 'type', 'sequence', 'sequence column')`;

/** The planner's ids for what PostgreSQL lists. */
function idsOf(schema: Schema, type: string, names: string[]): string[] {
  const [space, name, column] =
    type === "type" ? ["public", names[0].replace(/^public\.|\[]$/g, "")] : names;
  const isIt = (object: Parameters<typeof sqlPathOf>[0]) =>
    sqlPathOf(object).name === name && (sqlPathOf(object).schema ?? "public") === space;
  const table = [...schema.tables.values()].find(isIt);
  if (type === "table column") {
    const field = [...table!.fields, ...schema.tables.get("book")!.fields].find(
      (one) => sqlNameOf(one) === column,
    )!;
    return [`table ${table!.name}`, identify(schema).column(table!, field.name)];
  }
  if (table) return [`table ${table.name}`];
  if (schema.views.has(name)) return [`view ${name}`];
  return [
    name === "author_id_seq"
      ? ownedSequenceId("table author column id")
      : `${type.split(" ")[0]} ${name}`,
  ];
}

function isWritten(id: string, sql: string) {
  const name = id.split(/[ .]/).at(-1);
  const place = name === "mood" ? "(::|m |public\\.|')mood|mood '" : `\\b${name}\\b`;
  return new RegExp(place, "i").test(sql);
}

test("every dependency in pg_depend is found, and no column besides but for whole rows", async () => {
  const { rows } = await database();
  const { schema } = modelsOf(MODELS);
  const side = sideOf(identify(schema), () => true, new Set());
  const dependencies = await rows(DEPENDENCIES);
  // An imported view has the text that PostgreSQL prints.
  const printed = (
    await rows("select viewname, definition from pg_views where viewname ~ '^v\\d'")
  ).map(([name, sql]) => ({ kind: "view", name, sql: `${sql} /* more */` }));
  const mistakes = [...subjectsOf(schema), ...printed].flatMap(({ kind, name, sql }) => {
    const use = queryUse(side, sql);
    const found = [
      ...objectsMentioned(side, sql),
      ...use.relations,
      ...use.columns,
      // What the object is on, or has in its signature.
      ...(kind === "view" ? [] : ["table book"]),
      ...(kind === "check" ? columnsMentioned(side, schema.tables.get("book")!, sql) : []),
    ];
    const expected = dependencies
      .filter(([owner]) => owner === name)
      .flatMap(([, type, names]) => idsOf(schema, type, names))
      // A table or a type that is not written comes with the column or function that has it.
      .filter((id) => id.includes(" column ") || isWritten(id, sql));
    const missed = expected.filter((id) => !found.includes(id));
    const extra = sql.includes("/* more */")
      ? []
      : found.filter((id) => /^table .* column /.test(id) && !expected.includes(id));
    return missed.length + extra.length > 0 ? { sql, missed, extra } : [];
  });
  expect(dependencies.length).toBeGreaterThan(500);
  expect(mistakes).toEqual([]);
});

const field = (model: string, name: string): Address => ({ kind: "field", model, name });
const RENAMES: [Address, string][] = [
  ...[
    "title",
    "year",
    "author_id",
    "price",
    "time",
    "tags",
    "mood",
    "order",
    "range",
    "isbn",
    "value",
  ].map((name): [Address, string] => [field("book", name), "renamed"]),
  // Other tables have columns of these names, and queries such labels.
  [field("book", "title"), "name"],
  [field("book", "price"), "total"],
  [field("author", "name"), "year"],
  [field("author", "born"), "end"],
  [field("shop.sale", "amount"), "renamed"],
  [{ kind: "model", name: "book" }, "volume"],
  [{ kind: "model", name: "author" }, "shop.user"],
  [{ kind: "model", name: "shop.sale" }, "deal"],
  [{ kind: "model", name: "all_books" }, "volumes"],
  [{ kind: "type", name: "mood" }, "feeling"],
  [{ kind: "function", name: "twice" }, "doubled"],
  [{ kind: "function", name: "books" }, "volumes"],
  [{ kind: "sequence", name: "ticket" }, "voucher"],
];

function renameSql(schema: Schema, target: Address, to: string) {
  const path = (name: string) => quotePath(sqlPathOf({ name }));
  if (target.kind === "field") {
    const old = schema.tables.get(target.model)!.fields.find(({ name }) => name === target.name)!;
    const [from, name] = [quoteName(sqlNameOf(old)), quoteName(old.sqlName ?? to)];
    if (from === name) return "";
    const views = `alter view all_books rename ${from} to ${name}`;
    return `alter table ${path(target.model)} rename ${from} to ${name}; ${target.model === "book" ? views : ""}`;
  }
  const label = target.kind === "model" ? "table" : target.kind;
  const [from, now] = [sqlPathOf(target), sqlPathOf({ name: to })];
  const sequence =
    target.name === "author" ? "alter sequence author_id_seq rename to user_id_seq;" : "";
  const moved = quotePath({ ...from, name: now.name });
  return `${sequence} alter ${label} ${path(target.name)} rename to ${quoteName(now.name)};
    alter ${label} ${moved} set schema ${now.schema ?? "public"}`;
}

const TREES = `
  select * from (
    select relname::text, ev_action::text, array(select attname::text from pg_attribute where attrelid = c.oid order by attnum)
    from pg_rewrite join pg_class c on c.oid = ev_class
    union all select proname, prosqlbody::text, null from pg_proc
    union all select conname, conbin::text, null from pg_constraint) as objects (name, tree, labels)
  where name = any ($1)`;

/** A parsed text goes by numbers, but for these places in the text and these names. */
const withoutNames = (tree: string) =>
  tree
    .replace(/:(\w*location|stmt_len|list_start|list_end|resorig\w+|var\w*syn) -?\d+/g, "")
    .replace(/:(aliasname|resname) \S+|:(cte)?colnames (<>|\([^)]*\))/g, "");

test("after a rename, each text means to PostgreSQL what it meant before", async () => {
  const { client, rows } = await database();
  const file = modelsOf(MODELS);
  const old = subjectsOf(file.schema);
  const mistakes: string[] = [];
  let compared = 0;
  for (const [target, name] of RENAMES) {
    const result = applyModelEdit(file, { kind: "rename", target, name }, EMPTY_SCHEMA);
    if (result.kind === "refused") throw new Error(result.reason);
    const word = target.name.split(".").at(-1)!;
    await client.query(`begin; ${renameSql(file.schema, target, name)}`);
    const subjects = subjectsOf(readModels(result.text).schema, "new_").filter(({ sql }, index) => {
      const was = old[index].sql;
      if (was.includes(`/* needs ${word} */`)) return false;
      return sql !== was || [word, name].some((one) => was.toLowerCase().includes(one));
    });
    const report = (sql: string, fault: string) =>
      mistakes.push(`${word} to ${name}: ${sql}: ${fault}`);
    for (const { sql, create } of subjects) {
      await client.query(`savepoint s; ${create}`).catch(async ({ message }) => {
        report(sql, message);
        await client.query("rollback to s");
      });
    }
    const found = await rows(TREES, [subjects.flatMap((one) => [one.name, one.name.slice(4)])]);
    const trees = new Map(found.map(([key, tree, labels]) => [key, [withoutNames(tree), labels]]));
    for (const subject of subjects.filter((one) => trees.has(one.name))) {
      const [[tree, labels], [oldTree, oldLabels]] = [subject.name, subject.name.slice(4)].map(
        (key) => trees.get(key)!,
      );
      if (tree !== oldTree) report(subject.sql, "means something else");
      // A star gives the columns as they are called now.
      const hasStar = /[ .]\*|\btable /.test(subject.sql);
      if (!hasStar && text(labels) !== text(oldLabels)) report(subject.sql, "has other columns");
      compared++;
    }
    await client.query("rollback");
  }
  expect(mistakes).toEqual([]);
  expect(compared).toBeGreaterThan(800);
}, 120_000);

test("a row's columns are replaced, and neither another table's nor SQL's own words", () => {
  const { schema } = modelsOf(BASE);
  const side = sideOf(identify(schema), () => true, new Set());
  const sql = "extract(year from time) + year + (select max(title) from film where id = book.id)";
  expect(replaceColumns(side, schema.tables.get("book")!, sql, (name) => `old_${name}`)).toBe(
    "extract(year from old_time) + old_year + (select max(title) from film where id = book.old_id)",
  );
});

test("any text is read to its end, with mentions inside it", () => {
  const { schema } = modelsOf(BASE);
  const names = schemaNames(schema);
  const tokens = [...QUERIES, ...BODIES].map((sql) =>
    sqlTokens(sql).map(({ start, end }) => sql.slice(start, end)),
  );
  const broken = fc
    .tuple(fc.constantFrom(...tokens), fc.constantFrom(...tokens), fc.nat(30), fc.nat(30))
    .map(([one, other, end, start]) => [...one.slice(0, end), ...other.slice(start)].join(" "));
  const check = (sql: string) => {
    for (const role of ["query", "expression", "body", "signature", "relation"] as const) {
      const { mentions } = resolveSql(names, sql, { role });
      expect(mentions.every(({ start, end }) => start < end && end <= sql.length)).toBe(true);
    }
  };
  fc.assert(fc.property(broken, check), { numRuns: 1000 });
  for (const piece of [
    "(",
    "select ",
    "case ",
    "(select ",
    "with a as (",
    "a.",
    "a join ",
    "case when 1 then 2 end + ",
  ])
    check(piece.repeat(1500));
  check(`${"case ".repeat(1500)}${"end ".repeat(1500)}`);
});
