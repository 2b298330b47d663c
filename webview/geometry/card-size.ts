// Sizes are computed, never read from the page, so that a thousand cards can be laid out and
// joined before any is drawn.
import type { Card, Row } from "../protocol";
import { GRID, type Size } from "./box";
import { textWidth } from "./text-width";

export type Detail = "all" | "keys" | "names";

export const HEADER_HEIGHT = 36;
const COMMENT_HEIGHT = 22;
export const ROW_HEIGHT = 24;
const BODY_PADDING = 4;

const MIN_WIDTH = 180;
const MAX_WIDTH = 400;
/** An index or a comment is cut short rather than widen the card beyond this. */
const ASIDE_WIDTH = 300;
const MAX_DEFAULT_WIDTH = 140;
const MARK_WIDTH = 18;
const BADGE_WIDTH = 28;
/** An enum of every country would otherwise dwarf the tables. */
const MAX_CHOICES = 16;

export interface Face extends Size {
  readonly rows: readonly Row[];
  readonly comment?: string;
  /** From the card's top to its first row. */
  readonly rowsTop: number;
}

export function isColumn(row: Row): boolean {
  return row.kind === "field" || row.kind === "inherited";
}

function rowWidth(row: Row): number {
  const name = textWidth(row.name, "name");
  const marks = [row.foreign, row.comment, row.derivedFrom].filter(Boolean).length * MARK_WIDTH;
  const badge = row.unique || row.indexed ? BADGE_WIDTH : 0;
  const preset = row.default === undefined ? 0 : textWidth(`= ${row.default} `, "detail");
  const width =
    60 + name * (row.primary ? 1.15 : 1) + marks + badge + textWidth(row.detail, "detail");
  return isColumn(row) ? width + Math.min(preset, MAX_DEFAULT_WIDTH) : Math.min(width, ASIDE_WIDTH);
}

function widthOf(card: Card): number {
  const tag = card.tag === undefined ? 0 : textWidth(card.tag, "detail") + 16;
  let width = Math.max(MIN_WIDTH, 80 + textWidth(card.name, "title") + tag);
  width = Math.max(width, Math.min(ASIDE_WIDTH, 24 + 0.9 * textWidth(card.comment ?? "", "name")));
  for (const row of card.rows) width = Math.max(width, rowWidth(row));
  return Math.min(MAX_WIDTH, Math.ceil(width / (2 * GRID)) * 2 * GRID);
}

function rowsAt(card: Card, detail: Detail): readonly Row[] {
  if (detail === "names") return [];
  if (detail === "keys") {
    return card.rows.filter((row) => isColumn(row) && (row.primary || row.foreign || row.unique));
  }
  if (card.kind !== "enum" || card.rows.length <= MAX_CHOICES + 1) return card.rows;
  const name = `and ${card.rows.length - MAX_CHOICES} more`;
  return [...card.rows.slice(0, MAX_CHOICES), { kind: "note", name, detail: "" }];
}

const faces = new WeakMap<Card, Partial<Record<Detail, Face>>>();

/** What a card shows at a level of detail. Its width is the same at every level. */
export function faceOf(card: Card, detail: Detail): Face {
  const known = faces.get(card) ?? {};
  faces.set(card, known);
  if (known[detail]) return known[detail];
  const rows = rowsAt(card, detail);
  const comment = detail === "all" ? card.comment : undefined;
  const top = HEADER_HEIGHT + (comment ? COMMENT_HEIGHT : 0);
  const height = top + (rows.length > 0 ? rows.length * ROW_HEIGHT + 2 * BODY_PADDING : 0);
  known[detail] = { rows, comment, rowsTop: top + BODY_PADDING, width: widthOf(card), height };
  return known[detail];
}

/** From the card's top to the middle of the first of these columns, or else of the header. */
export function anchorOf(face: Face, fields: readonly string[]): number {
  const index = face.rows.findIndex((row) => isColumn(row) && row.name === fields[0]);
  return index < 0 ? HEADER_HEIGHT / 2 : face.rowsTop + (index + 0.5) * ROW_HEIGHT;
}
