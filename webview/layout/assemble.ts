import { boundsOf, type Box, centerOf, distance, type Point, type Size } from "../geometry/box";
import { cheapestFree, placesBeside } from "../geometry/free-place";
import type { CardId } from "../protocol";
import { foldIntoColumns } from "./fold";
import { type Link, linksAmong, type Placed } from "./graph";
import { stackColumns, straighten } from "./stack";

export interface AssemblyJob {
  /** Each cluster as ELK laid it out. */
  readonly clusters: readonly (readonly Placed[])[];
  readonly links: readonly Link[];
  /** The width of the window over its height. */
  readonly aspect: number;
}

interface Block extends Size {
  readonly members: readonly Placed[];
}

const BLOCK_GAP = { width: 190, height: 160 };
/** Layers read best, so they stay unless folding shows the cards this much larger. */
const WORTH_FOLDING = 1.2;
const FITS_ANY_WINDOW = 900;

function blockOf(layered: readonly Placed[], links: readonly Link[], aspect: number): Block {
  const extent = (boxes: readonly Placed[]): number => {
    const { width, height } = boundsOf(boxes);
    return Math.max(width, height * aspect, FITS_ANY_WINDOW);
  };
  const folded = stackColumns(foldIntoColumns(layered, links, aspect), links);
  const chosen = extent(folded) * WORTH_FOLDING < extent(layered) ? folded : layered;
  const boxes = straighten(
    chosen.map((box) => ({ ...box, x: Math.round(box.x), y: Math.round(box.y) })),
    links,
  );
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
export function assemble({ clusters, links, aspect }: AssemblyJob): Map<CardId, Point> {
  const blocks = clusters.map((cluster) => blockOf(cluster, linksAmong(cluster, links), aspect));
  return pack(blocks, links, aspect);
}
