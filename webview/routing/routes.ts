// The worker routes the whole scene, in lanes. Until it answers, the few edges whose ends have
// moved are routed here, so that they follow a drag without delay.
import { useSyncExternalStore } from "react";
import { boundsOf, type Box } from "../geometry/box";
import { startWorker } from "../host";
import { type Scene, sceneOf, type Wire } from "../state/scene";
import { getState, memoizeLast, subscribe } from "../state/store";
import { CLEARANCE, directRoute, type End, type Ends, findRoute, type Route } from "./find-route";
import { Obstacles } from "./obstacles";
import type { RoutingJob } from "./route-all";

export interface Edge {
  readonly wire: Wire;
  readonly route: Route;
  readonly bounds: Box;
}

const MAX_ROUTED_AT_ONCE = 40;

let known = new Map<string, Edge>();
let answers = 0;
const listeners = new Set<() => void>();

function sameEnd(a: End, b: End): boolean {
  return a.y === b.y && a.left === b.left && a.right === b.right;
}

function sameEnds(a: Ends | undefined, b: Ends): boolean {
  return a === b || (a !== undefined && sameEnd(a.from, b.from) && sameEnd(a.to, b.to));
}

function edgeOf(wire: Wire, route: Route): Edge {
  return { wire, route, bounds: boundsOf(route.map(([x, y]) => ({ x, y }))) };
}

/** Each wire's edge in the last scene. Most wires of the next scene are the same objects. */
let byWire = new WeakMap<Wire, Edge>();

const latestEdges = memoizeLast((scene: Scene, answered: number): Edge[] => {
  const kept = (wire: Wire): Edge | undefined => {
    const last = known.get(wire.relation.id);
    if (!last || !sameEnds(last.wire, wire)) return undefined;
    const edge = last.wire === wire ? last : { ...last, wire };
    byWire.set(wire, edge);
    return edge;
  };
  const stale = scene.wires.filter((wire) => !byWire.has(wire) && !kept(wire));
  // Plain routes would cross everything for a moment, just as the diagram opens.
  if (stale.length > MAX_ROUTED_AT_ONCE && answered === 0) return [];
  const isFew = stale.length > 0 && stale.length <= MAX_ROUTED_AT_ONCE;
  const obstacles = isFew && new Obstacles(scene.shapes.values(), CLEARANCE);
  for (const wire of stale) {
    const edge = edgeOf(wire, obstacles ? findRoute(wire, obstacles) : directRoute(wire));
    known.set(wire.relation.id, edge);
    byWire.set(wire, edge);
  }
  return scene.wires.map((wire) => byWire.get(wire) as Edge);
});

export function currentEdges(): readonly Edge[] {
  return latestEdges(sceneOf(getState()), answers);
}

function subscribeToEdges(listener: () => void): () => void {
  const stop = subscribe(listener);
  listeners.add(listener);
  return () => {
    stop();
    listeners.delete(listener);
  };
}

export function useEdges(): readonly Edge[] {
  return useSyncExternalStore(subscribeToEdges, currentEdges);
}

function accept(scene: Scene, routes: readonly Route[]): void {
  const previous = known;
  known = new Map();
  byWire = new WeakMap();
  scene.wires.forEach((wire, index) => {
    const route = routes[index] ?? directRoute(wire);
    const last = previous.get(wire.relation.id);
    const same = last?.wire === wire && String(last.route) === String(route);
    known.set(wire.relation.id, same ? last : edgeOf(wire, route));
  });
  if (scene.wires.length > 0 || answers > 0) answers++;
  for (const listener of listeners) listener();
}

/** Most edits of the text move nothing, and leave every route as it is. */
function sameGeometry(a: Scene, b: Scene): boolean {
  if (a.shapes.size !== b.shapes.size || a.wires.length !== b.wires.length) return false;
  for (const [id, { x, y, width, height }] of a.shapes) {
    const other = b.shapes.get(id);
    if (other?.x !== x || other.y !== y || other.width !== width || other.height !== height) {
      return false;
    }
  }
  return b.wires.every((wire, index) => {
    const other = a.wires[index];
    return other?.relation.id === wire.relation.id && sameEnds(other, wire);
  });
}

export async function startRouting(): Promise<void> {
  const worker = await startWorker("geometry-worker");
  let asked: Scene | undefined;
  let busy = false;
  const ask = (): void => {
    const scene = sceneOf(getState());
    if (busy || scene === asked || getState().dragging) return;
    busy = !asked || !sameGeometry(asked, scene);
    asked = scene;
    if (!busy) return;
    const job: RoutingJob = {
      boxes: [...scene.shapes.values()].map(({ x, y, width, height }) => ({ x, y, width, height })),
      wires: scene.wires.map(({ from, to }) => ({ from, to })),
    };
    worker.postMessage(job);
  };
  worker.onmessage = (event: MessageEvent<Route[]>) => {
    busy = false;
    if (asked) accept(asked, event.data);
    ask();
  };
  subscribe(ask);
  ask();
}
