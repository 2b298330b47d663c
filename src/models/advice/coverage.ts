// What a table's keys and indexes can be searched by.
import { printFlat } from "../../edn/print";
import type { Name } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import type { Index, IndexElement, Table } from "../../schema/schema";
import { primaryKeyOf } from "../../schema/table-parts";
import { keyword } from "../check/unknown-name";
import { printExpression } from "../codec/print-expression";

export interface Coverage {
  /** How a message names the key or index. */
  readonly label: string;
  readonly method: string;
  /** The name of each plain column. An expression has a text that equals no name. */
  readonly keys: readonly string[];
  readonly isUnique: boolean;
  /** A deferrable key is checked later, and `ON CONFLICT` cannot use it. */
  readonly isDeferrable?: boolean;
  readonly where?: string;
  readonly index?: Index;
}

function keyOfElement({ expression, order, nulls, opclass, collate }: IndexElement): string {
  const details = [order === "desc" && order, nulls, opclass, collate].filter(Boolean);
  if (expression.kind === "column" && details.length === 0) return expression.name;
  return [printFlat(printExpression(expression)), ...details].join(" ");
}

function ofKey(label: string, keys: readonly Name[]): Coverage {
  return { label, method: "btree", keys, isUnique: true };
}

/** Keys first, then indexes in their order. */
export const coverageOf = memoize((table: Table): readonly Coverage[] => {
  const primary = primaryKeyOf(table);
  const all = primary.length > 0 ? [ofKey("the primary key", primary)] : [];
  for (const { name, unique } of table.fields)
    if (unique) all.push(ofKey(`:unique on ${keyword(name)}`, [name]));
  for (const own of table.constraints)
    if (own.kind === "unique")
      all.push({ ...ofKey(keyword(own.name), own.fields), isDeferrable: Boolean(own.deferrable) });
  for (const index of table.indexes) {
    all.push({
      label: keyword(index.name),
      method: index.method,
      keys: index.elements.map(keyOfElement),
      isUnique: index.unique === true,
      where: index.where && printFlat(printExpression(index.where)),
      index,
    });
  }
  return all;
});
