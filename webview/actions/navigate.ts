import { fitView, showSelection, viewCenter } from "../canvas/viewport";
import { centerOf, distance, type Point } from "../geometry/box";
import type { Detail } from "../geometry/card-size";
import { post } from "../host";
import { focusPlaces } from "../layout/focus-places";
import type { CardId, Row } from "../protocol";
import { sceneOf } from "../state/scene";
import { addressOf, isRow, subjectOf } from "../state/selection";
import { getState, type Selection, setState } from "../state/store";

export function select(selection: Selection): void {
  setState({ selection });
}

/** Shows only a card and its neighbours. Without a card, the whole diagram is shown again. */
export function focusOn(id: CardId | undefined, fit = true): void {
  const { cards, detail } = getState();
  const card = id === undefined ? undefined : cards.get(id);
  setState({ focus: card && { card: card.id, spots: focusPlaces(card, cards, detail) } });
  if (fit || !card) fitView();
}

export function setDetail(detail: Detail): void {
  setState({ detail });
  const { focus } = getState();
  if (focus) focusOn(focus.card);
}

/** Selects a card or a row and brings it to the middle, lifting any filter that hides it. */
export function jumpTo(card: CardId, row?: Row): void {
  if (!sceneOf(getState()).shapes.has(card)) setState({ focus: undefined });
  if (row && !sceneOf(getState()).shapes.get(card)?.face.rows.includes(row)) setDetail("all");
  select({ cards: [card], row });
  showSelection("center");
}

export function revealInText(): void {
  const subject = subjectOf(getState());
  if (subject) post({ type: "reveal", address: addressOf(subject) });
}

/** Arrow keys: from row to row inside a card, and otherwise to the nearest card that way. */
export function walk(direction: Point): void {
  const state = getState();
  const { shapes } = sceneOf(state);
  const current = shapes.get(state.selection.cards[0] ?? "");
  if (current && state.selection.row && direction.x === 0) {
    const { rows } = current.face;
    const index = rows.findIndex((row) => isRow(row, state.selection.row)) + direction.y;
    select({ cards: [current.card.id], row: rows[Math.min(index, rows.length - 1)] });
    return showSelection();
  }
  const origin = current ? centerOf(current) : viewCenter();
  let best: { id: CardId; cost: number } | undefined;
  for (const shape of shapes.values()) {
    const { x, y } = centerOf(shape);
    const ahead = (x - origin.x) * direction.x + (y - origin.y) * direction.y;
    if (current && ahead <= 0) continue;
    const away = distance({ x, y }, origin);
    const cost = current ? away + 2 * (away - ahead) : away;
    if (!best || cost < best.cost) best = { id: shape.card.id, cost };
  }
  if (best) select({ cards: [best.id] });
  showSelection();
}

export function enterCard(): void {
  const [id = ""] = getState().selection.cards;
  const row = sceneOf(getState()).shapes.get(id)?.face.rows[0];
  if (row) select({ cards: [id], row });
}

/** Selects the next of the selected card's outgoing relations. */
export function nextRelation(): void {
  const subject = subjectOf(getState());
  if (!subject) return;
  const { relations, id } = subject.card;
  const index = relations.findIndex((relation) => relation === subject.relation);
  select({ cards: [id], relation: relations[(index + 1) % relations.length]?.id });
}

/** Escape: closes or deselects the innermost thing. */
export function stepOut(): void {
  const { selection, focus, status, toast } = getState();
  if (toast) setState({ toast: undefined });
  else if (selection.row || selection.relation) select({ cards: selection.cards });
  else if (focus) focusOn(undefined);
  else if (selection.cards.length > 0) select({ cards: [] });
  else if (status?.showing.kind !== "models") showModels();
}

export function showModels(): void {
  post({ type: "show-migration" });
}

export function toggleHistory(): void {
  const { showsHistory } = getState();
  setState({ showsHistory: !showsHistory });
  if (showsHistory) showModels();
}
