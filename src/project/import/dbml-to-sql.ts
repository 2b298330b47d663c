// Translates DBML to PostgreSQL's DDL. It is a bundle of its own, since the parser is large.
import {
  type CompilerDiagnostics,
  type Endpoint,
  type Field,
  type Index,
  Parser,
  type Ref,
  type Table,
} from "@dbml/core";
import { quoteName, quotePath, quoteText } from "../../schema/sql-quote";

export interface DbmlPosition {
  /** Counted from 1. */
  readonly line: number;
  readonly column: number;
}

export interface DbmlTranslation {
  readonly statements: readonly (DbmlPosition & { readonly sql: string })[];
  readonly errors: readonly (DbmlPosition & { readonly message: string })[];
}

/** DBML takes any word as a type, and many diagrams use those of other databases. */
const TYPE_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    text: "string tinytext mediumtext longtext ntext clob",
    varchar: "nvarchar varchar2 nvarchar2",
    smallint: "tinyint",
    integer: "mediumint",
    bigint: "long",
    numeric: "number",
    "double precision": "double",
    timestamp: "datetime datetime2",
    timestamptz: "datetimeoffset",
    bytea: "blob tinyblob mediumblob longblob binary varbinary",
    uuid: "guid uniqueidentifier",
  }).flatMap(([type, words]) => words.split(" ").map((word) => [word, type] as const)),
);
const SIZELESS = /^(text|bytea|smallint|int|integer|bigint|double precision)$/;
const SERIALS: Readonly<Record<string, string>> = {
  smallint: "smallserial",
  int: "serial",
  integer: "serial",
  bigint: "bigserial",
};

function at(element: object, sql: string): DbmlTranslation["statements"][number] {
  const { token } = element as { readonly token?: { readonly start: DbmlPosition } };
  return { line: token?.start.line ?? 1, column: token?.start.column ?? 1, sql };
}

const pathOf = ({ schema, name }: { schema: { name: string }; name: string }): string =>
  quotePath({ schema: schema.name, name });
const listOf = (fields: readonly { name: string }[]): string =>
  `(${fields.map(({ name }) => quoteName(name)).join(", ")})`;
const named = (name: string | undefined): string => (name ? `CONSTRAINT ${quoteName(name)} ` : "");

export function dbmlToSql(text: string): DbmlTranslation {
  let database;
  try {
    database = Parser.parse(text, "dbmlv2");
  } catch (error) {
    const { diags } = error as Partial<CompilerDiagnostics>;
    if (!diags) throw error;
    const errors = diags.map(({ message, location }) => ({
      line: location?.start.line ?? 1,
      column: location?.start.column ?? 1,
      message,
    }));
    return { statements: [], errors };
  }
  const { schemas } = database;
  const tables = schemas.flatMap((schema) => schema.tables);
  const statements = [
    ...schemas.map((schema) => at({}, `CREATE SCHEMA IF NOT EXISTS ${quoteName(schema.name)}`)),
    ...schemas
      .flatMap((schema) => schema.enums)
      .map((one) =>
        at(
          one,
          `CREATE TYPE ${pathOf(one)} AS ENUM (${one.values.map(({ name }) => quoteText(name)).join(", ")})`,
        ),
      ),
    ...tables.flatMap(tableStatements),
    ...schemas
      .flatMap((schema) => schema.refs)
      .flatMap((ref) => refStatements(ref).map((sql) => at(ref, sql))),
  ];
  return { statements, errors: [] };
}

function typeOf(field: Field): string {
  if (field._enum) return pathOf(field._enum);
  const { type_name: written, schemaName } = field.type as {
    type_name: string;
    schemaName?: string;
  };
  const [, word = written, sizes = "", rest = ""] =
    /^(\w+)\s*(\([^)]*\))?(.*)$/s.exec(written) ?? [];
  const name = TYPE_SYNONYMS.get(word.toLowerCase()) ?? word.toLowerCase();
  if (schemaName) return `${quoteName(schemaName)}.${written}`;
  if (/^\s*precision/i.test(rest)) return written;
  return (
    name +
    (SIZELESS.test(name) || /max/i.test(sizes) ? "" : sizes) +
    rest.replace(/\s*unsigned/i, "")
  );
}

function tableStatements(table: Table): DbmlTranslation["statements"] {
  const path = pathOf(table);
  const keyIndex = table.indexes.find((index) => index.pk);
  const key = keyIndex
    ? keyIndex.columns.map(({ value }) => ({ name: String(value) }))
    : table.fields.filter((field) => field.pk);
  const columns = table.fields.map((field) => {
    const type = typeOf(field);
    const serial = Object.hasOwn(SERIALS, type) ? SERIALS[type] : undefined;
    return [
      quoteName(field.name),
      (field.increment && serial) || type,
      field.not_null && "NOT NULL",
      field.unique && "UNIQUE",
    ]
      .filter(Boolean)
      .join(" ");
  });
  const primaryKey = key.length > 0 ? [`${named(keyIndex?.name)}PRIMARY KEY ${listOf(key)}`] : [];
  const checks = [...table.checks, ...table.fields.flatMap((field) => field.checks)];
  return [
    at(table, `CREATE TABLE ${path} (${[...columns, ...primaryKey].join(", ")})`),
    ...(table.note ? [at(table, `COMMENT ON TABLE ${path} IS ${quoteText(table.note)}`)] : []),
    ...table.fields.flatMap((field) => fieldStatements(path, field).map((sql) => at(field, sql))),
    ...[...new Set(checks)].map((check) =>
      at(check, `ALTER TABLE ${path} ADD ${named(check.name)}CHECK (${check.expression}\n)`),
    ),
    ...table.indexes
      .filter((index) => !index.pk)
      .map((index) => at(index, indexStatement(path, index))),
  ];
}

/** Separate from CREATE TABLE, so that one which PostgreSQL refuses does not lose the table. */
function fieldStatements(table: string, { name, dbdefault, note }: Field): string[] {
  const { type, value } = (dbdefault ?? {}) as { type?: string; value?: unknown };
  const sql = type === "string" ? quoteText(String(value)) : `(${String(value)}\n)`;
  const hasDefault = type !== undefined && !(type === "boolean" && value === "null");
  return [
    ...(hasDefault ? [`ALTER TABLE ${table} ALTER ${quoteName(name)} SET DEFAULT ${sql}`] : []),
    ...(note ? [`COMMENT ON COLUMN ${table}.${quoteName(name)} IS ${quoteText(note)}`] : []),
  ];
}

function indexStatement(table: string, { unique, name, type, columns }: Index): string {
  const keys = columns.map(
    (column) =>
      (column.type === "expression" ? `(${column.value}\n)` : quoteName(String(column.value))) +
      (column.sortOrder ? " DESC" : ""),
  );
  const method = type ? ` USING ${quoteName(String(type).toLowerCase())}` : "";
  return `CREATE ${unique ? "UNIQUE " : ""}INDEX ${name ? `${quoteName(name)} ` : ""}ON ${table}${method} (${keys.join(", ")})`;
}

const isMany = ({ relation }: Endpoint): boolean => relation.includes("*");

function isKey({ fields }: Endpoint): boolean {
  const table = fields[0]?.table;
  const names = listOf(fields);
  return (
    listOf(table?.fields.filter((field) => field.pk) ?? []) === names ||
    (fields.length === 1 && fields[0]?.unique === true) ||
    (table?.indexes ?? []).some(
      (index) =>
        (index.pk || index.unique) &&
        listOf(index.columns.map(({ value }) => ({ name: String(value) }))) === names,
    )
  );
}

function refStatements(ref: Ref): string[] {
  const [first, second] = ref.endpoints;
  const [firstTable, secondTable] = [first?.fields[0]?.table, second?.fields[0]?.table];
  if (!first || !second || !firstTable || !secondTable || ref.inactive) return [];
  const actions =
    (ref.onDelete ? ` ON DELETE ${ref.onDelete}` : "") +
    (ref.onUpdate ? ` ON UPDATE ${ref.onUpdate}` : "");
  const references = (table: Table, { fields }: Endpoint): string =>
    `REFERENCES ${pathOf(table)} ${listOf(fields)}${actions}`;

  if (isMany(first) && isMany(second)) {
    const columnsFor = (
      table: Table,
      { fields }: Endpoint,
      prefix = "",
    ): { name: string; type: string }[] =>
      fields.map((field) => ({
        name: `${prefix}${table.name}_${field.name}`,
        type: typeOf(field).replace(/^(small|big)?serial$/, "$1int"),
      }));
    const left = columnsFor(firstTable, first);
    const right = columnsFor(
      secondTable,
      second,
      firstTable.name === secondTable.name ? "other_" : "",
    );
    const join = pathOf({
      schema: firstTable.schema,
      name: `${firstTable.name}_${secondTable.name}`,
    });
    const columns = [...left, ...right].map(({ name, type }) => `${quoteName(name)} ${type}`);
    return [
      `CREATE TABLE IF NOT EXISTS ${join} (${columns.join(", ")}, PRIMARY KEY ${listOf([...left, ...right])})`,
      `ALTER TABLE ${join} ADD FOREIGN KEY ${listOf(left)} ${references(firstTable, first)}`,
      `ALTER TABLE ${join} ADD FOREIGN KEY ${listOf(right)} ${references(secondTable, second)}`,
    ];
  }
  // Of one to one, DBML gives the foreign key to the second side. Only a key can be its target.
  const firstRefers = isMany(first) || (!isMany(second) && !isKey(first) && isKey(second));
  const [table, end, target] = firstRefers
    ? ([firstTable, first, references(secondTable, second)] as const)
    : ([secondTable, second, references(firstTable, first)] as const);
  return [
    `ALTER TABLE ${pathOf(table)} ADD ${named(ref.name)}FOREIGN KEY ${listOf(end.fields)} ${target}`,
  ];
}
