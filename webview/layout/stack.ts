// From columns of cards to their exact places, with edges as short and straight as the order allows.
import { inflate, overlaps } from "../geometry/box";
import { GAP } from "../geometry/free-place";
import type { Link, Placed } from "./graph";

const ROUNDS = 12;
/** A step smaller than this looks like a mistake, so the card moves to make the edge straight. */
const SMALL_STEP = 26;

function heightOf(column: readonly Placed[]): number {
  return column.reduce((sum, { height }) => sum + height + GAP.height, -GAP.height);
}

/** The tops nearest to the wanted ones that keep the order and the gaps, within the room. */
function settle(column: readonly Placed[], wanted: readonly number[], room: number): number[] {
  const offsets = column.map((_, index) => heightOf(column.slice(0, index)) + GAP.height);
  // Cards that would overlap are pooled, and move as one.
  const pools: { sum: number; count: number }[] = [];
  offsets.forEach((offset, index) => {
    const pool = { sum: (wanted[index] ?? 0) - offset, count: 1 };
    for (
      let last = pools.at(-1);
      last && last.sum / last.count > pool.sum / pool.count;
      last = pools.at(-1)
    ) {
      pool.sum += last.sum;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  });
  const slack = room - heightOf(column);
  return pools
    .flatMap(({ sum, count }) =>
      Array<number>(count).fill(Math.min(slack, Math.max(0, sum / count))),
    )
    .map((shift, index) => Math.round(shift + (offsets[index] ?? 0)));
}

export function stackColumns(
  columns: readonly (readonly Placed[])[],
  links: readonly Link[],
): Placed[] {
  const room = Math.max(...columns.map(heightOf));
  const columnOf = new Map(columns.flatMap((column, index) => column.map(({ id }) => [id, index])));
  const tops = new Map<string, number>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const column of columns) {
      const wanted = column.map(({ id, height }) => {
        const pulls = links.flatMap(({ from, to, fromY, toY }) => {
          const other = tops.get(from === id ? to : from);
          if ((from !== id && to !== id) || other === undefined) return [];
          return [other + (from === id ? toY - fromY : fromY - toY)];
        });
        return pulls.length === 0
          ? (room - height) / 2
          : pulls.reduce((a, b) => a + b) / pulls.length;
      });
      settle(column, wanted, room).forEach((top, index) => tops.set(column[index]?.id ?? "", top));
    }
  }

  let left = 0;
  return columns.flatMap((column, index) => {
    const [x, width] = [left, Math.max(...column.map((box) => box.width))];
    const passes = ({ from, to }: Link): boolean =>
      (columnOf.get(from) ?? 0) <= index !== (columnOf.get(to) ?? 0) <= index;
    const lanes = new Set(links.filter(passes).map(({ to }) => to)).size;
    left += width + GAP.width + Math.min(80, 8 * Math.max(0, lanes - 2));
    return column.map((box) => ({
      ...box,
      x: x + (width - box.width) / 2,
      y: tops.get(box.id) ?? 0,
    }));
  });
}

export function straighten(boxes: readonly Placed[], links: readonly Link[]): Placed[] {
  const placed = new Map(boxes.map((box) => [box.id, box]));
  const fixed = new Set<string>();
  for (const { from, to, fromY, toY } of links) {
    const [child, parent] = [placed.get(from), placed.get(to)];
    if (!child || !parent) continue;
    const step = parent.y + toY - child.y - fromY;
    const moved = fixed.has(from)
      ? { ...parent, y: parent.y - step }
      : { ...child, y: child.y + step };
    const room = inflate(moved, 0, GAP.height * 0.7);
    const fits = [...placed.values()].every((box) => box.id === moved.id || !overlaps(box, room));
    if (Math.abs(step) > SMALL_STEP || fixed.has(moved.id) || !fits) continue;
    placed.set(moved.id, moved);
    fixed.add(from).add(to);
  }
  return [...placed.values()];
}
