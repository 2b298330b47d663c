// Finds the tokens of SQL that certainly stand for one column.
import { type Name, sqlNameOf, sqlPathOf } from "../../../schema/names";
import type { Schema, Table } from "../../../schema/schema";
import { isNameToken, isToken, type SqlToken } from "../../../schema/sql-tokens";
import { ancestorsOf, fieldsOf } from "../../../schema/table-parts";
import {
  isAliasOfExpression,
  isIdentifier,
  type Outline,
  samePath,
  type Source,
} from "./query-outline";

export interface Column {
  readonly schema: Schema;
  readonly table: Name;
  /** Its name in SQL. */
  readonly name: string;
}

/** Whether a table has the column, as its own or from a parent. */
export function hasColumn({ schema, table: owner }: Column, table: Table | undefined): boolean {
  return !!table && [table, ...ancestorsOf(schema, table)].some(({ name }) => name === owner);
}

/** The places where the name stands as a column does, and not as a function, type or alias. */
function candidates(tokens: readonly SqlToken[], name: string): number[] {
  return tokens.flatMap((token, at) => {
    const [previous, next] = [tokens[at - 1], tokens[at + 1]];
    const isName = isToken(previous, ".") ? isNameToken(token) : isIdentifier(token);
    const isOther =
      isToken(next, "(", ".", "=>") ||
      next?.kind === "string" ||
      isToken(previous, "::", "as", "collate") ||
      (isToken(previous, ".") && isToken(tokens[at - 3], "::")) ||
      (isToken(previous, "(") && isToken(tokens[at - 2], "extract")) ||
      (isToken(token, "time") && isToken(next, "zone")) ||
      (isToken(token, "zone") && isToken(previous, "time")) ||
      // As in `interval '1' day`.
      previous?.kind === "string";
    return isName && token.value === name && !isOther ? at : [];
  });
}

function qualifierOf(tokens: readonly SqlToken[], at: number): string | undefined {
  return isToken(tokens[at - 1], ".") ? (tokens[at - 2]?.value ?? "") : undefined;
}

/** In an expression about a row of `table`. */
export function columnInExpression(
  tokens: readonly SqlToken[],
  column: Column,
  table: Table,
): number[] {
  const own = [undefined, "new", "old", sqlPathOf(table).name];
  return candidates(tokens, column.name).filter((at) => own.includes(qualifierOf(tokens, at)));
}

/** As `NEW.name` or `OLD.name`, in the function of a trigger. */
export function columnInTriggerRow(tokens: readonly SqlToken[], column: Column): number[] {
  return candidates(tokens, column.name).filter((at) =>
    /^(new|old)$/.test(qualifierOf(tokens, at) ?? ""),
  );
}

/** With `mayBeVariable`, only a name with its table or alias is certain. */
export function columnInStatement(
  tokens: readonly SqlToken[],
  outline: Outline,
  column: Column,
  mayBeVariable: boolean,
): number[] {
  const { sources } = outline;
  const tableOf = ({ path }: Source): Table | undefined =>
    [...column.schema.tables.values()].find((table) => samePath(sqlPathOf(table), path));
  const isOurs = (source: Source): boolean => hasColumn(column, tableOf(source));
  if (!sources.some(isOurs)) return [];

  const lacksName = (source: Source): boolean => {
    const table = tableOf(source);
    // In one scope a second column of the name would be an error, so an unknown source has none.
    if (!table) return outline.scopes === 1;
    return fieldsOf(column.schema, table).every((field) => sqlNameOf(field) !== column.name);
  };
  const isLoneOwner =
    !mayBeVariable &&
    (outline.scopes === 1 || !outline.hasOtherSources) &&
    sources.every((source) => isOurs(source) || lacksName(source));
  const isAlias = tokens.some(
    (token, at) => token.value === column.name && isItemAlias(tokens, at),
  );

  return candidates(tokens, column.name).filter((at) => {
    if (sources.some(({ first, last, alias }) => at >= first && at <= last + (alias ? 1 : 0))) {
      return false;
    }
    const qualifier = qualifierOf(tokens, at);
    if (qualifier === undefined) {
      return isLoneOwner && !isItemAlias(tokens, at) && !(isAlias && isSortKey(tokens, at));
    }
    const named = sources.filter(({ path, alias }) => (alias ?? path.name) === qualifier);
    return named.length > 0 && named.every(isOurs);
  });
}

function isItemAlias(tokens: readonly SqlToken[], at: number): boolean {
  if (isToken(tokens[at - 1], "as")) return true;
  const followsValue =
    isAliasOfExpression(tokens, at) ||
    (isIdentifier(tokens[at - 1]) && !isToken(tokens[at - 1], ...LEADS_COLUMN));
  return followsValue && isToken(tokens[at + 1], ",", "from");
}

/** Words that are not reserved, and that a column may follow. */
const LEADS_COLUMN = ["by", "set", "perform", "zone"];

/** A lone name in `ORDER BY` means an item of the select list, if one has that name. */
function isSortKey(tokens: readonly SqlToken[], at: number): boolean {
  const order = tokens.findLastIndex((token, index) => index < at && isToken(token, "order"));
  const isInside = tokens.slice(order, at).some((token) => isToken(token, "select", ")", "("));
  return order >= 0 && !isInside && isToken(tokens[at - 1], "by", ",");
}
