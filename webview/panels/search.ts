import { isKey, isTable } from "../actions/link";
import { isColumn } from "../geometry/card-size";
import type { Card, Row } from "../protocol";

export interface Match {
  readonly card: Card;
  readonly row?: Row;
}

const MAX_MATCHES = 50;

/** Lower is better: the whole name, its start, a part of it, its letters in order, or nothing. */
function rankOf(name: string, wanted: string): number {
  const text = name.toLowerCase();
  if (text === wanted) return 0;
  if (text.startsWith(wanted)) return 1;
  if (text.includes(wanted)) return 2;
  let at = 0;
  for (const letter of wanted) if ((at = text.indexOf(letter, at) + 1) === 0) return Infinity;
  return 6;
}

/** Tables before columns, unless a column fits better. `book.title` names both. */
export function search(
  cards: Iterable<Card>,
  query: string,
  offers: "anything" | "tables" | "keys",
): Match[] {
  const wanted = query
    .trim()
    .toLowerCase()
    .replace(/^:/, "")
    .replaceAll("-", "_")
    .replace("/", ".");
  const found: (Match & { rank: number })[] = [];
  for (const card of cards) {
    if (offers !== "anything" && !isTable(card)) continue;
    found.push({ card, rank: rankOf(card.name, wanted) });
    for (const row of wanted === "" || offers === "tables" ? [] : card.rows) {
      if (offers === "keys" ? !isKey(card, row) : !isColumn(row)) continue;
      const name =
        wanted.includes(".") || offers === "keys" ? `${card.name}.${row.name}` : row.name;
      found.push({ card, row, rank: rankOf(name, wanted) + 1.5 });
    }
  }
  return found
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_MATCHES);
}
