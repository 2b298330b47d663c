import type { Box, Size } from "../geometry/box";
import { anchorOf, faceOf } from "../geometry/card-size";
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
  const links = [...cards.values()].flatMap((card) =>
    card.relations.flatMap(({ from, to, fromFields, toFields }) => {
      const target = cards.get(to);
      if (!target || target === card) return [];
      const fromY = anchorOf(faceOf(card, "all"), fromFields);
      return [{ from, to, fromY, toY: anchorOf(faceOf(target, "all"), toFields) }];
    }),
  );
  return { vertices, links };
}

export function linksAmong(members: readonly { id: CardId }[], links: readonly Link[]): Link[] {
  const ids = new Set(members.map(({ id }) => id));
  return links.filter(({ from, to }) => ids.has(from) && ids.has(to));
}
