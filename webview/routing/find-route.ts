// A best-first search over straight moves. A move stops only where something can be gained: in
// line with the goal, at an obstacle, or at the corner of one. So it needs no grid, and its cost
// depends on the obstacles in the way rather than on the size of the diagram.
import { MinHeap } from "./min-heap";
import { type Axis, type Obstacles, otherAxis, type Pair } from "./obstacles";

/** Where an edge may meet a card: on either side, at the height of a row. */
export interface End {
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

export interface Ends {
  readonly from: End;
  readonly to: End;
}

/** The corners of an edge. Its segments take turns across and down, beginning and ending across. */
export type Route = readonly Pair[];

/** How far edges keep from cards. */
export const CLEARANCE = 16;
/** The straight piece at each end, which holds the crow's foot. */
export const STUB = 30;

const BEND_COST = 60;
/** Going up or down is cheaper beside the goal, so that edges to one key meet in a trunk. */
const TRUNK_RATE = 0.85;
const BURIED_COST = 2000;
/** Above 1, the search gives up the very shortest route for finding a good one much sooner. */
const HASTE = 1.4;
const MAX_STEPS = 1500;

interface Port {
  readonly edge: Pair;
  readonly tip: Pair;
  readonly cost: number;
}

interface Step {
  readonly point: Pair;
  readonly axis: Axis;
  readonly cost: number;
  readonly rank: number;
  readonly previous: Step | Port;
  readonly arrival?: Port;
}

function portsOf({ left, right, y }: End, obstacles: Obstacles): Port[] {
  const port = (x: number, tip: number, cost: number): Port => ({
    edge: [x, y],
    tip: [tip, y],
    cost: obstacles.isFree(0, y, tip, tip) ? cost : cost + BURIED_COST,
  });
  // A tie goes to the right, so that every self-reference is on the same side.
  return [port(right, right + STUB, 0), port(left, left - STUB, 1)];
}

export function lengthOf(a: Pair, b: Pair): number {
  return Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
}

function search(starts: Port[], goals: Port[], obstacles: Obstacles): Pair[] | undefined {
  const queue = new MinHeap<Step>();
  const seen = new Set<number>();
  const reach = (point: Pair, axis: Axis, cost: number, previous: Step | Port): void => {
    let rest = Infinity;
    for (const goal of goals) rest = Math.min(rest, lengthOf(point, goal.tip) + goal.cost);
    queue.push({ point, axis, cost, rank: cost + HASTE * rest, previous });
  };
  for (const start of starts) reach(start.tip, 0, start.cost, start);

  for (let step = queue.pop(); step && seen.size < MAX_STEPS; step = queue.pop()) {
    if (step.arrival) return [...trace(step), step.arrival.edge];
    const { point } = step;
    const key = (point[0] * 2 ** 25 + point[1]) * 2 + step.axis;
    if (seen.has(key)) continue;
    seen.add(key);
    const arrival = goals.find(({ tip }) => lengthOf(tip, point) === 0);
    if (arrival) queue.push({ ...step, arrival, rank: step.rank + step.axis * BEND_COST });

    const isAtGoal = goals.some(({ tip }) => tip[0] === point[0]);
    const blockers = [obstacles.blockers(point, 0), obstacles.blockers(point, 1)] as const;
    for (const axis of [0, 1] as const) {
      const low = blockers[axis][0]?.max[axis] ?? -Infinity;
      const high = blockers[axis][1]?.min[axis] ?? Infinity;
      const stops = [low, high, ...goals.map(({ tip }) => tip[axis])];
      for (const beside of blockers[otherAxis(axis)]) {
        if (beside) stops.push(beside.min[axis], beside.max[axis]);
      }
      for (const stop of stops) {
        if (stop < low || stop > high || stop === point[axis] || !Number.isFinite(stop)) continue;
        const length = Math.abs(stop - point[axis]) * (axis === 1 && isAtGoal ? TRUNK_RATE : 1);
        const cost = length + (axis === step.axis ? 0 : BEND_COST);
        reach(axis === 0 ? [stop, point[1]] : [point[0], stop], axis, step.cost + cost, step);
      }
    }
  }
  return undefined;
}

function trace(last: Step): Pair[] {
  const points: Pair[] = [];
  let step: Step | Port = last;
  for (; "previous" in step; step = step.previous) points.push(step.point);
  return [step.edge, ...points.reverse()];
}

function corners(points: readonly Pair[]): Route {
  const kept: Pair[] = [];
  for (const point of points) {
    const [before, last] = [kept.at(-2), kept.at(-1)];
    const inLine = (axis: Axis): boolean =>
      before?.[axis] === point[axis] && last?.[axis] === point[axis];
    if (inLine(0) || inLine(1)) kept.pop();
    kept.push(point);
  }
  return kept;
}

/** The plain route between the nearest sides, whatever is in its way. */
export function directRoute({ from, to }: Ends): Route {
  const apart = to.left - from.right >= STUB || from.left - to.right >= STUB;
  const rightward = to.left > from.right;
  const start = !apart || rightward ? from.right : from.left;
  const end = apart && rightward ? to.left : to.right;
  const turn = apart ? Math.round((start + end) / 2) : Math.max(start, end) + STUB;
  return corners([
    [start, from.y],
    [turn, from.y],
    [turn, to.y],
    [end, to.y],
  ]);
}

/** A route around the obstacles, which were made with `CLEARANCE` as their margin. */
export function findRoute(ends: Ends, obstacles: Obstacles): Route {
  const points = search(portsOf(ends.from, obstacles), portsOf(ends.to, obstacles), obstacles);
  return points ? corners(points) : directRoute(ends);
}
