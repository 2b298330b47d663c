import { inSchema } from "../../models/lookup";
import type { Address } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import { type Card, cardIdOf, type Row } from "../cards";
import type { Cards } from "./schema-cards";

/** More than this many errors help nobody, and finding their cards takes time. */
const MAX_PAINTED = 100;

/** The innermost declaration around an offset, with the model that `:extends` makes it part of. */
export function addressAt(file: ModelsFile, offset: number): Address | undefined {
  const found = file.sourceMap.declarationsIn({ start: offset, end: offset }).at(-1);
  return found && inSchema(file, found.address);
}

/**
 * Puts each error on its row and card. A declaration that could not be read is not in the schema,
 * so it is drawn as it last was, or else by its name alone.
 */
export function paintProblems(cards: Cards, file: ModelsFile, lastGood: Cards): Cards {
  const painted = new Map(cards);
  // After a syntax error, the other errors mostly follow from it.
  const { problems } = file.document.problems.length > 0 ? file.document : file;
  for (const { start, message } of problems.slice(0, MAX_PAINTED)) {
    const address = addressAt(file, start);
    const id = address && cardIdOf(address);
    if (!address || id === undefined) continue;
    const kind = address.kind === "type" ? "enum" : "table";
    const bare: Card = { id, kind, name: address.name, rows: [], relations: [] };
    const readable = file.document.problems.length === 0 && !("model" in address);
    const card = painted.get(id) ?? (readable ? (lastGood.get(id) ?? bare) : undefined);
    if (!card) continue;
    const rows = [...card.rows];
    if ("model" in address) {
      const isIt = (row: Row): boolean => row.kind === address.kind && row.name === address.name;
      const known = lastGood.get(id)?.rows ?? [];
      if (!rows.some(isIt) && file.document.problems.length === 0) {
        const end = rows.findLastIndex((row) => row.kind === address.kind || row.kind === "field");
        const index = known.some(isIt) ? known.findIndex(isIt) : end + 1;
        rows.splice(index, 0, { kind: address.kind, name: address.name, detail: "?" });
      }
      const row = rows.find(isIt);
      if (row) rows[rows.indexOf(row)] = { ...row, problem: row.problem ?? message };
    }
    painted.set(id, { ...card, rows, problem: card.problem ?? message });
  }
  return painted;
}
