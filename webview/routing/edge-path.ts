import type { CardEdge } from "../protocol";
import { lengthOf, type Route } from "./find-route";
import type { Pair } from "./obstacles";

const CORNER = 8;

function toward([x, y]: Pair, target: Pair, length: number): string {
  return `${x + Math.sign(target[0] - x) * length} ${y + Math.sign(target[1] - y) * length}`;
}

/** The SVG path of a route, with round corners. */
export function linePath(route: Route): string {
  return route
    .map((point, index) => {
      const [before, after] = [route[index - 1], route[index + 1]];
      if (!before || !after) return `${before ? "L" : "M"}${point[0]} ${point[1]}`;
      const radius = Math.min(CORNER, lengthOf(before, point) / 2, lengthOf(point, after) / 2);
      const [enter, leave] = [toward(point, before, radius), toward(point, after, radius)];
      return `L${enter}Q${point[0]} ${point[1]} ${leave}`;
    })
    .join("");
}

/**
 * The signs at both ends. A foreign key has crow's feet: next to the table, a fork for many or a
 * bar for one; behind that, a ring for optional or a second bar for required. The rest have an
 * arrowhead at what they depend on.
 */
export function endsPath(
  route: Route,
  relation: Pick<CardEdge, "kind" | "many" | "optional">,
): string {
  const start = signsAt(route[0], route[1]);
  const end = signsAt(route.at(-1), route.at(-2));
  if (relation.kind === "partition" || relation.kind === "inherits") return end.triangle;
  if (relation.kind !== "foreign-key") return end.arrow;
  return (
    (relation.many ? start.fork : start.bar) +
    start.ring +
    end.bar +
    (relation.optional ? end.ring : end.secondBar)
  );
}

type Sign = "fork" | "bar" | "secondBar" | "ring" | "arrow" | "triangle";

function signsAt([x, y]: Pair = [0, 0], next: Pair = [0, 0]): Record<Sign, string> {
  const out = (length: number): number => x + (next[0] < x ? -length : length);
  return {
    fork: `M${x} ${y - 6}L${out(11)} ${y}M${x} ${y + 6}L${out(11)} ${y}`,
    bar: `M${out(8)} ${y - 5}v10`,
    secondBar: `M${out(13)} ${y - 5}v10`,
    ring: `M${out(16) - 3.5} ${y}a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0`,
    arrow: `M${out(7)} ${y - 4}L${x} ${y}M${out(7)} ${y + 4}L${x} ${y}`,
    triangle: `M${x} ${y}L${out(11)} ${y - 6}v12z`,
  };
}

/** The middle of the longest segment: the place for a label. */
export function labelPoint(route: Route): Pair {
  let best: { length: number; point: Pair } = { length: -1, point: [0, 0] };
  route.forEach((a, index) => {
    const b = route[index + 1];
    if (b && lengthOf(a, b) > best.length) {
      best = { length: lengthOf(a, b), point: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2] };
    }
  });
  return best.point;
}
