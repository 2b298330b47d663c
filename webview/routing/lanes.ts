// Routes are found one by one, so many would lie on top of each other. This moves each inner
// segment to a lane of its own. Edges to the same key may share one, which draws them as a tree.
import type { Box } from "../geometry/box";
import { type Route, STUB } from "./find-route";
import { type Axis, Obstacles, otherAxis, type Pair } from "./obstacles";

const LANE = 8;
const MARGIN = 7;
const OFFSETS = Array.from({ length: 21 }, (_, n) => (n % 2 ? -1 : 1) * Math.ceil(n / 2) * LANE);

interface Claim {
  readonly low: number;
  readonly high: number;
  readonly bundle: string;
}

class Lanes {
  private readonly claims = new Map<number, Claim[]>();

  private static key(axis: Axis, level: number): number {
    return Math.round(level / LANE) * 2 + axis;
  }

  claim(axis: Axis, level: number, claim: Claim): void {
    const claims = this.claims.get(Lanes.key(axis, level));
    if (claims) claims.push(claim);
    else this.claims.set(Lanes.key(axis, level), [claim]);
  }

  /** Sharing a lane with another bundle costs much. Sharing with the same bundle gains a bit. */
  cost(axis: Axis, level: number, { low, high, bundle }: Claim): number {
    let [rivals, friends] = [0, 0];
    for (const other of this.claims.get(Lanes.key(axis, level)) ?? []) {
      if (other.low > high + LANE || low - LANE > other.high) continue;
      if (other.bundle === bundle) friends = 1;
      else rivals++;
    }
    return rivals - friends / 2;
  }
}

function claimOf(a: Pair, b: Pair, axis: Axis, bundle: string): Claim {
  return { low: Math.min(a[axis], b[axis]), high: Math.max(a[axis], b[axis]), bundle };
}

function spreadRoute(route: Route, lanes: Lanes, obstacles: Obstacles): Route {
  const points = [...route];
  const bundle = String(route.at(-1));
  for (let index = 1; index < points.length - 2; index++) {
    const [before, a, b, after] = points.slice(index - 1, index + 3) as [Pair, Pair, Pair, Pair];
    const axis: Axis = a[0] === b[0] ? 1 : 0;
    const side = otherAxis(axis);
    const now = a[side];
    const claim = claimOf(a, b, axis, bundle);
    const keeps = (level: number, far: Pair, isEnd: boolean): boolean =>
      (level - far[side]) * Math.sign(now - far[side]) >= (isEnd ? STUB - 2 : 1) &&
      obstacles.isFree(side, far[axis], now, level);
    const fits = (level: number): boolean =>
      keeps(level, before, index === 1) &&
      keeps(level, after, index === points.length - 3) &&
      obstacles.isFree(axis, level, claim.low, claim.high);

    // A step between two cards looks best halfway; a detour stays close to what it goes around.
    const halfway = (before[side] + after[side]) / 2;
    const wanted = Math.round((fits(halfway) ? halfway : now) / LANE) * LANE;
    let best = { level: now, cost: Infinity };
    for (const offset of OFFSETS) {
      const cost = lanes.cost(axis, wanted + offset, claim);
      if (cost < best.cost && fits(wanted + offset)) best = { level: wanted + offset, cost };
      if (best.cost < 0) break;
    }
    lanes.claim(axis, best.level, claim);
    points[index] = axis === 1 ? [best.level, a[1]] : [a[0], best.level];
    points[index + 1] = axis === 1 ? [best.level, b[1]] : [b[0], best.level];
  }
  return points;
}

export function spreadIntoLanes(routes: readonly Route[], boxes: readonly Box[]): Route[] {
  const lanes = new Lanes();
  const obstacles = new Obstacles(boxes, MARGIN);
  // The first and last segments are tied to their rows, so the others make way for them.
  for (const route of routes) {
    for (const [a, b] of [route.slice(0, 2), route.slice(-2)]) {
      if (a && b) lanes.claim(0, a[1], claimOf(a, b, 0, String(route.at(-1))));
    }
  }
  return routes.map((route) => spreadRoute(route, lanes, obstacles));
}
