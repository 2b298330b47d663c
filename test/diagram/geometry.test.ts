import ELK from "elkjs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { largeModels } from "../../scripts/bench/support/large-schema.mjs";
import { type Box, boundsOf, overlaps } from "../../webview/geometry/box";
import { assemble } from "../../webview/layout/assemble";
import { clustersOf } from "../../webview/layout/clusters";
import { elkGraphs, placedBy } from "../../webview/layout/elk-graphs";
import { focusPlaces } from "../../webview/layout/focus-places";
import { graphOf } from "../../webview/layout/graph";
import { makeRoom } from "../../webview/layout/make-room";
import {
  boxesOf,
  carrySpots,
  placeNewCards,
  type Spots,
} from "../../webview/layout/place-new-cards";
import { separate } from "../../webview/layout/separate";
import { routeAll } from "../../webview/routing/route-all";
import { buildScene } from "../../webview/state/scene";
import { FIFTY_TABLES, FIVE_TABLES } from "../editor/support/diagram-schemas";
import { cardsOf } from "./support";

type Cards = ReturnType<typeof cardsOf>;

async function arranged(cards: Cards, spots: Spots = new Map()): Promise<Spots> {
  const elk = new ELK();
  const { vertices, links } = graphOf(cards, spots);
  const { wholes, neighbourhoods } = clustersOf(vertices, links);
  const graphs = await Promise.all(elkGraphs(wholes, links, 1.5).map((one) => elk.layout(one)));
  const places = assemble({ layered: graphs.map(placedBy), neighbourhoods, links, aspect: 1.5 });
  return new Map([...places].map(([id, place]) => [id, { ...spots.get(id), ...place }]));
}

const overlapping = (boxes: readonly Box[]) =>
  boxes.filter((a) => boxes.some((b) => a !== b && overlaps(a, b)));

/** Each edge must be made of straight pieces, join its two rows, and enter no card. */
function expectSoundRoutes(cards: Cards, spots: Spots) {
  const { shapes, wires } = buildScene(cards, spots, [], "all");
  const boxes = [...shapes.values()];
  const faults = routeAll({ boxes, wires }).flatMap((route, index) => {
    const { from, to, relation } = wires[index]!;
    const pieces = route.slice(1).map(([x, y], at) =>
      boundsOf([
        { x, y },
        { x: route[at]![0], y: route[at]![1] },
      ]),
    );
    const meets = ([x, y]: readonly number[], end: typeof from) =>
      y === end.y && (x === end.left || x === end.right);
    const isSound =
      meets(route[0]!, from) &&
      meets(route.at(-1)!, to) &&
      pieces.every(
        (piece) => piece.width * piece.height === 0 && !boxes.some((box) => overlaps(box, piece)),
      );
    return isSound ? [] : [relation.description];
  });
  expect(faults).toEqual([]);
}

describe("the automatic layout", () => {
  it.each([
    [5, FIVE_TABLES],
    [50, FIFTY_TABLES],
    [200, largeModels(200)],
  ])("gives %i tables room, in the window's shape, with edges around them", async (_, models) => {
    const cards = cardsOf(models);
    const spots = await arranged(cards);
    const boxes = boxesOf(cards, spots);
    const { width, height } = boundsOf(boxes);
    expect([boxes.length, overlapping(boxes)]).toEqual([cards.size, []]);
    expect(Math.abs(Math.log2(width / height / 1.5))).toBeLessThan(1);
    expectSoundRoutes(cards, spots);
  });

  it("keeps other tables out of a group's frame", async () => {
    const cards = cardsOf(FIFTY_TABLES);
    const members = ["table:account", "table:brand", "table:refund"];
    const spots = await arranged(
      cards,
      new Map(members.map((id) => [id, { x: 0, y: 0, group: "G" }])),
    );
    const { frames, shapes } = buildScene(cards, spots, [{ name: "G", color: "red" }], "all");
    const inside = [...shapes.values()].filter((shape) => overlaps(shape, frames[0]!));
    expect(inside.map(({ card }) => card.id).sort()).toEqual(members);
  });
});

it("routes edges around cards wherever they are put", () => {
  const cards = cardsOf(FIVE_TABLES);
  const point = fc.record({
    x: fc.integer({ min: 0, max: 900 }),
    y: fc.integer({ min: 0, max: 700 }),
  });
  fc.assert(
    fc.property(fc.array(point, { minLength: cards.size, maxLength: cards.size }), (wanted) => {
      let spots: Spots = new Map();
      [...cards.values()].forEach((_, index, all) => {
        const unrelated = all
          .slice(0, index + 1)
          .map((card) => [card.id, { ...card, relations: [] }] as const);
        spots = placeNewCards(new Map(unrelated), spots, wanted[index]);
      });
      expectSoundRoutes(cards, spots);
    }),
  );
});

it("finds new tables a free place, and moves no other", async () => {
  const spots = await arranged(cardsOf(FIFTY_TABLES));
  const more = cardsOf(
    FIFTY_TABLES.replace("{", "{:p [[:a {:foreign-key :account/id}]] :q [[:a :text]] "),
  );
  const next = placeNewCards(more, spots, spots.get("table:cart"));
  expect(next).toEqual(new Map([...next, ...spots]));
  expect([next.size, overlapping(boxesOf(more, next))]).toEqual([52, []]);
});

it("pushes aside only the tables that a growing one runs into", () => {
  const models = "{:a [[:x :text]] :b [[:x :text]] :c [[:x :text]] :d [[:x :text]]}";
  const grown = cardsOf(models.replace("[:x :text]", "[:x :text] [:y :text] [:z :text]"));
  const spots = new Map(
    [0, 90, 180, 600].map((y, index) => [`table:${"abcd"[index]}`, { x: 0, y }]),
  );
  const next = makeRoom(cardsOf(models), grown, spots);
  expect([...next.values()].map(({ y }) => y)).toEqual([0, 136, 224, 600]);
});

it("moves overlapping tables apart, and no others", () => {
  const cards = cardsOf("{:a [[:x :text]] :b [[:x :text]] :c [[:x :text]] :d [[:x :text]]}");
  const spots = new Map(
    [0, 50, 130, 600].map((y, index) => [`table:${"abcd"[index]}`, { x: 0, y }]),
  );
  const next = separate(cards, spots);
  expect([...next.values()].map(({ y }) => y)).toEqual([0, 93, 186, 600]);
  expect(separate(cards, next)).toBe(next);
});

it("gives a table whose name is being typed the place that it had", () => {
  const spots = new Map([["table:a", { x: 70, y: 80, group: "G" }]]);
  const next = carrySpots(cardsOf("{:a [[:x :text]]}"), cardsOf("{:ab [[:x :text]]}"), spots);
  expect([...next]).toEqual([["table:ab", { x: 70, y: 80, group: "G" }]]);
});

it("puts a table's neighbours around it, and nothing else", () => {
  const cards = cardsOf(FIFTY_TABLES);
  const spots = focusPlaces(cards.get("table:product")!, cards, "all");
  expect([...spots.keys()].map((id) => id.slice(6))).toEqual([
    "product",
    "brand",
    "category",
    "variant",
    "image",
    "review",
  ]);
  expect(overlapping(boxesOf(cards, spots))).toEqual([]);
});
