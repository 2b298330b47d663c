import type { Cards } from "../layout/place-new-cards";
import type { Address, Card, CardEdge, CardId, Row } from "../protocol";
import { NOTHING, memoizeLast, type RowKey, type Selection, type State } from "./store";

/** What is selected, where that is one thing. */
export interface Selected {
  readonly card: Card;
  readonly row?: Row;
  readonly relation?: CardEdge;
}

export function isRow(row: Row, key: RowKey | undefined): boolean {
  return row.kind === key?.kind && row.name === key.name;
}

const latestSubject = memoizeLast((cards: Cards, selection: Selection): Selected | undefined => {
  const [id, second] = selection.cards;
  const card = id === undefined ? undefined : cards.get(id);
  if (!card || second !== undefined || selection.group !== undefined) return undefined;
  return {
    card,
    row: card.rows.find((row) => isRow(row, selection.row)),
    relation: card.relations.find((relation) => relation.id === selection.relation),
  };
});

export function subjectOf({ cards, selection }: State): Selected | undefined {
  return latestSubject(cards, selection);
}

export function cardAddress({ kind, name }: Card): Address {
  return { kind: kind === "enum" || kind === "domain" ? "type" : "model", name };
}

/** The declaration to show in the text or the inspector. A choice has only its enum's. */
export function addressOf({ card, row, relation }: Selected): Address {
  if (relation?.address) return relation.address;
  if (!row || row.kind === "choice" || row.kind === "note" || row.kind === "inherited") {
    return cardAddress(card);
  }
  return { kind: row.kind, model: card.name, name: row.name };
}

/** Whether the user wrote it: it is not derived by a trait, inherited or already removed. */
export function isWritten(part: Card | Row): boolean {
  if (part.kind === "note" || part.kind === "inherited") return false;
  return part.derivedFrom === undefined && part.change?.kind !== "removed";
}

export interface Spotlight {
  readonly relations: ReadonlySet<string>;
  /** For each card at an end of those relations, its columns there, joined by newlines. */
  readonly fields: ReadonlyMap<CardId, string>;
}

const latestSpotlight = memoizeLast((cards: Cards, selection: Selection): Spotlight => {
  const chosen = new Set(selection.group === undefined ? selection.cards : []);
  const touches = (card: CardId, names: readonly string[]): boolean =>
    chosen.has(card) && (!selection.row || names.includes(selection.row.name));
  const relations = new Set<string>();
  const fields = new Map<CardId, string>();
  for (const card of chosen.size > 0 ? cards.values() : []) {
    for (const { id, from, fromFields, to, toFields } of card.relations) {
      const lit = selection.relation
        ? id === selection.relation
        : touches(from, fromFields) || touches(to, toFields);
      if (!lit) continue;
      relations.add(id);
      fields.set(from, [fields.get(from), ...fromFields].join("\n"));
      fields.set(to, [fields.get(to), ...toFields].join("\n"));
    }
  }
  return { relations, fields };
});

/** The relations of the selection, which are highlighted. */
export function spotlightOf({ cards, selection }: State): Spotlight {
  return latestSpotlight(cards, selection);
}

/** A key that survives a rename, so that the inspector keeps its inputs and their focus. */
export function selectionKey({ key, cards, row, relation }: Selection): string {
  return key ?? JSON.stringify([cards[0], row?.kind, row?.name, relation]);
}

/** The selection after a patch: it follows renames, and drops what is gone. */
export function carrySelection(
  selection: Selection,
  before: Cards,
  after: Cards,
  renames: ReadonlyMap<CardId, CardId>,
): Selection {
  const newIds = new Map([...renames].map(([now, former]) => [former, now]));
  const ids = selection.cards.map((id) => newIds.get(id) ?? id).filter((id) => after.has(id));
  if (ids.length === 0) return NOTHING;
  const rows = after.get(ids[0] ?? "")?.rows ?? [];
  const rowStays = !selection.row || rows.some((row) => isRow(row, selection.row));
  if (rowStays && String(ids) === String(selection.cards)) return selection;
  const old = before.get(selection.cards[0] ?? "")?.rows ?? [];
  const index = old.findIndex((row) => isRow(row, selection.row));
  const row = rowStays ? selection.row : (rows[index] ?? rows.at(-1));
  const isRenamed = rowStays || !old.some((one) => isRow(one, row));
  return { ...selection, cards: ids, row, key: isRenamed ? selectionKey(selection) : undefined };
}
