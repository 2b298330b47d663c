import type { Spots } from "../layout/place-new-cards";
import type { CardId, GroupColor } from "../protocol";
import { getState, setState } from "../state/store";
import { complain } from "./gesture";
import { changeLayout } from "./layout";
import { freeName } from "./names";

export const COLORS: readonly GroupColor[] = ["blue", "green", "orange", "purple", "red", "yellow"];

function membersOf(name: string): CardId[] {
  const { spots, cards } = getState();
  return [...spots].filter(([id, { group }]) => group === name && cards.has(id)).map(([id]) => id);
}

export function usedGroups(): string[] {
  return getState()
    .groups.map(({ name }) => name)
    .filter((name) => membersOf(name).length > 0);
}

function withGroup(ids: readonly CardId[], group: string | undefined): Spots {
  const spots = new Map(getState().spots);
  for (const id of ids) {
    const spot = spots.get(id);
    if (spot) spots.set(id, { ...spot, group });
  }
  return spots;
}

/** Without a name, the cards leave their groups. */
export function joinGroup(ids: readonly CardId[], name: string | undefined): void {
  changeLayout({ spots: withGroup(ids, name) });
  setState({ selection: { cards: ids } });
}

export function groupCards(ids: readonly CardId[]): void {
  const { groups } = getState();
  const name = freeName(
    "Group",
    groups.map((group) => group.name),
    " ",
  );
  const color = COLORS[groups.length % COLORS.length] ?? "blue";
  changeLayout({ spots: withGroup(ids, name), groups: [...groups, { name, color }] });
  setState({ selection: { cards: ids, group: name }, draft: { kind: "group", name } });
}

export function renameGroup(from: string, to: string): boolean {
  if (from === to) return true;
  if (usedGroups().includes(to)) {
    complain(`There is a group "${to}" already.`);
    return false;
  }
  const cards = membersOf(from);
  const groups = getState()
    .groups.filter(({ name }) => name !== to)
    .map((group) => (group.name === from ? { ...group, name: to } : group));
  changeLayout({ spots: withGroup(cards, to), groups });
  setState({ selection: { cards, group: to } });
  return true;
}

export function colorGroup(name: string, color: GroupColor): void {
  const groups = getState().groups.map((group) => (group.name === name ? { name, color } : group));
  changeLayout({ groups });
}
