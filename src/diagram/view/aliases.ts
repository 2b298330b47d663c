import type { Action } from "../../migrations/action";
import type { CardId } from "../cards";
import { cardIdOfAction, formerIdOf } from "./paint-changes";
import type { Cards } from "./schema-cards";

/** For each id that was ever renamed, all the ids that the same object has had. */
export type Aliases = ReadonlyMap<CardId, readonly CardId[]>;

export function aliasesOf(actions: readonly Action[], earlier: Aliases = new Map()): Aliases {
  const aliases = new Map(earlier);
  for (const action of actions) {
    const [former, id] = [formerIdOf(action), cardIdOfAction(action)];
    if (former === undefined || id === undefined) continue;
    const ids = [id, ...(aliases.get(former) ?? [former])];
    for (const member of ids) aliases.set(member, ids);
  }
  return aliases;
}

/** Aliases let a table keep its position although the layout file has it under another name. */
export function withAliases(cards: Cards, aliases: Aliases): Cards {
  const named = new Map(cards);
  for (const [id, ids] of aliases) {
    const card = cards.get(id);
    if (card) named.set(id, { ...card, aliases: ids.filter((alias) => alias !== id) });
  }
  return named;
}
