// What is on the canvas, and where. A shape or wire that has not changed stays the same object,
// which is what keeps React from drawing it again.
import { boundsOf, type Box, inflate } from "../geometry/box";
import { anchorOf, type Detail, type Face, faceOf } from "../geometry/card-size";
import type { Cards, Spots } from "../layout/place-new-cards";
import type { Card, CardId, Group, GroupColor, Relation } from "../protocol";
import type { End, Ends } from "../routing/find-route";
import { remember, type State } from "./store";

export interface Shape extends Box {
  readonly card: Card;
  readonly face: Face;
  readonly color?: GroupColor;
}

export interface Wire extends Ends {
  readonly relation: Relation;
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

const lastShapes = new WeakMap<Card, Shape>();
const lastWires = new WeakMap<Relation, { from: Shape; to: Shape; shift: number; wire: Wire }>();

function shapeOf(card: Card, face: Face, x: number, y: number, color?: GroupColor): Shape {
  const last = lastShapes.get(card);
  if (last?.face === face && last.x === x && last.y === y && last.color === color) return last;
  const shape = { card, face, x, y, width: face.width, height: face.height, color };
  lastShapes.set(card, shape);
  return shape;
}

function endOf({ x, y, width, face }: Shape, fields: readonly string[], shift = 0): End {
  return { left: x, right: x + width, y: y + anchorOf(face, fields) + shift };
}

/** Where required and optional relations meet at one key, they arrive apart, to keep their signs. */
const arrivalShifts = remember((cards: Cards): ReadonlyMap<Relation, number> => {
  const keys = new Map<string, Relation[]>();
  for (const { relations } of cards.values()) {
    for (const relation of relations.filter(({ kind }) => kind === "foreign-key")) {
      const key = `${relation.to} ${relation.toFields[0]}`;
      keys.set(key, [...(keys.get(key) ?? []), relation]);
    }
  }
  const mixed = [...keys.values()].filter((all) =>
    all.some(({ optional }) => optional !== all[0]?.optional),
  );
  return new Map(mixed.flat().map((relation) => [relation, relation.optional ? 6 : -6]));
});

function wireOf(relation: Relation, from: Shape, to: Shape, shift = 0): Wire {
  const last = lastWires.get(relation);
  if (last?.from === from && last.to === to && last.shift === shift) return last.wire;
  // A loop needs two different heights, also where its rows are hidden.
  const flat =
    from === to &&
    anchorOf(from.face, relation.fromFields) === anchorOf(to.face, relation.toFields);
  const wire = {
    relation,
    from: endOf(from, relation.fromFields, flat ? 8 : 0),
    to: endOf(to, relation.toFields, flat ? -8 : shift),
  };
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
  const shifts = arrivalShifts(cards);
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

const latestScene = remember(buildScene);

export function sceneOf({ cards, spots, groups, detail, focus }: State): Scene {
  return latestScene(cards, focus?.spots ?? spots, groups, detail);
}
