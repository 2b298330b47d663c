import { toScreen } from "../canvas/viewport";
import type { Point } from "../geometry/box";
import { sceneOf } from "../state/scene";
import { subjectOf } from "../state/selection";
import { canArrange, getState, type MenuItem, setState } from "../state/store";
import { type Command, COMMANDS, isEnabled } from "./commands";
import { startCard } from "./edit";
import { colorGroup, COLORS, joinGroup, usedGroups } from "./groups";

export function itemOf(command: Command): MenuItem {
  const { label, icon, keys, checked, run } = command;
  const state = getState();
  const disabled = !isEnabled(command, state);
  return { label, icon, keys: keys?.[0], run, disabled, checked: checked?.(state) };
}

export function openMenu(at: Point, sections: readonly MenuItem[][]): void {
  const filled = sections.filter((section) => section.length > 0);
  if (filled.length > 0) setState({ popup: { kind: "menu", at, sections: filled } });
}

function offered(...commands: Command[]): MenuItem[] {
  return commands.map(itemOf).filter(({ disabled }) => !disabled);
}

function groupMenu(name: string): MenuItem[][] {
  const { groups, selection } = getState();
  const rename = (): void => setState({ draft: { kind: "group", name } });
  return [
    [{ label: "Rename group", icon: "edit", keys: "F2", run: rename }],
    COLORS.map((color) => ({
      label: color.replace(/^./, (letter) => letter.toUpperCase()),
      icon: `circle-large-filled tint-${color}`,
      checked: groups.some((group) => group.name === name && group.color === color),
      run: () => colorGroup(name, color),
    })),
    [
      {
        label: "Ungroup",
        icon: "ungroup-by-ref-type",
        run: () => joinGroup(selection.cards, undefined),
      },
    ],
  ];
}

function membershipItems(): MenuItem[] {
  const state = getState();
  if (!isEnabled(COMMANDS.group, state)) return [];
  const { cards } = state.selection;
  const own = cards.map((id) => state.spots.get(id)?.group);
  const items = usedGroups().map((name): MenuItem => {
    const isIn = own.every((group) => group === name);
    const label = isIn ? `Remove from ${name}` : `Move to ${name}`;
    return { label, icon: "blank", run: () => joinGroup(cards, isIn ? undefined : name) };
  });
  const [first] = own;
  const editing = (name: string): MenuItem => ({
    label: `Edit group ${name}…`,
    icon: "blank",
    run: () => {
      const frame = sceneOf(getState()).frames.find((one) => one.name === name);
      setState({ selection: { cards: frame?.members ?? [], group: name } });
      openContextMenu();
    },
  });
  return [itemOf(COMMANDS.group), ...items, ...(first === undefined ? [] : [editing(first)])];
}

function selectionMenu(place: Point | undefined): MenuItem[][] {
  const state = getState();
  const { cards, group, row, relation } = state.selection;
  const { addTable, addEnum, addRow, addForeignKey, addManyToMany, rename, remove } = COMMANDS;
  if (group !== undefined) return canArrange(state) ? groupMenu(group) : [];
  if (cards.length === 0) {
    return [
      offered(
        { ...addTable, run: () => startCard("new-table", place) },
        { ...addEnum, run: () => startCard("new-enum", place) },
        COMMANDS.objects,
      ),
      offered(COMMANDS.fit, COMMANDS.arrange, COMMANDS.undoLayout),
    ];
  }
  const look = subjectOf(state) ? offered(COMMANDS.inspector, COMMANDS.reveal) : [];
  if (relation) return [look, offered(remove)];
  if (row) {
    return [
      offered(rename, addForeignKey, COMMANDS.moveUp, COMMANDS.moveDown),
      look,
      offered(remove),
    ];
  }
  const label = subjectOf(state)?.card.kind === "enum" ? "Add choice" : "Add column";
  return [
    offered({ ...addRow, label }, addForeignKey, addManyToMany),
    offered(rename, COMMANDS.duplicate),
    [...look, ...offered(COMMANDS.focus)],
    membershipItems(),
    offered(remove),
  ];
}

/** The menu of the selection: at the pointer, or from the keyboard at the selected card. */
export function openContextMenu(at?: Point, place?: Point): void {
  const state = getState();
  const shape = sceneOf(state).shapes.get(state.selection.cards[0] ?? "");
  const fallback = shape ? toScreen({ x: shape.x + 40, y: shape.y + 30 }) : { x: 40, y: 60 };
  openMenu(at ?? fallback, selectionMenu(place));
}
