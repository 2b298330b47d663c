import { type Box, overlaps } from "../geometry/box";
import { faceOf } from "../geometry/card-size";
import { GAP } from "../geometry/free-place";
import type { Cards, Spots } from "./place-new-cards";

/** Moves overlapping cards down until none overlap. If none did, it returns `spots` itself. */
export function separate(cards: Cards, spots: Spots): Spots {
  const placed = [...cards.values()].flatMap((card) => {
    const spot = spots.get(card.id);
    return spot ? [{ card, spot }] : [];
  });
  const taken: Box[] = [];
  const moves = placed
    .sort((a, b) => a.spot.y - b.spot.y)
    .flatMap(({ card, spot }) => {
      const { width, height } = faceOf(card, "all");
      const box = { x: spot.x, y: spot.y, width, height };
      const inTheWay = (): Box | undefined => taken.find((other) => overlaps(other, box));
      for (let other = inTheWay(); other; other = inTheWay()) {
        box.y = other.y + other.height + GAP.height / 2;
      }
      taken.push(box);
      return box.y === spot.y ? [] : [[card.id, { ...spot, y: box.y }] as const];
    });
  return moves.length === 0 ? spots : new Map([...spots, ...moves]);
}
