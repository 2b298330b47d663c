// Changes to the layout, with their own undo, since they are no edits of the models' text.

import { fitView } from "../canvas/viewport";
import type { Point } from "../geometry/box";
import { post } from "../host";

import type { Spot, Spots } from "../layout/place-new-cards";
import type { CardId, Group } from "../protocol";
import { canArrange, getState, setState, type State } from "../state/store";

interface Snapshot {
  readonly spots: Spots;
  readonly groups: readonly Group[];
  /** The text's revision at the time. Until it changes, this is the latest thing to undo. */
  readonly revision: string | undefined;
}

const MAX_UNDO = 100;
const stacks: Record<"undo" | "redo", Snapshot[]> = { undo: [], redo: [] };
/** Only viewing a diagram writes no layout file. Once one exists, it is kept up to date. */
let isKept = false;
let landing: Point | undefined;

export function layoutLoaded(exists: boolean): void {
  isKept = exists;
}

function saveLayout(): void {
  const state = getState();
  if (!canArrange(state) || state.layoutProblem !== undefined) return;
  isKept = true;
  const places = [...state.spots].map(([id, spot]) => ({ id, ...spot }));
  post({ type: "save-layout", layout: { places, groups: [...state.groups] } });
}

export function saveLayoutIfKept(): void {
  if (isKept) saveLayout();
}

/** Sets the position for the card that a gesture is about to create. */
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
  for (const [id, { x, y }] of places)
    next.set(id, { ...next.get(id), x: Math.round(x), y: Math.round(y) });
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
