import { type Node, valueAt } from "../../edn/node";
import { readColumnType } from "../../models/definition";
import { itemsOf } from "../../models/source-map/written";
import type { ColumnType } from "../../schema/column-type";
import { toName } from "../../schema/names";
import { fieldOf } from "../../schema/table-parts";
import { knownFields, ownKeyword, type CompletionRequest } from "./request";

function typeOf(node: Node | undefined): ColumnType | undefined {
  return node && readColumnType(node, []);
}

/** The type of the field or domain around the cursor, where it is written out. */
export function ownType({ site: { declaration } }: CompletionRequest): ColumnType | undefined {
  const [, second, options] = itemsOf(declaration?.form);
  if (declaration?.of === "type") return typeOf(valueAt(options, "type"));
  return declaration?.of === "field" && second?.kind !== "map" ? typeOf(second) : undefined;
}

/** The type of a column as an expression names it, in a trigger also as `new.title`. */
export function columnType(request: CompletionRequest, keyword: string): ColumnType | undefined {
  const { site, schema } = request;
  const name = toName(keyword.replace(/^(new|old)\./, ""));
  const own = site.declaration?.of === "type" ? "value" : ownKeyword(site);
  const written = name === toName(own ?? "") ? ownType(request) : undefined;
  const table = schema.tables.get(toName(site.model?.key.name ?? ""));
  return (
    written ??
    typeOf(knownFields(request).find((field) => field.name === name)?.type) ??
    (table && fieldOf(schema, table, name)?.type)
  );
}
