import { type Point, snap } from "../geometry/box";
import { type Detail, faceOf } from "../geometry/card-size";
import { GAP } from "../geometry/free-place";
import type { Card, CardId } from "../protocol";

const COLUMN_GAP = GAP.width + 40;

/** A card, with what it refers to on its left and what refers to it on its right. */
export function focusPlaces(
  center: Card,
  cards: ReadonlyMap<CardId, Card>,
  detail: Detail,
): Map<CardId, Point> {
  const face = faceOf(center, detail);
  const places = new Map<CardId, Point>([[center.id, { x: 0, y: snap(-face.height / 2) }]]);

  const stack = (candidates: readonly Card[], direction: 1 | -1): void => {
    const side = [...new Set(candidates)].filter(({ id }) => !places.has(id));
    const perColumn = Math.max(4, Math.ceil(Math.sqrt(side.length)));
    let edge = direction === 1 ? face.width + COLUMN_GAP : -COLUMN_GAP;
    for (let start = 0; start < side.length; start += perColumn) {
      const column = side
        .slice(start, start + perColumn)
        .map((card) => ({ id: card.id, ...faceOf(card, detail) }));
      let y = -column.reduce((sum, { height }) => sum + height + GAP.height, -GAP.height) / 2;
      for (const { id, width, height } of column) {
        places.set(id, { x: direction === 1 ? edge : edge - width, y: snap(y) });
        y += height + GAP.height;
      }
      edge += direction * (Math.max(...column.map(({ width }) => width)) + COLUMN_GAP);
    }
  };
  stack(
    center.relations.flatMap(({ to }) => cards.get(to) ?? []),
    -1,
  );
  stack(
    [...cards.values()].filter(({ relations }) => relations.some(({ to }) => to === center.id)),
    1,
  );
  return places;
}
