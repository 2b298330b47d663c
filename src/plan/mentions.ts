// What raw SQL depends on, judged by the names in it. This errs towards too much, which at worst
// rebuilds an object that holds no data.
import { generatedName } from "../schema/generated-names";
import { cutName, sqlNameOf, sqlPathOf, type TopLevel } from "../schema/names";
import { remember } from "../schema/remember";
import type { Table } from "../schema/schema";
import { isNameToken, isToken, type SqlToken, sqlTokens } from "../schema/sql-tokens";
import { fieldsOf, isCounter } from "../schema/table-parts";
import type { Id, TopLevelKind } from "./identity";
import type { Side } from "./side";

interface Candidate {
  readonly id: Id;
  readonly kind: TopLevelKind;
  /** Absent for the schema that the connection starts in. */
  readonly schema?: string;
  readonly table?: Table;
}

const candidatesOf = remember((side: Side): ReadonlyMap<string, readonly Candidate[]> => {
  const byName = new Map<string, Candidate[]>();
  const add = (name: string, candidate: Candidate): void => {
    byName.set(name, [...(byName.get(name) ?? []), candidate]);
  };
  const declare = (kind: TopLevelKind, object: TopLevel, table?: Table): void => {
    const { name, schema } = sqlPathOf(object);
    add(name, { id: side.of(kind, object.name), kind, schema, table });
  };
  const { schema } = side;
  for (const view of schema.views.values()) declare("view", view);
  for (const type of schema.types.values()) declare("type", type);
  for (const sequence of schema.sequences.values()) declare("sequence", sequence);
  for (const routine of schema.functions.values()) declare("function", routine);
  for (const table of schema.tables.values()) {
    declare("table", table, table);
    for (const field of table.fields.filter(isCounter)) {
      add(generatedName(schema, table, field, "seq"), {
        id: counterId(side.column(table, field.name)),
        kind: "sequence",
        schema: sqlPathOf(table).schema,
      });
    }
  }
  return byName;
});

export function counterId(column: Id): Id {
  return `counter of ${column}`;
}

/** The candidates that the name at `index` can mean, given any schema written before it. */
function candidatesAt(
  side: Side,
  tokens: readonly SqlToken[],
  index: number,
): readonly Candidate[] {
  const token = tokens[index];
  if (!token || !isNameToken(token) || isToken(tokens[index + 1], ".")) return [];
  const qualifier = isToken(tokens[index - 1], ".") ? tokens[index - 2]?.value : undefined;
  const all = candidatesOf(side).get(cutName(token.value)) ?? [];
  if (qualifier !== undefined) return all.filter(({ schema = "public" }) => schema === qualifier);
  // Without a schema, the search path may lead anywhere.
  const nearest = all.filter(({ schema }) => schema === undefined);
  return nearest.length === 0 ? all : nearest;
}

function idsOf(candidates: readonly Candidate[]): Id[] {
  return [...new Set(candidates.map(({ id }) => id))].sort();
}

/** The types, functions and sequences in an expression or query. */
export function objectsMentioned(side: Side, sql: string): Id[] {
  const { types, functions } = side.schema;
  if (types.size + functions.size === 0 && !sql.includes("'")) return [];
  const tokens = sqlTokens(sql);
  const found = tokens.flatMap((token, index) => {
    if (token.kind === "string" && isToken(tokens[index - 2], "nextval", "currval", "setval")) {
      const inner = sqlTokens(token.value);
      return candidatesAt(side, inner, inner.length - 1).filter(({ kind }) => kind === "sequence");
    }
    const wanted = isToken(tokens[index + 1], "(") ? "function" : "type";
    return candidatesAt(side, tokens, index).filter(({ kind }) => kind === wanted);
  });
  return idsOf(found);
}

export function columnsMentioned(side: Side, table: Table, sql: string): Id[] {
  const names = new Set(
    sqlTokens(sql)
      .filter(isNameToken)
      .map(({ value }) => cutName(value)),
  );
  const fields = fieldsOf(side.schema, table).filter((field) => names.has(sqlNameOf(field)));
  return fields.map(({ name }) => side.column(table, name)).sort();
}

function isRelation({ kind }: Candidate): boolean {
  return kind === "table" || kind === "view";
}

/** The tables and views whose row types a function's signature may use. */
export function rowTypesMentioned(side: Side, sql: string): Id[] {
  const tokens = sqlTokens(sql);
  // A name that another follows is that of a parameter.
  const isType = (index: number): boolean =>
    !isNameToken(tokens[index + 1]) || isToken(tokens[index + 1], "default");
  return idsOf(
    tokens
      .flatMap((_, index) => (isType(index) ? candidatesAt(side, tokens, index) : []))
      .filter(isRelation),
  );
}

const ENDS_FROM = ["select", "where", "group", "having", "window", "order", "limit", "set"];
const BEFORE_RELATION = ["from", "join", "table", "only", "into", "update", "using"];

/** The names that WITH gives to subqueries, but for one that reads a relation of its own name. */
function namesDefinedByWith(tokens: readonly SqlToken[]): Set<string> {
  const closing = (open: number): number => {
    let depth = 0;
    for (let index = open; index < tokens.length; index++) {
      if (isToken(tokens[index], "(")) depth++;
      else if (isToken(tokens[index], ")") && --depth === 0) return index;
    }
    return tokens.length;
  };
  const names = tokens.filter((token, index) => {
    if (!isNameToken(token) || !isToken(tokens[index - 1], "with", "recursive", ",")) return false;
    const as = isToken(tokens[index + 1], "(") ? closing(index + 1) + 1 : index + 1;
    if (!isToken(tokens[as], "as") || !isToken(tokens[as + 1], "(", "not", "materialized"))
      return false;
    return !tokens
      .slice(as, closing(as))
      .some((inner) => isNameToken(inner) && inner.value === token.value);
  });
  return new Set(names.map(({ value }) => value));
}

function relationsIn(side: Side, tokens: readonly SqlToken[]): Candidate[] {
  const own = namesDefinedByWith(tokens);
  const inFrom = [false];
  return tokens.flatMap((token, index) => {
    const start = isToken(tokens[index - 1], ".") ? index - 2 : index;
    const lead = tokens[start - 1];
    const isPlace = isToken(lead, ...BEFORE_RELATION) || (inFrom.at(-1) && isToken(lead, ",", "("));
    if (isToken(token, "(")) inFrom.push(Boolean(isPlace));
    else if (isToken(token, ")")) inFrom.pop();
    else if (isToken(token, "from", ...ENDS_FROM)) inFrom.splice(-1, 1, isToken(token, "from"));
    const isOwn = start === index && own.has(token.value);
    return isPlace && !isOwn ? candidatesAt(side, tokens, index).filter(isRelation) : [];
  });
}

export interface QueryUse {
  readonly relations: readonly Id[];
  readonly columns: readonly Id[];
  /** A query that groups may lean on a primary key for the other columns of its table. */
  readonly groups: boolean;
  /** Changes when the same text would come to mean other columns. */
  readonly definition: string;
}

export function queryUse(side: Side, sql: string): QueryUse {
  const tokens = sqlTokens(sql);
  const names = new Set(tokens.filter(isNameToken).map(({ value }) => cutName(value)));
  const takesAll = tokens.some(
    (token, index) =>
      isToken(token, "natural", "table") ||
      (isToken(token, "*") && isToken(tokens[index + 1], "from", ",")) ||
      (isToken(token, "*") && isToken(tokens[index - 1], ".")),
  );
  const relations = relationsIn(side, tokens);
  const used = relations.flatMap(({ table }) =>
    (table ? fieldsOf(side.schema, table) : [])
      .filter((field) => takesAll || names.has(sqlNameOf(field)))
      .map((field) => ({ id: side.column(table as Table, field.name), name: sqlNameOf(field) })),
  );
  return {
    relations: idsOf(relations),
    columns: used.map(({ id }) => id),
    groups: tokens.some((token) => isToken(token, "group")),
    definition: [...idsOf(relations), ...used.map(({ id, name }) => `${id}=${name}`).sort()].join(),
  };
}
