import type { IndexElem } from "libpg-query";
import type { Expression } from "../../../schema/expression";
import type { Name, Named } from "../../../schema/names";
import type { Index, IndexElement } from "../../../schema/schema";
import { isGroup, splitAt, textOf, tokenTree } from "../../../schema/sql-names/nodes";
import { quoteName } from "../../../schema/sql-quote";
import type { IndexRow } from "../catalog/rows";
import { namesIn, parseStatement } from "../expressions/syntax";
import { type BuildContext, complete, toParameters } from "./context";
import { columnAt, type DbRelation } from "./names";

export function fieldNames(relation: DbRelation, numbers: readonly number[] = []): Name[] {
  return numbers.map((number) => columnAt(relation, number)?.named.name ?? "");
}

export function includedFields(
  relation: DbRelation,
  row: IndexRow | undefined,
): Name[] | undefined {
  const included = fieldNames(relation, row?.columns.slice(row.keyCount));
  return included.length > 0 ? included : undefined;
}

export function buildIndex(
  row: IndexRow,
  named: Named,
  relation: DbRelation,
  context: BuildContext,
): Index {
  const { columns } = relation;
  const elements = elementsOf(row, relation, context).map((element, index) => {
    const column = columns.get(element.name ?? "");
    const expression: Expression =
      column && !column.onlyInSql
        ? { kind: "column", name: column.named.name }
        : context.expression(row.keys?.[index] ?? quoteName(element.name ?? ""), { columns });
    return complete<IndexElement>({
      expression,
      order: element.ordering === "SORTBY_DESC" ? "desc" : undefined,
      nulls: NULLS[element.nulls_ordering ?? ""],
      opclass: opclassOf(element, row.definition ?? "", index),
      collate: namesIn(element.collation).at(-1),
    });
  });
  return complete<Index>({
    method: row.method,
    elements,
    unique: row.unique,
    where: row.where === undefined ? undefined : context.expression(row.where, { columns }),
    include: includedFields(relation, row),
    nullsNotDistinct: row.nullsNotDistinct,
    with: toParameters(row.options),
    concurrently: undefined,
    comment: row.comment,
    ...named,
  });
}

/** Most indexes are a list of columns and no more, which needs no parser. */
function elementsOf(row: IndexRow, relation: DbRelation, { parser }: BuildContext): IndexElem[] {
  const { definition = "", keyCount } = row;
  const names = row.columns.slice(0, keyCount).map((number) => columnAt(relation, number)?.name);
  const list = names.map((name) => quoteName(name ?? "")).join(", ");
  if (definition.endsWith(` USING ${row.method} (${list})`) && !row.keys)
    return names.map((name) => ({ name }));
  const node = parseStatement(parser, definition);
  const elements = node && "IndexStmt" in node ? node.IndexStmt.indexParams : undefined;
  return (elements ?? []).map((one) => ("IndexElem" in one ? one.IndexElem : {}));
}

const NULLS: Readonly<Record<string, IndexElement["nulls"]>> = {
  SORTBY_NULLS_FIRST: "first",
  SORTBY_NULLS_LAST: "last",
};

/** With its parameters, which are the last parentheses of the element. */
function opclassOf(
  { opclass, opclassopts }: IndexElem,
  definition: string,
  index: number,
): string | undefined {
  if (!opclass) return undefined;
  const name = namesIn(opclass).map(quoteName).join(".");
  if (!opclassopts) return name;
  const element = splitAt(tokenTree(definition).find(isGroup)?.items ?? [], ",")[index] ?? [];
  return `${name} ${textOf(definition, element.filter(isGroup).slice(-1))}`;
}
