import type { Action } from "../../migrations/action";
import type { CardId } from "../cards";
import { cardIdOfAction, formerIdOf } from "./paint-changes";
import type { Cards } from "./schema-cards";

/** For each id that was ever renamed, all the ids that the same object has had. */
export type Lineages = ReadonlyMap<CardId, readonly CardId[]>;

export function lineagesOf(actions: readonly Action[], earlier: Lineages = new Map()): Lineages {
  const lineages = new Map(earlier);
  for (const action of actions) {
    const [former, id] = [formerIdOf(action), cardIdOfAction(action)];
    if (former === undefined || id === undefined) continue;
    const lineage = [id, ...(lineages.get(former) ?? [former])];
    for (const member of lineage) lineages.set(member, lineage);
  }
  return lineages;
}

/** With these, a table keeps its place though the layout file knows it by another name. */
export function withAliases(cards: Cards, lineages: Lineages): Cards {
  const named = new Map(cards);
  for (const [id, lineage] of lineages) {
    const card = cards.get(id);
    if (card) named.set(id, { ...card, aliases: lineage.filter((alias) => alias !== id) });
  }
  return named;
}
