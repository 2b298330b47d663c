import { type Box, distance, inflate, overlaps, type Point, type Size, snap } from "./box";

/** The room between cards: more across, since that is where edges run. */
export const GAP: Size = { width: 100, height: 50 };

/** The corners at which a box of this size would stand beside one of the taken boxes. */
export function placesBeside(taken: readonly Box[], size: Size, gap: Size): Point[] {
  return taken.flatMap(({ x, y, width, height }) => [
    { x: x + width + gap.width, y },
    { x, y: y + height + gap.height },
    { x: x - size.width - gap.width, y },
    { x, y: y - size.height - gap.height },
  ]);
}

/** The cheapest of the candidates at which the box keeps its distance from all others. */
export function cheapestFree(
  candidates: readonly Point[],
  cost: (place: Point) => number,
  size: Size,
  taken: readonly Box[],
  gap: Size,
): Point {
  const ranked = candidates
    .map(({ x, y }) => ({ x: snap(x), y: snap(y) }))
    .map((place) => ({ place, cost: cost(place) }))
    .sort((a, b) => a.cost - b.cost);
  const free = ranked.find(({ place }) => {
    const { width, height } = size;
    const room = inflate({ ...place, width, height }, gap.width * 0.7, gap.height * 0.7);
    return !taken.some((box) => overlaps(box, room));
  });
  return free?.place ?? { x: 0, y: 0 };
}

/** The free place nearest to the wanted one. Nothing else moves. */
export function freePlace(wanted: Point, size: Size, taken: readonly Box[]): Point {
  const candidates = [wanted, ...placesBeside(taken, size, GAP)];
  return cheapestFree(candidates, (place) => distance(place, wanted), size, taken, GAP);
}
