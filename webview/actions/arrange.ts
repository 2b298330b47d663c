import { fitView, viewAspect, viewCenter } from "../canvas/viewport";
import { boundsOf } from "../geometry/box";
import { GAP } from "../geometry/free-place";
import { automaticSpots } from "../layout/automatic";
import {
  boxesOf,
  type Cards,
  placeNewCards,
  type Spots,
  unplacedOf,
} from "../layout/place-new-cards";
import { separate } from "../layout/separate";
import { canArrange, getState, setState } from "../state/store";
import { complain } from "./gesture";
import { changeLayout, commitLayout, stepLayout } from "./layout";

/** More new cards than this are laid out together, and not one by one. */
const MANY_CARDS = 12;

async function arranged(cards: Cards): Promise<Spots> {
  setState({ arranging: true });
  try {
    return await automaticSpots(cards, getState().spots, viewAspect());
  } catch (error) {
    complain(`The automatic layout failed: ${String(error)}`);
    return new Map();
  }
}

export async function arrangeAll(): Promise<void> {
  const placed = await arranged(getState().cards);
  const before = getState();
  const spots = placeNewCards(before.cards, new Map([...before.spots, ...placed]));
  setState({ spots, arranging: false, focus: undefined });
  if (placed.size === 0) return;
  fitView();
  commitLayout(before);
  const action = { label: "Undo", run: () => stepLayout("undo") };
  setState({ toast: { text: "Arranged automatically.", action } });
}

async function arrangeBelowTheRest(added: Cards): Promise<void> {
  const placed = await arranged(added);
  const { cards, spots } = getState();
  const taken = boxesOf(cards, spots);
  const [rest, block] = [boundsOf(taken), boundsOf(placed.values())];
  const top = taken.length === 0 ? 0 : rest.y + rest.height + 3 * GAP.height;
  const moved = [...placed].map(
    ([id, { x, y }]) => [id, { x: x - block.x + rest.x, y: y - block.y + top }] as const,
  );
  setState({ spots: placeNewCards(cards, new Map([...moved, ...spots])), arranging: false });
  if (taken.length === 0) fitView(false);
}

/** Cards may have grown while the diagram was closed. An overlap may be intended, so this asks. */
export function offerToSeparate(): void {
  const opened = getState();
  if (!canArrange(opened) || separate(opened.cards, opened.spots) === opened.spots) return;
  const run = (): void => {
    const { cards, spots } = getState();
    changeLayout({ spots: separate(cards, spots) });
    setState({ toast: undefined });
  };
  setState({ toast: { text: "Some tables overlap.", action: { label: "Move apart", run } } });
}

/** Places the cards that have no place yet, and moves no other. */
export function placeUnplaced(nearView: boolean): void {
  const { cards, spots, arranging } = getState();
  const unplaced = unplacedOf(cards, spots);
  if (arranging || unplaced.length === 0) return;
  const isFirst = unplaced.length === cards.size && (cards.size > 1 || !nearView);
  if (isFirst || unplaced.length > MANY_CARDS) {
    void arrangeBelowTheRest(new Map(unplaced.map((card) => [card.id, card])));
  } else setState({ spots: placeNewCards(cards, spots, nearView ? viewCenter() : undefined) });
}
