import { boundsOf, type Box, overlaps, type Point } from "../geometry/box";
import { faceOf } from "../geometry/card-size";
import { freePlace, GAP } from "../geometry/free-place";
import type { Card, CardId } from "../protocol";

export interface Spot extends Point {
  readonly group?: string;
}

export type Cards = ReadonlyMap<CardId, Card>;
export type Spots = ReadonlyMap<CardId, Spot>;

function exists(card: Card | undefined): boolean {
  return card !== undefined && card.change?.kind !== "removed";
}

/** The cards that one edit of the text brought. */
export function appeared(before: Cards, after: Cards): Card[] {
  return [...after.values()].filter((card) => exists(card) && !exists(before.get(card.id)));
}

function contentOf(card: Card): string {
  const rows = card.rows.filter((row) => row.change?.kind !== "removed");
  return rows
    .map((row) => (row.kind === "field" || row.kind === "choice" ? row.name : ""))
    .join("");
}

/** Maps each new id to its old one: by a hint, or because a similar card replaced one that went. */
export function renamesBetween(before: Cards, after: Cards): Map<CardId, CardId> {
  const gone = new Set(appeared(after, before));
  const renames = new Map<CardId, CardId>();
  for (const card of gone.size > 0 ? appeared(before, after) : []) {
    const former =
      [...gone].find((old) => card.aliases?.includes(old.id) || old.aliases?.includes(card.id)) ??
      [...gone].find((old) => old.kind === card.kind && contentOf(old) === contentOf(card));
    if (!former) continue;
    renames.set(card.id, former.id);
    gone.delete(former);
  }
  return renames;
}

export function boxesOf(cards: Cards, spots: Spots): Box[] {
  return [...cards.values()].flatMap((card) => {
    const spot = spots.get(card.id);
    const { width, height } = faceOf(card, "all");
    return spot ? [{ x: spot.x, y: spot.y, width, height }] : [];
  });
}

/**
 * Updates positions after an edit of the text: a renamed card keeps its position, and a card that
 * comes back loses its old position if another card is there now.
 */
export function carrySpots(before: Cards, after: Cards, spots: Spots): Spots {
  const arrivals = appeared(before, after);
  if (arrivals.length === 0) return spots;
  const renames = renamesBetween(before, after);
  const next = new Map(spots);
  const staying = new Map([...after].filter(([id]) => before.has(id)));
  const taken = boxesOf(staying, spots);
  for (const card of arrivals) {
    const former = renames.get(card.id);
    const spot = spots.get(former ?? card.id);
    if (!spot) continue;
    if (former !== undefined) {
      next.set(card.id, spot).delete(former);
    } else if (!before.has(card.id)) {
      const box = { ...faceOf(card, "all"), ...spot };
      if (taken.some((other) => overlaps(other, box))) next.delete(card.id);
    }
  }
  return next;
}

export function unplacedOf(cards: Cards, spots: Spots): Card[] {
  return [...cards.values()].filter(({ id }) => !spots.has(id));
}

/** Gives a card that has no place the one that it had under another name. */
export function inheritSpots(cards: Cards, spots: Spots): Spots {
  const inherited = unplacedOf(cards, spots).flatMap(({ id, aliases = [] }) => {
    const spot = aliases.map((alias) => !cards.has(alias) && spots.get(alias)).find(Boolean);
    return spot ? [[id, spot] as const] : [];
  });
  return inherited.length === 0 ? spots : new Map([...spots, ...inherited]);
}

/** Finds a place for each card that has none: beside a relative, or else near `fallback`. */
export function placeNewCards(cards: Cards, spots: Spots, fallback?: Point): Spots {
  const unplaced = unplacedOf(cards, spots);
  if (unplaced.length === 0) return spots;
  const next = new Map(spots);
  const taken = boxesOf(cards, next);
  const whole = boundsOf(taken);
  const relations = [...cards.values()].flatMap((card) => card.relations);
  for (const card of unplaced) {
    const { width, height } = faceOf(card, "all");
    const parent = card.relations.map(({ to }) => next.get(to)).find(Boolean);
    const child = relations.find(({ from, to }) => to === card.id && next.has(from));
    const near = parent ?? (child && next.get(child.from));
    const wanted = near
      ? { x: near.x + (parent ? 1 : -1) * (width + GAP.width), y: near.y }
      : (fallback ?? { x: whole.x, y: whole.y + whole.height + GAP.height });
    const place = freePlace(wanted, { width, height }, taken);
    next.set(card.id, place);
    taken.push({ ...place, width, height });
  }
  return next;
}
