// Where SQL that is written as text names a declaration. Only what is certain is found.
import { type SqlPath, sqlNameOf, sqlPathOf } from "../../../schema/names";
import type { Table } from "../../../schema/schema";
import { isToken, type SqlToken, sqlTokens } from "../../../schema/sql-tokens";
import type { Address } from "../../model-edit";
import type { ModelsFile, Reference } from "../../models-file";
import { tableNameOf } from "../../lookup";
import { fieldAt, modelOf, objectAt } from "../addresses";
import {
  type Column,
  columnInExpression,
  columnInStatement,
  columnInTriggerRow,
  hasColumn,
} from "./column-mentions";
import { isIdentifier, outlineOf, samePath, statementsIn } from "./query-outline";
import { isSequenceFunction, spanInFile, type SqlText, sqlTextsOf } from "./sql-texts";

/** `start` and `end` are offsets in the SQL. */
export interface Mention {
  readonly in: SqlText;
  readonly start: number;
  readonly end: number;
  /**
   * A `path` has its schema, a `name` never has, and `text` is a path in a string. An `item` is a
   * name that also names a column of its query's result.
   */
  readonly as: "path" | "name" | "text" | "item";
}

type Found = Omit<Mention, "in">;

export function sqlMentionsOf(file: ModelsFile, target: Address): Reference[] {
  return mentionsOf(file, target).map((mention) => {
    const span = spanInFile(file.document.text, mention.in.node, mention);
    return { ...span, target, owner: mention.in.owner };
  });
}

/** What SQL calls a field or a top-level object. Nothing else is named in the models' SQL. */
export function pathOf(file: ModelsFile, address: Address): SqlPath | undefined {
  if (address.kind === "field") {
    const field = fieldAt(file, address);
    return field && { name: sqlNameOf(field) };
  }
  const object = "model" in address ? undefined : objectAt(file.schema, address);
  return object && sqlPathOf(object);
}

export function mentionsOf(file: ModelsFile, target: Address): Mention[] {
  const path = pathOf(file, target);
  if (!path) return [];
  const hint = path.name.toLowerCase().replace(/["'].*/s, "");
  return sqlTextsOf(file).flatMap((text) => {
    if (!text.node.value.toLowerCase().includes(hint)) return [];
    const tokens = sqlTokens(text.node.value);
    return find(file, target, path, text, tokens).map((found) => ({ ...found, in: text }));
  });
}

function find(
  file: ModelsFile,
  target: Address,
  path: SqlPath,
  text: SqlText,
  tokens: SqlToken[],
): Found[] {
  if (text.role === "relation") {
    const isIt = target.kind === "sequence" && pathsIn(tokens, path, () => true).length > 0;
    return isIt ? [{ start: 0, end: text.node.value.length, as: "path" }] : [];
  }
  switch (target.kind) {
    case "field":
      return columns(
        file,
        { schema: file.schema, table: tableNameOf(file, target.model), name: path.name },
        text,
        tokens,
      );
    case "model":
      return tables(file, path, text, tokens);
    case "type":
      return pathsIn(tokens, path, (first, last) => isType(text, tokens, first, last));
    case "function":
      return pathsIn(
        tokens,
        path,
        (first, last) =>
          isToken(tokens[last + 1], "(") && !isToken(tokens[first - 1], "into", "::"),
      );
    case "sequence":
      return sequences(path, tokens);
    default:
      return [];
  }
}

function spanOf(tokens: readonly SqlToken[], first: number, last: number, as: Found["as"]): Found {
  return { start: tokens[first]?.start ?? 0, end: tokens[last]?.end ?? 0, as };
}

/** The places where `path` is written, of those that `fits` accepts. */
function pathsIn(
  tokens: readonly SqlToken[],
  path: SqlPath,
  fits: (first: number, last: number) => boolean,
): Found[] {
  return tokens.flatMap((token, last) => {
    if (!isIdentifier(token) || token.value !== path.name || isToken(tokens[last + 1], "."))
      return [];
    const first = isToken(tokens[last - 1], ".") ? last - 2 : last;
    const schema = first < last ? tokens[first]?.value : "public";
    return schema === (path.schema ?? "public") && fits(first, last)
      ? spanOf(tokens, first, last, "path")
      : [];
  });
}

function isType(text: SqlText, tokens: readonly SqlToken[], first: number, last: number): boolean {
  const [previous, next] = [tokens[first - 1], tokens[last + 1]];
  if (text.role === "signature") return !next || isToken(next, ",", "[", ")", "default", "=");
  const endsCast = isToken(previous, "as") && isToken(next, ")", "[");
  return (
    isToken(previous, "::") || (endsCast && isToken(tokens[openerOf(tokens, first) - 1], "cast"))
  );
}

function openerOf(tokens: readonly SqlToken[], at: number): number {
  let depth = 0;
  return tokens.slice(0, at).findLastIndex((token) => {
    if (isToken(token, ")")) depth++;
    return isToken(token, "(") && depth-- === 0;
  });
}

function rowTable(file: ModelsFile, { owner }: SqlText): Table | undefined {
  const model = owner.kind === "model" ? owner.name : modelOf(owner);
  return model === undefined ? undefined : file.schema.tables.get(tableNameOf(file, model));
}

function tables(file: ModelsFile, path: SqlPath, text: SqlText, all: SqlToken[]): Found[] {
  if (text.role === "signature")
    return pathsIn(all, path, (first, last) => isType(text, all, first, last));
  const qualifiers = (tokens: readonly SqlToken[]): Found[] =>
    tokens.flatMap((token, at) => {
      const qualifies =
        isIdentifier(token) && token.value === path.name && isToken(tokens[at + 1], ".");
      if (!qualifies || isToken(tokens[at + 3], ".", "(")) return [];
      return isToken(tokens[at - 1], ".")
        ? spanOf(tokens, at - 2, at, "path")
        : spanOf(tokens, at, at, "name");
    });
  if (text.role === "expression") {
    const table = rowTable(file, text);
    return table && samePath(sqlPathOf(table), path) ? qualifiers(all) : [];
  }
  return statementsIn(all).flatMap((tokens) => {
    const { sources } = outlineOf(tokens);
    const named = sources.filter((source) => (source.alias ?? source.path.name) === path.name);
    const qualifies =
      named.length > 0 && named.every((source) => !source.alias && samePath(source.path, path));
    const isFree = (found: Found): boolean =>
      !sources.some(({ first }) => tokens[first]?.start === found.start);
    return [
      ...sources.flatMap((source) =>
        samePath(source.path, path) ? spanOf(tokens, source.first, source.last, "path") : [],
      ),
      ...(qualifies ? qualifiers(tokens).filter(isFree) : []),
    ];
  });
}

function columns(file: ModelsFile, column: Column, text: SqlText, all: SqlToken[]): Found[] {
  const names = (places: readonly number[]): Found[] =>
    places.map((at) => spanOf(all, at, at, "name"));
  if (text.role === "signature") return [];
  if (text.role === "expression") {
    const table = rowTable(file, text);
    return table && hasColumn(column, table) ? names(columnInExpression(all, column, table)) : [];
  }

  const isFunction = text.role === "function";
  const routine = isFunction ? file.schema.functions.get(text.owner.name) : undefined;
  const begin = all.findIndex((token) => isToken(token, "begin"));
  const variables = routine
    ? [
        ...sqlTokens(routine.args ?? ""),
        ...sqlTokens(routine.returns ?? ""),
        ...all.slice(0, Math.max(begin, 0)),
      ]
    : [];
  const mayBeVariable = variables.some(({ value }) => value === column.name);
  const inStatements = statementsIn(all).flatMap((tokens) => {
    const outline = outlineOf(tokens);
    return columnInStatement(tokens, outline, column, mayBeVariable).map((at) =>
      spanOf(tokens, at, at, !isFunction && outline.plainItems.has(at) ? "item" : "name"),
    );
  });

  const triggered = [...file.schema.tables.values()].filter(({ triggers }) =>
    triggers.some(({ execute }) => execute === routine?.name),
  );
  const isOurRow = triggered.length > 0 && triggered.every((table) => hasColumn(column, table));
  return [...inStatements, ...(isOurRow ? names(columnInTriggerRow(all, column)) : [])];
}

function sequences(path: SqlPath, tokens: readonly SqlToken[]): Found[] {
  return tokens.flatMap((token, at) => {
    const isArgument = token.kind === "string" && isSequenceFunction(tokens[at - 2]?.value ?? "");
    const isIt = isArgument && pathsIn(sqlTokens(token.value), path, () => true).length > 0;
    return isIt ? spanOf(tokens, at, at, "text") : [];
  });
}
