import type { Cards } from "../layout/place-new-cards";
import type { CardEdge } from "../protocol";
import { anchorOf, type Face } from "./card-size";

/** How far a relation's ends are moved down from the middle of their rows. */
export interface Shift {
  readonly from: number;
  readonly to: number;
}

const APART = 6;

const knownRows = new WeakMap<CardEdge, readonly [start: string, end: string]>();

/** Keys for the rows at a relation's ends. They are cached, since most survive an edit. */
function rowsOf(relation: CardEdge): readonly [start: string, end: string] {
  const { from, fromFields, to, toFields } = relation;
  const rows = knownRows.get(relation) ?? [`${from} ${fromFields[0]}`, `${to} ${toFields[0]}`];
  knownRows.set(relation, rows);
  return rows;
}

/** Where ends with different signs meet at one row, they move apart, so that each can be read. */
export function shiftsOf(cards: Cards): ReadonlyMap<CardEdge, Shift> {
  const keys = [...cards.values()].flatMap(({ relations }) =>
    relations.filter(({ kind }) => kind === "foreign-key"),
  );
  const start = (key: CardEdge): string => rowsOf(key)[0];
  const end = (key: CardEdge): string => rowsOf(key)[1];
  const starts = new Set(keys.map(start));
  const optionalEnds = new Set(keys.filter(({ optional }) => optional).map(end));
  const requiredEnds = new Set(keys.filter(({ optional }) => !optional).map(end));

  const shifts = new Map<CardEdge, Shift>();
  for (const key of keys) {
    const isMixed = optionalEnds.has(end(key)) && requiredEnds.has(end(key));
    const from = optionalEnds.has(start(key)) || requiredEnds.has(start(key)) ? APART : 0;
    const sign = isMixed && key.optional ? 1 : -1;
    const to = isMixed || starts.has(end(key)) ? sign * APART : 0;
    if (from !== 0 || to !== 0) shifts.set(key, { from, to });
  }
  return shifts;
}

/** From each card's top to where the relation meets it. */
export function anchorsOf(
  relation: CardEdge,
  from: Face,
  to: Face,
  shift?: Shift,
): { fromY: number; toY: number } {
  const [fromY, toY] = [anchorOf(from, relation.fromFields), anchorOf(to, relation.toFields)];
  // A loop needs two different heights, also where its rows are hidden.
  if (relation.from === relation.to && fromY === toY) return { fromY: fromY + 8, toY: toY - 8 };
  return { fromY: fromY + (shift?.from ?? 0), toY: toY + (shift?.to ?? 0) };
}
