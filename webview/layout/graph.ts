import type { Box, Size } from "../geometry/box";
import { anchorsOf, shiftsOf } from "../geometry/anchors";
import { faceOf } from "../geometry/card-size";
import type { CardId } from "../protocol";
import type { Cards, Spots } from "./place-new-cards";

export interface Vertex extends Size {
  readonly id: CardId;
  readonly group?: string;
}

export interface Placed extends Box {
  readonly id: CardId;
}

/** `from` refers to `to`. The heights are from each card's top to where the edge meets it. */
export interface Link {
  readonly from: CardId;
  readonly to: CardId;
  readonly fromY: number;
  readonly toY: number;
}

/** Cards at their full size, so that no level of detail makes them overlap. */
export function graphOf(cards: Cards, spots: Spots): { vertices: Vertex[]; links: Link[] } {
  const vertices = [...cards.values()].map((card) => {
    const { width, height } = faceOf(card, "all");
    return { id: card.id, width, height, group: spots.get(card.id)?.group };
  });
  const shifts = shiftsOf(cards);
  const links = [...cards.values()].flatMap((card) =>
    card.relations.flatMap((relation) => {
      const target = cards.get(relation.to);
      if (!target || target === card) return [];
      const [from, to] = [faceOf(card, "all"), faceOf(target, "all")];
      return [
        { from: card.id, to: target.id, ...anchorsOf(relation, from, to, shifts.get(relation)) },
      ];
    }),
  );
  return { vertices, links };
}

export function linksAmong(members: readonly { id: CardId }[], links: readonly Link[]): Link[] {
  const ids = new Set(members.map(({ id }) => id));
  return links.filter(({ from, to }) => ids.has(from) && ids.has(to));
}
