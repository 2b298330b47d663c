// Which settings of the session could change a value in a plan. It errs towards too many.
import { baseType, isOneOf } from "../schema/casts";
import type { ColumnType } from "../schema/column-type";
import { type Expression, columnNamesIn, partsOf } from "../schema/expression";
import { sqlNameOf, sqlPathOf } from "../schema/names";
import { expressionSql, operatorOf, typeSql } from "../schema/sql-text";
import { isNameToken, type SqlToken, sqlTokens } from "../schema/sql-tokens";
import { fieldsOf } from "../schema/table-parts";
import { widens } from "../schema/widening";
import type { Change } from "./change";
import { hintColumns } from "./hint-sql";
import type { Column, Side } from "./side";
import type { Statement } from "./statement";

/** Settings that matter together. */
export type SettingGroup =
  | "times"
  | "floats"
  | "bytes"
  | "money"
  | "formats"
  | "xml"
  | "quoting"
  | "text-search"
  | "array-nulls"
  | "backslashes"
  | "null-tests";

/** The names of the types and functions whose values depend on each group. */
const NAMES: readonly (readonly [SettingGroup, RegExp])[] = [
  ["times", /^(.*_)?(date|(local)?time(stamp)?(tz)?|interval|now|(date|ts|tstz)(multi)?range)$/],
  ["floats", /^(real|double|float[48]?|point|line|lseg|box|path|polygon|circle)$/],
  ["bytes", /^bytea$/],
  ["money", /^(money|to_char|to_number)$/],
  ["formats", /^to_(char|number|date|timestamp)$/],
  ["xml", /^xml|_to_xml/],
  ["quoting", /^(format|quote_ident|reg(class|type))$/],
  ["text-search", /to_ts(vector|query)$|^ts_headline$/],
];

/** Any other function may make such values on the way. */
const OF_ANY_FUNCTION: readonly SettingGroup[] = ["times", "floats", "bytes"];
const PLAIN_FUNCTIONS =
  /^(lower|upper|initcap|[blr]?trim|left|right|length|replace|substr|split_part|md5|concat|concat_ws|coalesce|nullif|greatest|least|abs|round|array|not|nextval|gen_random_uuid|uuidv[47])$/;

const TIME_LITERAL =
  /\d[-/.:]\d|\d{6}|\d ?(mic|mil|ms|us|[cdhmswy]\b|sec|min|hour|hr|day|week|mon|year|yr|dec|cent)|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-\s]+\d|^\s*(now|today|tomorrow|yesterday)\b/i;

/** Statements whose literals are names, comments, or code that runs later or has own settings. */
const WITHOUT_VALUES =
  /^(COMMENT|DO|SET|SELECT|DROP|LOCK|(CREATE|ALTER) (TYPE|EXTENSION|SERVER))\b/;

/** A generated column, a check, or an index on an expression. */
const COMPUTES_ON_ROWS = /^(ALTER TABLE .*(ALWAYS AS|CHECK) \(|CREATE (UNIQUE )?INDEX .*\(\()/s;

export function settingsNeeded(
  change: Change,
  statements: readonly Statement[],
): Set<SettingGroup> {
  return new Set([
    ...[...change.after.columns.values()].flatMap((column) => ofColumn(change, column)),
    ...statements.flatMap((one) => ofStatement(change, one)),
  ]);
}

function ofNames(tokens: readonly SqlToken[]): SettingGroup[] {
  const words = tokens.filter(({ kind }) => kind === "word").map(({ value }) => value);
  return NAMES.filter(([, names]) => words.some((word) => names.test(word))).map(
    ([group]) => group,
  );
}

function ofType({ schema }: Side, type: ColumnType): SettingGroup[] {
  return ofNames(sqlTokens(typeSql(baseType(type, schema), schema)));
}

/** Values that a conversion, a hint or the default of a new column gives to existing rows. */
function ofColumn(change: Change, column: Column): SettingGroup[] {
  const { before, after } = change;
  const { id, table, field } = column;
  if (!before.tables.has(after.of("table", table.name))) return [];
  const old = before.columns.get(id)?.field;
  const hint = change.hintOf(id);
  const domain = field.type.kind === "domain" ? after.schema.types.get(field.type.name) : undefined;
  const initial = field.default ?? (domain?.kind === "domain" ? domain.default : undefined);
  const expressions = [hint?.using, hint?.backfill, old ? undefined : initial].flatMap(
    (expression) => expression ?? [],
  );
  const to = baseType(field.type, after.schema);
  const from = old ? baseType(old.type, before.schema) : to;
  const isCast = !widens(from, to) && typeSql(from, before.schema) !== typeSql(to, after.schema);
  if (!isCast && expressions.length === 0) return [];
  return [
    ...ofType(before, from),
    ...ofType(after, to),
    ...(hint?.timeZone === undefined ? [] : (["times"] as const)),
    ...(hint?.using && to.array !== undefined ? (["array-nulls"] as const) : []),
    ...expressions.flatMap((expression) => ofExpression(change, column, expression)),
  ];
}

function ofExpression(change: Change, column: Column, expression: Expression): SettingGroup[] {
  const { before, after, hinted } = change;
  const sources = hintColumns(change, column, expression).flatMap((id) =>
    [before, after].flatMap((side) => {
      const source = side.columns.get(id);
      return source ? ofType(side, source.field.type) : [];
    }),
  );
  const calls = partsOf(expression).flatMap((part): readonly SettingGroup[] => {
    if (part.kind === "raw") return [...OF_ANY_FUNCTION, "money", ...ofCode(hinted, part.sql)];
    if (part.kind === "cast") return ofType(hinted, part.type);
    if (part.kind !== "call" || PLAIN_FUNCTIONS.test(part.name)) return [];
    if (operatorOf(part.name) && !["^", "at_time_zone"].includes(part.name)) return [];
    return [...OF_ANY_FUNCTION, ...ofCode(hinted, `${part.name}(`)];
  });
  return [...sources, ...calls, ...ofNames(sqlTokens(expressionSql(expression, hinted.schema)))];
}

/** The names in SQL, and in the bodies of the functions of the models that it calls. */
function ofCode({ schema }: Side, sql: string): SettingGroup[] {
  const texts = new Set([sql]);
  // The loop also reaches the bodies that it adds.
  for (const text of texts) {
    const names = namesIn(text);
    for (const routine of schema.functions.values()) {
      if (names.has(sqlPathOf(routine).name)) texts.add(routine.body);
    }
  }
  return [...texts].flatMap((text) => ofNames(sqlTokens(text)));
}

function namesIn(sql: string): Set<string> {
  return new Set(
    sqlTokens(sql)
      .filter(isNameToken)
      .map(({ value }) => value),
  );
}

/** The base types of the columns that a statement names. A partition's bounds name none. */
export function typesNamed({ after }: Change, { sql, subject }: Statement): ColumnType[] {
  const { schema } = after;
  const table = schema.tables.get(subject?.table ?? "");
  const names = namesIn(sql);
  const bounded = /\bFOR VALUES\b/.test(sql)
    ? schema.tables.get(table?.partitionOf?.table ?? "")
    : undefined;
  const keys = (bounded?.partitionBy?.keys ?? []).flatMap(columnNamesIn);
  return (table ? fieldsOf(schema, table) : [])
    .filter((field) => names.has(sqlNameOf(field)) || keys.includes(field.name))
    .map(({ type }) => baseType(type, schema));
}

/** The strings in a statement that PostgreSQL may read as values now. */
export function literalsOf({ sql }: Statement): string[] {
  if (!sql.includes("'") || WITHOUT_VALUES.test(sql)) return [];
  return sqlTokens(sql)
    .filter(({ kind, start }) => kind === "string" && sql[start] !== "$")
    .map(({ value }) => value);
}

function ofStatement(change: Change, statement: Statement): SettingGroup[] {
  const { sql } = statement;
  const { after } = change;
  if (WITHOUT_VALUES.test(sql)) return [];
  const ofText = ofLiterals(change, statement);
  if (sql.startsWith("CREATE MATERIALIZED VIEW"))
    return [...ofText, ...OF_ANY_FUNCTION, "money", ...ofCode(after, sql)];
  if (!COMPUTES_ON_ROWS.test(sql)) return ofText;
  return [...ofText, ...typesNamed(change, statement).flatMap((type) => ofType(after, type))];
}

function ofLiterals(change: Change, statement: Statement): SettingGroup[] {
  const { sql, subject } = statement;
  const literals = literalsOf(statement);
  const has = (pattern: RegExp): boolean => literals.some((text) => pattern.test(text));
  const meetsMoney = (): boolean => {
    const { schema } = change.after;
    // A view may compare a literal with a column of any table.
    const types = schema.tables.has(subject?.table ?? "")
      ? typesNamed(change, statement)
      : [...schema.tables.values()].flatMap(({ fields }) => fields.map(({ type }) => type));
    return (
      /\bmoney\b/i.test(sql) || types.some((type) => isOneOf(baseType(type, schema), ["money"]))
    );
  };
  const hasPlainBackslash = ({ kind, value, start }: SqlToken): boolean =>
    kind === "string" && sql[start] === "'" && value.includes("\\");

  const groups: SettingGroup[] = [];
  if (has(TIME_LITERAL)) groups.push("times");
  if (has(/\d/) && meetsMoney()) groups.push("money");
  if (has(/[{,]\s*null\s*[,}]/i)) groups.push("array-nulls");
  if (has(/\\/) && sqlTokens(sql).some(hasPlainBackslash)) groups.push("backslashes");
  if (/=\s*null\b|\bnull\s*=/i.test(sql)) groups.push("null-tests");
  return groups;
}
