// Which declaration is named at an offset, and where else it is named.
import type { Span } from "../edn/node";
import { tableNameOf } from "../models/lookup";
import type { Address } from "../models/model-edit";
import type { Declaration, ModelsFile } from "../models/models-file";
import type { Rename } from "../schema/hints";
import type { Field, Table } from "../schema/schema";
import { fieldOf } from "../schema/table-parts";
import { covers } from "./ranges";

/** A name in the text, without its colon. */
export interface NameSpan extends Span {
  readonly address: Address;
}

export function nameSpanOf({ nameNode }: Declaration): Span {
  return { start: nameNode.start + 1, end: nameNode.end };
}

export function mentionAt(file: ModelsFile, offset: number): NameSpan | undefined {
  const declaration = declarationsAround(file, offset).find(({ nameNode }) =>
    covers(nameNode, offset),
  );
  if (declaration) return { ...nameSpanOf(declaration), address: declaration.address };
  const index = file.document.text[offset] === ":" ? offset + 1 : offset;
  const [reference] = file.sourceMap.referencesIn({ start: index, end: index });
  return reference && { start: reference.start, end: reference.end, address: reference.target };
}

/** The innermost comes last. */
export function declarationsAround({ sourceMap }: ModelsFile, offset: number): Declaration[] {
  return sourceMap.declarationsIn({ start: offset, end: offset });
}

export function addressOfRename(rename: Rename): Address {
  if ("table" in rename) return { kind: rename.kind, model: rename.table, name: rename.to };
  const kind = rename.kind === "table" || rename.kind === "view" ? "model" : rename.kind;
  return { kind, name: rename.to };
}

/** The column of a field, which for a model with `:extends` is in its parent's table. */
export function columnAt(
  file: ModelsFile,
  address: Address,
): { readonly table: Table; readonly field: Field } | undefined {
  if (address.kind !== "field") return undefined;
  const table = file.schema.tables.get(tableNameOf(file, address.model));
  const field = table && fieldOf(file.schema, table, address.name);
  return field && { table, field };
}
