// What the diagram draws, as plain JSON. A card holds all that is drawn for one object, its
// outgoing relations included, so that a change to the text is a patch of a few cards.
import type { Address } from "../models/model-edit";
import type { MemberKind } from "../schema/kinds";
import type { Name } from "../schema/names";

/** `table:book` for a table or view, and `type:mood` for an enum or domain. */
export type CardId = string;

export interface ChangeMark {
  readonly kind: "added" | "changed" | "renamed" | "removed";
  readonly note: string;
}

interface Marked {
  /** The trait or shorthand that made it. */
  readonly derivedFrom?: string;
  readonly comment?: string;
  readonly change?: ChangeMark;
  readonly problem?: string;
}

export interface Row extends Marked {
  /** `inherited` is a field that belongs to a parent table, and `note` a line of plain text. */
  readonly kind: MemberKind | "choice" | "inherited" | "note";
  readonly name: string;
  /** A field's type, an index's columns and so on. */
  readonly detail: string;
  readonly default?: string;
  readonly primary?: boolean;
  readonly foreign?: boolean;
  readonly unique?: boolean;
  /** An index starts with this column. */
  readonly indexed?: boolean;
  readonly required?: boolean;
}

export interface CardEdge {
  readonly id: string;
  readonly kind: "foreign-key" | "type" | "partition" | "inherits" | "reads";
  readonly from: CardId;
  readonly fromFields: readonly Name[];
  readonly to: CardId;
  readonly toFields: readonly Name[];
  /** Several rows may refer to the same one. */
  readonly many?: boolean;
  /** A row may refer to none. */
  readonly optional?: boolean;
  /** The field or constraint that declares a foreign key. */
  readonly address?: Address;
  readonly description: string;
  readonly change?: ChangeMark;
}

export interface Card extends Marked {
  readonly id: CardId;
  readonly kind: "table" | "view" | "enum" | "domain";
  readonly name: Name;
  /** A word on what is special about it, such as `partitioned`. */
  readonly tag?: string;
  readonly rows: readonly Row[];
  readonly relations: readonly CardEdge[];
  /** The card's ids before and after renames. It takes the position that is saved under one. */
  readonly aliases?: readonly CardId[];
}

export function tableId(name: Name): CardId {
  return `table:${name}`;
}

export function typeId(name: Name): CardId {
  return `type:${name}`;
}

/** The card that shows a declaration, if any does. */
export function cardIdOf(address: Address): CardId | undefined {
  if ("model" in address) return tableId(address.model);
  if (address.kind === "model") return tableId(address.name);
  return address.kind === "type" ? typeId(address.name) : undefined;
}
