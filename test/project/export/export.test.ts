// Each format is given to the program that would really read it.
import { resolve } from "node:path";
import SwaggerParser from "@apidevtools/swagger-parser";
import { Parser } from "@dbml/core";
import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { exportSchema } from "../../../src/project/export/export";
import type { ExportFormatName } from "../../../src/project/export/formats";
import { sampleRowsSql } from "../../../src/project/seed/seed";
import { dottedName, sqlPathOf } from "../../../src/schema/names";
import { quotePath } from "../../../src/schema/sql-quote";
import {
  AWKWARD,
  AWKWARD_TEXT,
  databaseFor,
  EVERY_TYPE,
  schemaOf,
} from "../../support/sample-schemas";
import { scratchFolder } from "../../support/scratch-folder";

const exported = (models: string, format: ExportFormatName) =>
  exportSchema(schemaOf(models), format, "shop");
const BOTH = Object.entries({ "every type": EVERY_TYPE, "awkward names": AWKWARD });

/** For each table by its name, what `select` gives for its sample rows. */
async function sampleRows(models: string, select: string) {
  const schema = schemaOf(models);
  const { client } = await databaseFor(models);
  await client.query((await sampleRowsSql(schema, { rows: 12 })).sql);
  const tables: Record<string, Record<string, unknown>[]> = {};
  for (const table of schema.tables.values()) {
    tables[dottedName(table)] = (
      await client.query(`select ${select} from ${quotePath(sqlPathOf(table))} t`)
    ).rows;
  }
  return tables;
}

test("SQL builds the whole schema in PostgreSQL", async () => {
  const { rows } = await databaseFor(AWKWARD);
  expect(
    await rows(`select obj_description('"order"'::regclass), (select count from totals)`),
  ).toEqual([[AWKWARD_TEXT, "0"]]);
  expect(await rows("select count(*)::int from pg_constraint where contype = 'f'")).toEqual([[4]]);
});

describe("TypeScript", () => {
  /** A value as source code of exactly its run-time type. */
  function literal(value: unknown): string {
    if (value instanceof Date) return "new Date()";
    if (Buffer.isBuffer(value)) return "Buffer.alloc(0)";
    if (Array.isArray(value)) return `[${value.map(literal).join()}]`;
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    return `{${Object.entries(value).map(([key, inner]) => `[${JSON.stringify(key)}]: ${literal(inner)}`)}}`;
  }

  function compile(types: string, use: string) {
    const { path } = scratchFolder({
      "schema.ts": types,
      "use.ts": `import type { Tables } from "./schema";\n${use}`,
    });
    const options = {
      strict: true,
      skipLibCheck: true,
      lib: ["lib.es2022.d.ts"],
      types: ["node"],
      typeRoots: [resolve("node_modules/@types")],
    };
    const program = ts.createProgram([path("use.ts")], options);
    return ["schema.ts", "use.ts"]
      .map((name) => program.getSourceFile(path(name)))
      .flatMap((file) => [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ])
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
  }

  test.each(BOTH)("tsc takes the rows that pg returns, with %s", async (_, models) => {
    const rows = `export const rows: { [Name in keyof Tables]: Tables[Name][] } = ${literal(await sampleRows(models, "*"))};`;
    expect(compile(exported(models, "typescript"), rows)).toEqual([]);
  });

  test("tsc refuses what pg never returns", () => {
    const wrong = [
      'const a: Tables["plain"]["a_bigint"] = 1;',
      'const b: Tables["plain"]["a_text"] = null;',
      'const c: Tables["own"]["mood"] = "sad";',
    ];
    expect(compile(exported(EVERY_TYPE, "typescript"), wrong.join("\n"))).toHaveLength(3);
  });
});

describe("JSON Schema", () => {
  const validatorFor = (models: string) =>
    addFormats(new Ajv({ strict: true, ownProperties: true })).compile(
      JSON.parse(exported(models, "json-schema")),
    );

  // Ajv passes over a property of this name.
  test.each(BOTH.map(([name, models]) => [name, models.replace("__proto__", "proto")]))(
    "PostgreSQL's JSON is valid, with %s",
    async (_, models) => {
      const tables = Object.entries(await sampleRows(models, "to_json(t) as json"));
      const validate = validatorFor(models);
      validate(
        Object.fromEntries(tables.map(([name, rows]) => [name, rows.map(({ json }) => json)])),
      );
      expect(validate.errors).toBeNull();
    },
  );

  test("rows that the table would refuse are not", () => {
    const validate = validatorFor(
      '{:t {:fields [[:a [:varchar 2] {:null false}] [:b [:enum :e]] [:c :smallint]] :types [[:e :enum {:choices ["x"]}]]}}',
    );
    const rows = [
      { a: "ab", b: null },
      {},
      { a: "abc" },
      { a: "", b: "y" },
      { a: "", c: 40000 },
      { a: "", d: 1 },
    ];
    expect(rows.map((row) => validate({ t: [row] }))).toEqual([
      true,
      false,
      false,
      false,
      false,
      false,
    ]);
  });
});

describe("OpenAPI", () => {
  const validated = (models: string) =>
    SwaggerParser.validate(JSON.parse(exported(models, "openapi")), {
      resolve: { external: false },
    });

  test.each([...BOTH, ["no models", "{}"]])("a validator takes it, with %s", async (_, models) => {
    expect(await validated(models)).toMatchObject({ openapi: "3.1.0", info: { title: "shop" } });
  });

  test("each table is a resource, and a ring of relations is a ring of references", () => {
    const { paths, components } = JSON.parse(exported(AWKWARD, "openapi"));
    expect(Object.keys(paths)).toEqual(
      expect.arrayContaining(["/order/{id}", "/shop.order", "/end%20of%20%22class%22/{a}/{b_c}"]),
    );
    expect(Object.keys(paths["/order/{id}"])).toEqual(["parameters", "get", "patch", "delete"]);
    const { Order, ShopOrder, ShopOrderInput } = components.schemas;
    expect(ShopOrder.properties.order.$ref).toBe("#/components/schemas/Order");
    expect(Order.properties.last_line_row.anyOf[0].$ref).toBe("#/components/schemas/ShopOrder");
    expect(ShopOrderInput.required).toEqual(["order_id"]);
  });
});

describe("DBML", () => {
  const parsed = (models: string) =>
    new Parser().parse(exported(models, "dbml"), "dbmlv2").export().schemas;

  test("its parser reads every type", () => {
    const [{ tables }] = parsed(EVERY_TYPE);
    expect(tables.map(({ fields }) => fields.length)).toEqual(
      [...schemaOf(EVERY_TYPE).tables.values()].map(({ fields }) => fields.length),
    );
  });

  test("its parser reads names, text and references as they were meant", () => {
    const schemas = parsed(AWKWARD);
    const tables = schemas.flatMap((schema) => schema.tables);
    expect(tables.map(({ name }) => name).sort()).toEqual([
      'end of "class"',
      "order",
      "order",
      "書",
    ]);
    const order = tables.find(({ note }) => note)!;
    expect(order.note).toBe(AWKWARD_TEXT);
    expect(order.fields[1]).toMatchObject({
      note: AWKWARD_TEXT,
      dbdefault: { value: AWKWARD_TEXT },
    });
    expect(order.fields[2]).toMatchObject({
      name: '2 "odd"/{name}',
      type: { type_name: "numeric(8,2)" },
    });
    expect(order.indexes).toHaveLength(2);
    expect(schemas.flatMap(({ enums }) => enums)[0]!.values.map(({ name }) => name)).toEqual([
      "a b",
      AWKWARD_TEXT.slice(0, 50),
    ]);
    expect(schemas.flatMap(({ refs }) => refs)).toHaveLength(4);
  });
});
