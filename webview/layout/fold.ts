// Layers make a long strip of a chain of tables, and a tall one of a table with many children.
// This folds such a layout into columns of the window's shape, and then trades places between
// cards, by simulated annealing, until related ones are neighbours.
import { centerOf } from "../geometry/box";
import { GAP } from "../geometry/free-place";
import type { Link, Placed } from "./graph";

const SPARE_CELLS = 1.15;

interface Piece {
  readonly box: Placed;
  readonly ties: { readonly other: Piece; readonly weight: number; readonly refers: boolean }[];
  column: number;
  row: number;
}

/** The same numbers every time, so that the same schema gets the same layout. */
function randomNumbers(): () => number {
  let seed = 1;
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

function piecesOf(boxes: readonly Placed[], links: readonly Link[], columns: number): Piece[] {
  const perColumn = Math.ceil(boxes.length / columns);
  const byX = boxes.toSorted((a, b) => centerOf(a).x - centerOf(b).x);
  const pieces = new Map<string, Piece>();
  for (let column = 0; column < columns; column++) {
    const own = byX.slice(column * perColumn, (column + 1) * perColumn).sort((a, b) => a.y - b.y);
    own.forEach((box, row) => pieces.set(box.id, { box, ties: [], column, row }));
  }
  for (const { from, to } of links) {
    const [child, parent] = [pieces.get(from), pieces.get(to)];
    if (!child || !parent) continue;
    // The edges to a much-used key share a route, so each of them counts for less.
    const weight = links.filter((link) => link.to === to).length ** -0.3;
    child.ties.push({ other: parent, weight, refers: true });
    parent.ties.push({ other: child, weight, refers: false });
  }
  return [...pieces.values()];
}

/** The cards in columns, each from top to bottom. Each card is tried `effort` times in each cell. */
export function foldIntoColumns(
  boxes: readonly Placed[],
  links: readonly Link[],
  aspect: number,
  effort: number,
): Placed[][] {
  const mean = (size: "width" | "height"): number =>
    boxes.reduce((sum, box) => sum + box[size], 0) / boxes.length + GAP[size];
  const tallness = mean("height") / (mean("width") + GAP.width / 2);
  const columns = Math.max(
    2,
    Math.round(Math.sqrt(boxes.length * SPARE_CELLS * tallness * aspect)),
  );
  const rows = Math.ceil((boxes.length * SPARE_CELLS) / columns);
  const pieces = piecesOf(boxes, links, columns);
  const cells = Array<Piece | undefined>(columns * rows).fill(undefined);
  for (const piece of pieces) cells[piece.column * rows + piece.row] = piece;

  const costOf = (piece: Piece | undefined): number => {
    if (!piece) return 0;
    let cost = 0.02 * Math.abs(piece.row - (rows - 1) / 2);
    for (const { other, weight, refers } of piece.ties) {
      const across = Math.abs(piece.column - other.column);
      const down = Math.abs(piece.row - other.row) * tallness;
      const backward = across > 0 && refers === piece.column < other.column ? 0.3 : 0;
      // An edge to the next column is the plainest. One past a column has to go around its cards.
      cost += weight * ((across === 0 ? 1.5 : 2.2 * across - 1.2) + down + backward);
    }
    return cost;
  };
  const put = (piece: Piece | undefined, cell: number): void => {
    cells[cell] = piece;
    if (!piece) return;
    piece.column = Math.floor(cell / rows);
    piece.row = cell % rows;
  };

  const random = randomNumbers();
  const tries = effort * pieces.length * columns * rows;
  for (let attempt = 0; attempt < tries; attempt++) {
    const piece = pieces[attempt % pieces.length] as Piece;
    const [from, to] = [piece.column * rows + piece.row, Math.floor(random() * columns * rows)];
    const other = cells[to];
    const before = costOf(piece) + costOf(other);
    put(other, from);
    put(piece, to);
    const heat = 1.5 * (1 - attempt / tries) ** 2;
    if (costOf(piece) + costOf(other) - before <= -heat * Math.log(random())) continue;
    put(other, to);
    put(piece, from);
  }
  return Array.from({ length: columns }, (_, column) =>
    pieces
      .filter((piece) => piece.column === column)
      .sort((a, b) => a.row - b.row)
      .map(({ box }) => box),
  ).filter((column) => column.length > 0);
}
