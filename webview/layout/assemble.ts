import { boundsOf, type Box, centerOf, distance, type Point, type Size } from "../geometry/box";
import { cheapestFree, placesBeside } from "../geometry/free-place";
import type { CardId } from "../protocol";
import { foldIntoColumns } from "./fold";
import { type Link, linksAmong, type Placed, type Vertex } from "./graph";
import { stackColumns, straighten } from "./stack";

export interface AssemblyJob {
  /** Clusters as ELK laid them out. */
  readonly layered: readonly (readonly Placed[])[];
  readonly neighbourhoods: readonly (readonly Vertex[])[];
  readonly links: readonly Link[];
  /** The width of the window over its height. */
  readonly aspect: number;
}

interface Block extends Size {
  readonly members: readonly Placed[];
}

const BLOCK_GAP = { width: 190, height: 160 };
/** A layered layout reads best, so it is kept unless folding shows the cards this much larger. */
const WORTH_FOLDING = 1.2;
/** Neighbourhoods get fewer annealing steps, since they are small and there are many. */
const EFFORT = { whole: 50, neighbourhood: 15 };
const FITS_ANY_WINDOW = 900;

function folded(
  boxes: readonly Placed[],
  links: readonly Link[],
  aspect: number,
  effort: number,
): Placed[] {
  return stackColumns(foldIntoColumns(boxes, links, aspect, effort), links);
}

function layeredOrFolded(
  layered: readonly Placed[],
  links: readonly Link[],
  aspect: number,
): readonly Placed[] {
  const extent = (boxes: readonly Placed[]): number => {
    const { width, height } = boundsOf(boxes);
    return Math.max(width, height * aspect, FITS_ANY_WINDOW);
  };
  const columns = folded(layered, links, aspect, EFFORT.whole);
  return extent(columns) * WORTH_FOLDING < extent(layered) ? columns : layered;
}

function blockOf(chosen: readonly Placed[], links: readonly Link[]): Block {
  const boxes = straighten(
    chosen.map((box) => ({ ...box, x: Math.round(box.x), y: Math.round(box.y) })),
    links,
  );
  const { x, y, width, height } = boundsOf(boxes);
  return { width, height, members: boxes.map((box) => ({ ...box, x: box.x - x, y: box.y - y })) };
}

/** Puts each block close to those that it is linked to, and keeps the window's aspect ratio. */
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
    const corner = cheapestFree(
      placesBeside(taken, block, BLOCK_GAP),
      cost,
      block,
      taken,
      BLOCK_GAP,
    );
    taken.push({ ...corner, width, height });
    for (const { id, x, y } of block.members) places.set(id, { x: corner.x + x, y: corner.y + y });
  }
  return places;
}

/** A place for every card. */
export function assemble({
  layered,
  neighbourhoods,
  links,
  aspect,
}: AssemblyJob): Map<CardId, Point> {
  const blocks = [
    ...layered.map((cluster) => {
      const own = linksAmong(cluster, links);
      return blockOf(layeredOrFolded(cluster, own, aspect), own);
    }),
    ...neighbourhoods.map((cluster) => {
      const own = linksAmong(cluster, links);
      const heap = cluster.map((vertex) => ({ ...vertex, x: 0, y: 0 }));
      return blockOf(folded(heap, own, aspect, EFFORT.neighbourhood), own);
    }),
  ];
  return pack(blocks, links, aspect);
}
