import type { ElkNode } from "elkjs/lib/elk-api";
import { boundsOf, type Box, centerOf, distance, type Point, snap } from "../geometry/box";
import { cheapestFree, GAP, placesBeside } from "../geometry/free-place";
import type { CardId } from "../protocol";
import { clustersOf, type Link, type Vertex } from "./clusters";

export type RunElk = (graph: ElkNode) => Promise<ElkNode>;

interface Block {
  readonly width: number;
  readonly height: number;
  readonly members: readonly (Box & { readonly id: CardId })[];
}

const BLOCK_GAP = { width: 170, height: 150 };

function elkGraph(cluster: readonly Vertex[], links: readonly Link[], aspect: number): ElkNode {
  const ids = new Set(cluster.map(({ id }) => id));
  const pairs = new Map<string, Link>();
  for (const link of links) {
    const { from, to } = link;
    if (from !== to && ids.has(from) && ids.has(to)) pairs.set(`${from} ${to}`, link);
  }
  const inner = [...pairs.values()];
  return {
    id: `cluster ${cluster[0]?.id}`,
    layoutOptions: {
      "elk.algorithm": "layered",
      "elk.direction": "RIGHT",
      "elk.aspectRatio": String(aspect),
      "elk.spacing.nodeNode": String(GAP.height),
      "elk.spacing.componentComponent": "80",
      "elk.spacing.edgeNode": "24",
      "elk.spacing.edgeEdge": "8",
      "elk.layered.spacing.nodeNodeBetweenLayers": String(GAP.width + 10),
      "elk.layered.spacing.edgeNodeBetweenLayers": "40",
      "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
      "elk.layered.nodePlacement.strategy": "SIMPLE",
      "elk.layered.thoroughness": "3",
    },
    children: cluster.map(({ id, width, height }) => ({ id, width, height })),
    // What is referred to stands to the left of what refers to it.
    edges: inner.map(({ from, to }, index) => ({
      id: `edge ${cluster[0]?.id} ${index}`,
      sources: [to],
      targets: [from],
    })),
  };
}

function blockOf({ children = [] }: ElkNode): Block {
  const boxes = children.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => ({
    id,
    x,
    y,
    width,
    height,
  }));
  const { x, y, width, height } = boundsOf(boxes);
  return { width, height, members: boxes.map((box) => ({ ...box, x: box.x - x, y: box.y - y })) };
}

/** Puts each block where it is close to its relatives and keeps the whole in shape. */
function pack(
  blocks: readonly Block[],
  links: readonly Link[],
  aspect: number,
): Map<CardId, Point> {
  const neighbours = new Map<CardId, CardId[]>();
  for (const { from, to } of links) {
    neighbours.set(from, [...(neighbours.get(from) ?? []), to]);
    neighbours.set(to, [...(neighbours.get(to) ?? []), from]);
  }
  const places = new Map<CardId, Point>();
  const tiesOf = (block: Block): { member: Point; other: Point }[] =>
    block.members.flatMap((member) =>
      (neighbours.get(member.id) ?? []).flatMap((id) => {
        const other = places.get(id);
        return other ? [{ member, other }] : [];
      }),
    );

  const taken: Box[] = [];
  const waiting = blocks.toSorted((a, b) => b.members.length - a.members.length);
  while (waiting.length > 0) {
    const counts = waiting.map((block) => tiesOf(block).length);
    const [block] = waiting.splice(counts.indexOf(Math.max(...counts)), 1) as [Block];
    const ties = tiesOf(block);
    const { width, height } = block;
    const whole = boundsOf(taken);
    const cost = ({ x, y }: Point): number => {
      const grown = boundsOf([whole, { x, y, width, height }]);
      const lengths = ties.map(({ member, other }) =>
        distance({ x: x + member.x, y: y + member.y }, other),
      );
      const pull = lengths.reduce((sum, length) => sum + length, 0) / Math.max(1, ties.length);
      const stray = distance(centerOf({ x, y, width, height }), centerOf(whole));
      return 2 * Math.max(grown.width, grown.height * aspect) + pull + stray / 2;
    };
    const candidates = placesBeside(taken, block, BLOCK_GAP);
    const corner = cheapestFree(candidates, cost, block, taken, BLOCK_GAP);
    taken.push({ ...corner, width, height });
    for (const { id, x, y } of block.members) {
      places.set(id, { x: snap(corner.x + x), y: snap(corner.y + y) });
    }
  }
  return places;
}

/** A place for every card. `aspect` is the width of the window over its height. */
export async function arrange(
  vertices: readonly Vertex[],
  links: readonly Link[],
  aspect: number,
  runElk: RunElk,
): Promise<Map<CardId, Point>> {
  const graphs = clustersOf(vertices, links).map((cluster) => elkGraph(cluster, links, aspect));
  const laidOut = await Promise.all(graphs.map(runElk));
  return pack(laidOut.map(blockOf), links, aspect);
}
