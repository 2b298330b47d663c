// What every part of building a schema from a catalog needs.
import type { TypeName } from "libpg-query";
import type { ColumnType, ScalarType } from "../../../schema/column-type";
import { isCredential } from "../../../schema/credentials";
import { BARE_FUNCTIONS, type Expression } from "../../../schema/expression";
import { groupBy } from "../../../schema/group-by";
import { type Name, type SqlPath, type TopLevel, sqlPathOf } from "../../../schema/names";
import type { Naming } from "../../../schema/naming";
import type { Derivable, Parameters } from "../../../schema/schema";
import { quoteName, quotePath } from "../../../schema/sql-quote";
import { operatorOf } from "../../../schema/sql-text";
import type { SqlParser } from "../../sql/parser";
import type { DependencyGraph } from "../catalog/dependency-graph";
import type { Catalog, TopLevelRow } from "../catalog/rows";
import { toColumnType } from "../expressions/column-types";
import type { ExpressionSite } from "../expressions/read-expressions";
import { parseType } from "../expressions/syntax";
import type { DbColumn, Names } from "./names";
import { naturalName } from "./naming";

export type Columns = ReadonlyMap<string, Pick<DbColumn, "named" | "typeSql" | "onlyInSql">>;

export interface ExpressionRequest {
  readonly columns?: Columns;
  readonly rows?: true;
  /** The type of the column or domain whose default it is. */
  readonly defaultOf?: string;
}

export interface BuildContext {
  readonly catalog: Catalog;
  readonly graph: DependencyGraph;
  readonly names: Names;
  readonly parser: SqlParser;
  type(sql: string): ColumnType;
  expression(sql: string, request?: ExpressionRequest): Expression;
  /** Records a detail that the models cannot express. */
  leaveOut(description: string): void;
}

/** Words that HoneySQL reads as its own forms, whatever functions a database has. */
const FORMS =
  "raw inline lift nest cast interval case composite array not between not_between".split(" ");

export interface SqlReader {
  type(sql: string): ColumnType;
  site(sql: string, request?: ExpressionRequest): ExpressionSite;
}

/** Translates between the names that SQL text uses and those of the models. */
export function sqlReaderOf(catalog: Catalog, names: Names, parser: SqlParser): SqlReader {
  const keyOf = ({ schema = catalog.defaultSchema, name }: SqlPath): string => `${schema}\0${name}`;
  const userTypes = new Map<string, ScalarType>();
  for (const kind of ["enum", "domain"] as const) {
    const rows: readonly TopLevelRow[] = kind === "enum" ? catalog.enums : catalog.domains;
    for (const row of rows)
      userTypes.set(keyOf(row), { kind, name: names.types.get(row.oid)?.name ?? "" });
  }
  const routines = groupBy(catalog.routines, keyOf);
  const pathsOf = (objects: Iterable<TopLevel>): Map<Name, string> =>
    new Map([...objects].map((object) => [object.name, quotePath(sqlPathOf(object))]));
  const [typePaths, routinePaths] = [
    pathsOf(names.types.values()),
    pathsOf(names.routines.values()),
  ];

  const typeOf = (type: TypeName): ColumnType | undefined =>
    toColumnType(type, (path) => userTypes.get(keyOf(path)));
  const functionOf = (path: SqlPath): Name | undefined => {
    const [own, ...overloads] = routines.get(keyOf(path)) ?? [];
    const parts = path.schema === undefined ? [path.name] : [path.schema, path.name];
    const foreign = parts.every((part) => naturalName(part) === part) ? parts.join(".") : undefined;
    const name = own ? names.routines.get(own.oid)?.name : foreign;
    const isTaken = !name || FORMS.includes(name) || BARE_FUNCTIONS.has(name) || operatorOf(name);
    return isTaken || overloads.length > 0 ? undefined : name;
  };
  const types = new Map<string, ColumnType>();
  const readType = (sql: string): ColumnType => {
    const parsed = parseType(parser, sql);
    const raw = sql.endsWith("[]") ? { sql: sql.slice(0, -2), array: "[]" } : { sql };
    return (parsed && typeOf(parsed)) ?? { kind: "raw", ...raw };
  };

  return {
    type: (sql) => types.get(sql) ?? types.set(sql, readType(sql)).get(sql) ?? readType(sql),
    site(sql, { columns, rows, defaultOf } = {}) {
      const sqlNameFor = (name: Name): string =>
        [...(columns ?? [])].find(([, column]) => column.named.name === name)?.[0] ?? name;
      const naming: Naming = {
        column: (name) => quoteName(sqlNameFor(name)),
        type: (name) => typePaths.get(name) ?? name,
        function: (name) => routinePaths.get(name),
        raw: (text) => text,
      };
      const column = (sqlName: string): { name: Name; typeSql: string } | undefined => {
        const found = columns?.get(sqlName);
        return found && !found.onlyInSql
          ? { name: found.named.name, typeSql: found.typeSql }
          : undefined;
      };
      const vocabulary = { column, type: typeOf, function: functionOf };
      return {
        sql,
        columns,
        rows,
        assignedTo: defaultOf && withoutSizes(defaultOf),
        naming,
        vocabulary,
      };
    },
  };
}

/** Takes a type as PostgreSQL writes it. Bare `character` and `bit` would mean a length of one. */
export function withoutSizes(typeSql: string): string {
  if (typeSql.includes('"')) return typeSql;
  return typeSql
    .replace(/^character(?=\()/, "bpchar")
    .replace(/^bit(?=\()/, '"bit"')
    .replace(/\(.*\)/, "");
}

/** Without the properties that are unset or off, which a schema never has. */
export function present<Value extends object>(value: Value): Value {
  const result: Partial<Value> = {};
  for (const key in value) if (value[key] !== undefined) result[key] = value[key];
  return result as Value;
}

/** Names are assigned separately, and no database has `derivedFrom`. */
type NotRead = keyof TopLevel | keyof Derivable;

/** With every property stated, if only as `undefined`. */
export type Complete<Value> = Value extends unknown
  ? Value & { readonly [Key in Exclude<keyof Value, NotRead>]: Value[Key] }
  : never;

/** `present` for what is read from the catalog, so that a new property cannot be forgotten. */
export const complete: <Value extends object = never>(value: Complete<NoInfer<Value>>) => Value =
  present;

export function toParameters(options: readonly string[] = []): Parameters | undefined {
  const entries = options.map((option) => {
    const sign = option.indexOf("=");
    return [option.slice(0, sign), option.slice(sign + 1)];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The options of a foreign server, table or column, without any that hold a credential. */
export function publicOptions(
  options: readonly string[] | undefined,
  owner: string,
  context: BuildContext,
): Parameters | undefined {
  if (options === undefined) return undefined;
  const entries = Object.entries(toParameters(options) ?? {}).filter(([name, value]) => {
    if (isCredential(name, value)) context.leaveOut(`the option ${name} of ${owner}, a credential`);
    return !isCredential(name, value);
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
