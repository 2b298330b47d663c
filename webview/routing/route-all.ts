import type { Box } from "../geometry/box";
import { CLEARANCE, type Ends, findRoute, type Route } from "./find-route";
import { spreadIntoLanes } from "./lanes";
import { Obstacles } from "./obstacles";

export interface RoutingJob {
  readonly boxes: readonly Box[];
  readonly wires: readonly Ends[];
}

/** A route for each wire, in their order. */
export function routeAll({ boxes, wires }: RoutingJob): Route[] {
  const obstacles = new Obstacles(boxes, CLEARANCE);
  return spreadIntoLanes(
    wires.map((ends) => findRoute(ends, obstacles)),
    boxes,
  );
}
