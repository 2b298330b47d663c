// Marks on the cards what a list of actions does. What they remove is kept, marked as removed.
import type { Action } from "../../migrations/action";
import { describeAction } from "../../migrations/describe";
import { groupBy } from "../../schema/group-by";
import { isMemberKind } from "../../schema/kinds";
import {
  type Card,
  type CardEdge,
  type CardId,
  type ChangeMark,
  type Row,
  tableId,
  typeId,
} from "../cards";
import type { Cards } from "./schema-cards";

const ADDED: ChangeMark = { kind: "added", note: "added" };
export const REMOVED: ChangeMark = { kind: "removed", note: "removed" };

export function cardIdOfAction({ kind, name, model }: Action): CardId | undefined {
  if (kind === "table" || kind === "view") return tableId(name);
  if (kind === "type") return typeId(name);
  return isMemberKind(kind) && model !== undefined ? tableId(model) : undefined;
}

/** The id that a card had before this action, if the action renames it. */
export function formerIdOf(action: Action): CardId | undefined {
  if (action.verb !== "rename" || isMemberKind(action.kind)) return undefined;
  return cardIdOfAction({ ...action, name: action.from });
}

/** The mark for actions that are all on one object. */
export function changeOf(actions: readonly Action[], altered: string): ChangeMark | undefined {
  const verbs = actions.map(({ verb }) => verb);
  const rename = actions.find((action) => action.verb === "rename");
  if (rename) return { kind: "renamed", note: `was ${rename.from}` };
  if (verbs.includes("create") && !verbs.includes("drop")) return ADDED;
  return verbs.includes("create") || verbs.includes("alter")
    ? { kind: "changed", note: altered }
    : undefined;
}

function alteration(old: Row | undefined, row: Row): string {
  const differences = [
    old?.detail !== row.detail && `was ${old?.detail}`,
    old?.required !== row.required && `was ${old?.required ? "required" : "optional"}`,
    old?.default !== row.default && `default was ${old?.default ?? "none"}`,
  ].filter(Boolean);
  return old && differences.length > 0 ? `changed: ${differences.join(", ")}` : "changed";
}

function same(a: { kind: string; name: string }, b: Action): boolean {
  return a.kind === b.kind && a.name === b.name;
}

function formerName(member: { kind: string; name: string }, actions: readonly Action[]): string {
  const rename = actions.find((action) => action.verb === "rename" && same(member, action));
  return rename?.verb === "rename" ? rename.from : member.name;
}

/** The row as it was before the actions. A choice is renamed by a hint rather than by an action. */
function formerRow(row: Row, old: Card, actions: readonly Action[]): Row | undefined {
  const named = (name: string | undefined): Row | undefined =>
    old.rows.find((one) => one.kind === row.kind && one.name === name);
  if (row.kind !== "choice") return named(formerName(row, actions));
  const pairs = actions.flatMap((action) => (action.verb === "alter" && action.choicesHint) || []);
  return named(row.name) ?? named(pairs.find(([, to]) => to === row.name)?.[0]);
}

function rowChange(
  row: Row,
  former: Row | undefined,
  actions: readonly Action[],
): ChangeMark | undefined {
  if (row.kind !== "choice") {
    return changeOf(
      actions.filter((action) => same(row, action)),
      alteration(former, row),
    );
  }
  if (!former) return ADDED;
  return former.name === row.name ? undefined : { kind: "renamed", note: `was ${former.name}` };
}

function paintRows(card: Card, old: Card, actions: readonly Action[]): Row[] {
  const pairs = card.rows.map((row) => {
    const former = formerRow(row, old, actions);
    const change = rowChange(row, former, actions);
    return { former, row: change ? { ...row, change } : row };
  });
  let position = 0;
  for (const former of old.rows) {
    const index = pairs.findIndex((pair) => pair.former === former);
    const isDropped = actions.some((action) => action.verb === "drop" && same(former, action));
    if (index >= 0) position = index + 1;
    else if (isDropped || former.kind === "choice") {
      pairs.splice(position++, 0, { former, row: { ...former, change: REMOVED } });
    }
  }
  return pairs.map(({ row }) => row);
}

type Rename = (id: CardId) => CardId;

function ghostOf(relation: CardEdge, from: CardId, renamed: Rename): CardEdge {
  return {
    ...relation,
    id: `${relation.id} removed`,
    from,
    to: renamed(relation.to),
    change: REMOVED,
  };
}

function paintRelations(
  card: Card,
  old: Card,
  actions: readonly Action[],
  renamed: Rename,
): CardEdge[] {
  const left = new Set(old.relations.filter(({ address }) => address));
  const relations = card.relations.map((relation) => {
    const { address, to } = relation;
    if (!address) return relation;
    const before = [...left].find(
      (one) => one.address?.name === formerName(address, actions) && renamed(one.to) === to,
    );
    if (before) left.delete(before);
    return before ? relation : { ...relation, change: ADDED };
  });
  return [...relations, ...[...left].map((relation) => ghostOf(relation, card.id, renamed))];
}

export function paintChanges(before: Cards, after: Cards, actions: readonly Action[]): Cards {
  if (actions.length === 0) return after;
  const byCard = groupBy(actions, cardIdOfAction);
  const newIds = new Map(actions.map((action) => [formerIdOf(action), cardIdOfAction(action)]));
  const renamed: Rename = (id) => newIds.get(id) ?? id;

  const painted = new Map(after);
  for (const [id, all] of byCard) {
    if (id === undefined) continue;
    const card = after.get(id);
    const old = before.get(all.map(formerIdOf).find(Boolean) ?? id);
    const own = all.filter(({ kind }) => !isMemberKind(kind));
    const summary = all.map(describeAction).join(", ");
    if (card && old) {
      painted.set(id, {
        ...card,
        change: changeOf(own, summary) ?? { kind: "changed", note: summary },
        rows: paintRows(card, old, all),
        relations: paintRelations(card, old, all, renamed),
      });
    } else if (card) {
      painted.set(id, { ...card, change: ADDED });
    } else if (old && own.some(({ verb }) => verb === "drop")) {
      const relations = old.relations.map((relation) => ghostOf(relation, old.id, renamed));
      painted.set(old.id, { ...old, relations, change: REMOVED });
    }
  }
  return painted;
}
