// What is on the canvas, and where. A shape or wire that has not changed stays the same object,
// which is what keeps React from drawing it again.
import { boundsOf, type Box, encloses, inflate, type Point } from "../geometry/box";
import { anchorsOf, type Shift, shiftsOf } from "../geometry/anchors";
import { type Detail, type Face, faceOf } from "../geometry/card-size";
import type { Cards, Spots } from "../layout/place-new-cards";
import type { Card, CardEdge, CardId, Group, GroupColor } from "../protocol";
import type { End, Ends } from "../routing/find-route";
import { memoizeLast, type State } from "./store";

export interface Shape extends Box {
  readonly card: Card;
  readonly face: Face;
  readonly color?: GroupColor;
}

export interface Wire extends Ends {
  readonly relation: CardEdge;
}

export interface Frame extends Box, Group {
  readonly members: readonly CardId[];
}

export interface Scene {
  readonly shapes: ReadonlyMap<CardId, Shape>;
  readonly wires: readonly Wire[];
  readonly frames: readonly Frame[];
  readonly bounds: Box;
}

export const FRAME_TITLE_HEIGHT = 30;
const FRAME_PADDING = 24;
/** Ends that are this close in height are made level, since so small a step looks like a flaw. */
const LEVEL = 5;

const lastShapes = new WeakMap<Card, Shape>();
const lastWires = new WeakMap<CardEdge, { from: Shape; to: Shape; shift?: Shift; wire: Wire }>();

function shapeOf(card: Card, face: Face, x: number, y: number, color?: GroupColor): Shape {
  const last = lastShapes.get(card);
  if (last?.face === face && last.x === x && last.y === y && last.color === color) return last;
  const shape = { card, face, x, y, width: face.width, height: face.height, color };
  lastShapes.set(card, shape);
  return shape;
}

const latestShifts = memoizeLast(shiftsOf);

function endOf({ x, y, width }: Shape, down: number): End {
  return { left: x, right: x + width, y: y + down };
}

function wireOf(relation: CardEdge, from: Shape, to: Shape, shift: Shift | undefined): Wire {
  const last = lastWires.get(relation);
  const isSame = last?.shift?.from === shift?.from && last?.shift?.to === shift?.to;
  if (isSame && last?.from === from && last.to === to) return last.wire;
  const { fromY, toY } = anchorsOf(relation, from.face, to.face, shift);
  const step = to.y + toY - from.y - fromY;
  const start = fromY + (Math.abs(step) <= LEVEL ? step : 0);
  const wire = { relation, from: endOf(from, start), to: endOf(to, toY) };
  lastWires.set(relation, { from, to, shift, wire });
  return wire;
}

function frameOf(group: Group, shapes: readonly Shape[]): Frame {
  const { x, y, width, height } = inflate(boundsOf(shapes), FRAME_PADDING);
  const above = FRAME_TITLE_HEIGHT - FRAME_PADDING / 3;
  const members = shapes.map(({ card }) => card.id);
  return { ...group, members, x, y: y - above, width, height: height + above };
}

export function buildScene(
  cards: Cards,
  spots: Spots,
  groups: readonly Group[],
  detail: Detail,
): Scene {
  const members = new Map(groups.map((group) => [group.name, { group, shapes: [] as Shape[] }]));
  const shapes = new Map<CardId, Shape>();
  for (const card of cards.values()) {
    const spot = spots.get(card.id);
    if (!spot) continue;
    const own = spot.group === undefined ? undefined : members.get(spot.group);
    const shape = shapeOf(card, faceOf(card, detail), spot.x, spot.y, own?.group.color);
    shapes.set(card.id, shape);
    own?.shapes.push(shape);
  }
  const wires: Wire[] = [];
  const shifts = latestShifts(cards);
  for (const from of shapes.values()) {
    for (const relation of from.card.relations) {
      const to = shapes.get(relation.to);
      if (to) wires.push(wireOf(relation, from, to, shifts.get(relation)));
    }
  }
  const frames = [...members.values()]
    .filter((own) => own.shapes.length > 0)
    .map((own) => frameOf(own.group, own.shapes));
  return { shapes, wires, frames, bounds: boundsOf([...shapes.values(), ...frames]) };
}

/** The card that is uppermost at a point. */
export function shapeAt({ shapes }: Scene, point: Point): Shape | undefined {
  return [...shapes.values()].findLast((shape) => encloses(shape, point));
}

const latestScene = memoizeLast(buildScene);

export function sceneOf({ cards, spots, groups, detail, focus }: State): Scene {
  return latestScene(cards, focus?.spots ?? spots, groups, detail);
}
