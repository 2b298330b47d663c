import { settleGesture } from "../actions/gesture";
import { offerToSeparate, placeUnplaced } from "../actions/arrange";
import { layoutLoaded, saveLayoutIfKept, takeLanding } from "../actions/layout";
import { focusOn, select } from "../actions/navigate";
import { fitView, showSelection } from "../canvas/viewport";
import { makeRoom } from "../layout/make-room";
import { appeared, carrySpots, inheritSpots, renamesBetween } from "../layout/place-new-cards";
import type { HostMessage, Layout } from "../protocol";
import { carrySelection } from "./selection";
import { canEdit, getState, setState } from "./store";

function applyPatch({ changed, removed, status }: Extract<HostMessage, { type: "patch" }>): void {
  const before = getState();
  if (before.status && changed.length + removed.length === 0) return setState({ status });
  const cards = new Map(before.cards);
  for (const id of removed) cards.delete(id);
  for (const card of changed) cards.set(card.id, card);

  const isEdit = before.status?.showing.kind === "models" && status.showing.kind === "models";
  const renames = renamesBetween(before.cards, cards);
  let selection = carrySelection(before.selection, before.cards, cards, renames);
  let spots = isEdit ? carrySpots(before.cards, cards, before.spots) : before.spots;
  const crowded = spots;
  if (isEdit) spots = makeRoom(before.cards, cards, spots);
  const hasMoved = spots !== crowded;
  const arrivals = isEdit ? appeared(before.cards, cards) : [];
  const landing = arrivals[0] && takeLanding();
  if (arrivals[0] && landing) {
    spots = new Map(spots).set(arrivals[0].id, landing);
    selection = { cards: [arrivals[0].id] };
  }
  setState({ cards, spots: inheritSpots(cards, spots), status, selection });
  placeUnplaced(isEdit);

  if (!canEdit(getState()) && before.draft) setState({ draft: undefined });
  if (before.focus) {
    const { card } = before.focus;
    focusOn([...renames].find(([, former]) => former === card)?.[0] ?? card, false);
  }
  if (!before.status) {
    fitView(false);
    offerToSeparate();
  } else if (arrivals.length > 0 || hasMoved) saveLayoutIfKept();
}

function applyLayout({ places, groups }: Layout): void {
  const { cards, spots } = getState();
  const saved = new Map([...spots, ...places.map(({ id, ...spot }) => [id, spot] as const)]);
  layoutLoaded(places.length > 0);
  setState({ spots: inheritSpots(cards, saved), groups, layoutProblem: undefined });
}

export function receive(message: HostMessage): void {
  switch (message.type) {
    case "patch":
      return applyPatch(message);
    case "layout":
      return applyLayout(message.layout);
    case "layout-problem":
      return setState({ layoutProblem: message.problem });
    case "types":
      return setState({ types: message.types });
    case "form":
      return setState({ form: message.form });
    case "outcome":
      return settleGesture(message);
    case "cursor": {
      const { card, address } = message;
      if (!getState().cards.has(card)) return;
      const row = "model" in address ? { kind: address.kind, name: address.name } : undefined;
      select({ cards: [card], row });
      return showSelection();
    }
  }
}
