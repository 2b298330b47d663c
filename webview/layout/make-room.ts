import { type Box, inflate, overlaps } from "../geometry/box";
import { faceOf } from "../geometry/card-size";
import type { CardId } from "../protocol";
import type { Cards, Spots } from "./place-new-cards";

const ROOM = 20;

function boxOf(id: CardId, cards: Cards, spots: Spots): Box | undefined {
  const [card, spot] = [cards.get(id), spots.get(id)];
  return card && spot && { ...faceOf(card, "all"), x: spot.x, y: spot.y };
}

/** A card that has grown into another pushes it aside, just far enough, which may push others. */
export function makeRoom(before: Cards, after: Cards, spots: Spots): Spots {
  const pushing = [...after.values()]
    .filter((card) => {
      const old = before.get(card.id);
      if (!old || old === card) return false;
      const [was, is] = [faceOf(old, "all"), faceOf(card, "all")];
      return is.height > was.height || is.width > was.width;
    })
    .map(({ id }) => id);
  let next = spots;
  // The list grows during the loop. The limit ends a cycle of cards that push each other.
  for (let turn = 0; turn < pushing.length && turn < 4 * after.size; turn++) {
    const id = pushing[turn] ?? "";
    const [was, is] = [boxOf(id, before, spots), boxOf(id, after, next)];
    for (const other of was && is ? before.keys() : []) {
      const spot = next.get(other);
      const box = other === id ? undefined : boxOf(other, after, next);
      if (!was || !is || !spot || !box || !overlaps(inflate(is, ROOM / 2), box)) continue;
      const origin = spots.get(other) ?? spot;
      const isBelow = origin.y >= was.y + was.height;
      // What overlapped already is as the user left it.
      if (!isBelow && origin.x < was.x + was.width) continue;
      const moved = isBelow ? { y: is.y + is.height + ROOM } : { x: is.x + is.width + ROOM };
      next = new Map(next).set(other, { ...spot, ...moved });
      pushing.push(other);
    }
  }
  return next;
}
