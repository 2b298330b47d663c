// The edit that linking two cards or rows makes, by dragging or by keyboard.
import type { Card, ModelEdit, Row } from "../protocol";
import { isWritten } from "../state/selection";

export interface LinkEnd {
  readonly card: Card;
  readonly row?: Row;
}

export interface Link {
  readonly edit: ModelEdit;
  readonly hint: string;
}

/** Whether a foreign key may point at this column alone. */
export function isKey(card: Card, row: Row | undefined): boolean {
  if (row?.kind !== "field") return false;
  const isOnlyPrimary = row.primary && card.rows.filter(({ primary }) => primary).length === 1;
  return Boolean(row.unique || isOnlyPrimary);
}

export function isTable(card: Card): boolean {
  return card.kind === "table" && card.change?.kind !== "removed";
}

function family(type: string): string {
  if (/serial|^(small|big)?int(eger)?$/.test(type)) return "integer";
  return /char|^text$/.test(type) ? "text" : type;
}

export function reference(child: LinkEnd, parent: LinkEnd): Link | undefined {
  if (!isWritten(child.card) || (child.row && !isWritten(child.row))) return undefined;
  const target = parent.card.name + (parent.row ? `.${parent.row.name}` : "");
  return {
    edit: {
      kind: "add-foreign-key",
      model: child.card.name,
      field: child.row?.name,
      target: parent.card.name,
      targetField: parent.row?.name,
    },
    hint: child.row
      ? `${child.card.name}.${child.row.name} references ${target}`
      : `New column in ${child.card.name} that references ${target}`,
  };
}

/**
 * A column dragged to a key references it. A key dragged to a table gets a new column there that
 * references it, unless it lands on a column that could do so itself.
 */
export function linkBetween(from: LinkEnd, to: LinkEnd): Link | undefined {
  if (!isTable(from.card) || !isTable(to.card) || (from.row && from.row === to.row)) return;
  if (from.row && from.row.kind !== "field") return undefined;
  const aimsAtKey = isKey(to.card, to.row);
  const key = aimsAtKey ? to : { card: to.card };
  if (!isKey(from.card, from.row)) return reference(from, key);
  const sameFamily = family(to.row?.detail ?? "") === family(from.row?.detail ?? "");
  // A serial key numbers itself, so it is never the one that refers.
  if (aimsAtKey && sameFamily && !from.row?.detail.includes("serial")) return reference(from, to);
  const takesIt = to.row?.kind === "field" && !to.row.primary && !to.row.foreign && sameFamily;
  return reference(takesIt ? to : { card: to.card }, from);
}

export function manyToMany(from: Card, to: Card): Link {
  return {
    edit: {
      kind: "add-trait",
      model: from.name,
      trait: "many-to-many",
      options: { with: `:${to.name}` },
    },
    hint: `Many to many: a join table for ${from.name} and ${to.name}`,
  };
}
