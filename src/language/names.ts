// Which declaration a place in the text names, and where else it is named.
import type { Span } from "../edn/node";
import { tableNameOf } from "../models/lookup";
import type { Address } from "../models/model-edit";
import type { Declaration, ModelsFile, Reference } from "../models/models-file";
import type { Rename } from "../schema/hints";
import type { Field, Table } from "../schema/schema";
import { fieldOf } from "../schema/table-parts";
import { covers } from "./ranges";

/** A name in the text, without its colon. */
export interface Mention extends Span {
  readonly address: Address;
}

export function sameAddress(left: Address, right: Address): boolean {
  return left.name === right.name && left.kind === right.kind && modelOf(left) === modelOf(right);
}

function modelOf(address: Address): string | undefined {
  return "model" in address ? address.model : undefined;
}

export function nameSpanOf({ nameNode }: Declaration): Span {
  return { start: nameNode.start + 1, end: nameNode.end };
}

/** A declaration with its name, which for a model stands before its form. */
export function extentOf({ nameNode, form }: Declaration): Span {
  return { start: Math.min(nameNode.start, form.start), end: Math.max(nameNode.end, form.end) };
}

export function mentionAt(file: ModelsFile, offset: number): Mention | undefined {
  const declaration = file.declarations.find(({ nameNode }) => covers(nameNode, offset));
  if (declaration) return { ...nameSpanOf(declaration), address: declaration.address };
  const place = file.document.text[offset] === ":" ? offset + 1 : offset;
  const reference = file.references.find((candidate) => covers(candidate, place));
  return reference && { start: reference.start, end: reference.end, address: reference.target };
}

export function declarationOf(file: ModelsFile, address: Address): Declaration | undefined {
  return file.declarations.find((declaration) => sameAddress(declaration.address, address));
}

export function referencesTo(file: ModelsFile, address: Address): Reference[] {
  return file.references.filter(({ target }) => sameAddress(target, address));
}

/** The declarations around an offset, the innermost last. */
export function declarationsAround(file: ModelsFile, offset: number): Declaration[] {
  return file.declarations
    .filter(({ nameNode, form }) => {
      return Math.min(nameNode.start, form.start) <= offset && offset <= form.end;
    })
    .sort((left, right) => left.nameNode.start - right.nameNode.start);
}

export function addressOfRename(rename: Rename): Address {
  if ("table" in rename) return { kind: rename.kind, model: rename.table, name: rename.to };
  const kind = rename.kind === "table" || rename.kind === "view" ? "model" : rename.kind;
  return { kind, name: rename.to };
}

/** The column of a field, which for a model with `:extends` is in its parent's table. */
export function fieldAt(
  file: ModelsFile,
  address: Address,
): { readonly table: Table; readonly field: Field } | undefined {
  if (address.kind !== "field") return undefined;
  const table = file.schema.tables.get(tableNameOf(file, address.model));
  const field = table && fieldOf(file.schema, table, address.name);
  return field && { table, field };
}
