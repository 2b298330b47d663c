// Changes to the layout, with their own undo, since they are no edits of the models' text.
import ELK from "elkjs/lib/elk-api";
import { fitView, viewAspect } from "../canvas/viewport";
import { type Point, snap } from "../geometry/box";
import { faceOf } from "../geometry/card-size";
import { post, startWorker } from "../host";
import { arrange } from "../layout/arrange";
import { placeNewCards, type Spot, type Spots } from "../layout/place-new-cards";
import type { CardId, Group } from "../protocol";
import { canArrange, getState, setState, type State } from "../state/store";
import { complain } from "./gesture";

interface Snapshot {
  readonly spots: Spots;
  readonly groups: readonly Group[];
  /** The text at the time. While it is the same, this change is the latest thing to undo. */
  readonly revision: string | undefined;
}

const MAX_UNDO = 100;
const stacks: Record<"undo" | "redo", Snapshot[]> = { undo: [], redo: [] };
/** Merely looking at a diagram writes no file. Once there is one, it follows the text. */
let isKept = false;
let landing: Point | undefined;

export function layoutLoaded(exists: boolean): void {
  isKept = exists;
}

export function saveLayout(): void {
  const state = getState();
  if (!canArrange(state) || state.layoutProblem !== undefined) return;
  isKept = true;
  const places = [...state.spots].map(([id, spot]) => ({ id, ...spot }));
  post({ type: "save-layout", layout: { places, groups: [...state.groups] } });
}

export function saveLayoutIfKept(): void {
  if (isKept) saveLayout();
}

/** Says where the card that a gesture is about to bring should stand. */
export function setLanding(place: Point | undefined): void {
  landing = place;
}

export function takeLanding(): Point | undefined {
  const place = landing;
  landing = undefined;
  return place;
}

function snapshot({ spots, groups, status }: State): Snapshot {
  return { spots, groups, revision: status?.revision };
}

/** Records the step from `before` to now for undo, and saves it. */
export function commitLayout(before: State): void {
  const { spots, groups } = getState();
  if (spots === before.spots && groups === before.groups) return;
  stacks.undo = [...stacks.undo.slice(-MAX_UNDO), snapshot(before)];
  stacks.redo = [];
  saveLayout();
}

export function changeLayout(change: Partial<Pick<State, "spots" | "groups">>): void {
  const before = getState();
  setState(change);
  commitLayout(before);
}

export function canStep(way: "undo" | "redo"): boolean {
  return stacks[way].length > 0;
}

/** Whether the undo or redo key is about the layout just now, and not about the text. */
export function isLayoutNext(way: "undo" | "redo"): boolean {
  return canStep(way) && stacks[way].at(-1)?.revision === getState().status?.revision;
}

export function stepLayout(way: "undo" | "redo"): void {
  const state = getState();
  const target = stacks[way].pop();
  if (!target) return;
  stacks[way === "undo" ? "redo" : "undo"].push(snapshot(state));
  const spots = new Map([...state.spots, ...target.spots]);
  setState({ spots, groups: target.groups, toast: undefined });
  saveLayout();
  if ([...spots].filter(([id, spot]) => state.spots.get(id) !== spot).length > spots.size / 2) {
    fitView();
  }
}

/** Moves cards without saving. While focused, only the places of the focus change. */
export function moveCards(places: Iterable<readonly [CardId, Point]>): void {
  const { focus, spots } = getState();
  const next = new Map<CardId, Spot>(focus?.spots ?? spots);
  for (const [id, { x, y }] of places) next.set(id, { ...next.get(id), x: snap(x), y: snap(y) });
  setState(focus ? { focus: { ...focus, spots: next } } : { spots: next });
}

export function shiftCards(ids: readonly CardId[], by: Point, from: State = getState()): void {
  const spots = from.focus?.spots ?? from.spots;
  moveCards(
    ids.flatMap((id) => {
      const spot = spots.get(id);
      return spot ? [[id, { x: spot.x + by.x, y: spot.y + by.y }] as const] : [];
    }),
  );
}

async function automaticSpots({ cards, spots, detail }: State): Promise<Spots> {
  const vertices = [...cards.values()].map((card) => {
    const { width, height } = faceOf(card, detail);
    return { id: card.id, width, height, group: spots.get(card.id)?.group };
  });
  const links = [...cards.values()].flatMap((card) => card.relations);
  const worker = await startWorker("elk-worker");
  try {
    const elk = new ELK({ workerFactory: () => worker, algorithms: ["layered"] });
    const places = await arrange(vertices, links, viewAspect(), (graph) => elk.layout(graph));
    return new Map([...places].map(([id, place]) => [id, { ...spots.get(id), ...place }]));
  } finally {
    worker.terminate();
  }
}

export async function arrangeAll(occasion: "first" | "asked"): Promise<void> {
  setState({ arranging: true, focus: undefined });
  // Always at full size, so that no level of detail makes cards overlap.
  const placed = await automaticSpots({ ...getState(), detail: "all" }).catch((error: unknown) => {
    complain(`The automatic layout failed: ${String(error)}`);
    return getState().spots;
  });
  const before = getState();
  setState({ spots: placeNewCards(before.cards, placed), arranging: false });
  fitView(occasion === "asked");
  if (occasion === "first") return;
  commitLayout(before);
  const action = { label: "Undo", run: () => stepLayout("undo") };
  setState({ toast: { text: "Arranged automatically.", action } });
}
