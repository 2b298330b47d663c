// Every command once. The keyboard, the menus, the toolbar and the help all read this table.
import { fitView, zoomBy } from "../canvas/viewport";
import { exportPng, exportSvg } from "../export/export";
import { post } from "../host";
import type { HostCommand } from "../protocol";
import { sceneOf } from "../state/scene";
import { isWritten, type Selected, subjectOf } from "../state/selection";
import { canArrange, canEdit, getState, NOTHING, setState, type State } from "../state/store";
import { arrangeAll } from "./arrange";
import { duplicate, moveRow, removeSelection, siblingsOf } from "./edit";
import { startCard, startRename, startRow } from "./edit";
import { complain, gesture } from "./gesture";
import { groupCards } from "./groups";
import { canStep, stepLayout } from "./layout";
import { isTable, type Link, manyToMany, reference } from "./link";
import { focusOn, jumpTo, nextRelation, revealInText } from "./navigate";
import { select, setDetail, toggleHistory } from "./navigate";

export interface Command {
  readonly label: string;
  readonly icon: string;
  /** As `keyName` spells them. The first is the one to show. */
  readonly keys?: readonly string[];
  readonly enabled?: (state: State) => boolean;
  readonly checked?: (state: State) => boolean;
  readonly run: () => void;
}

type Behaviour = Pick<Command, "enabled" | "run">;

/** A command about the one selected thing. */
function onSubject(
  applies: (subject: Selected, state: State) => boolean,
  run: (subject: Selected) => unknown,
): Behaviour {
  return {
    enabled: (state) => {
      const subject = subjectOf(state);
      return subject !== undefined && applies(subject, state);
    },
    run: () => {
      const subject = subjectOf(getState());
      if (subject) run(subject);
    },
  };
}

function editable({ card, row, relation }: Selected, state: State): boolean {
  if (relation && (!relation.address || relation.change?.kind === "removed")) return false;
  return canEdit(state) && isWritten(card) && (!row || isWritten(row));
}

function editableTable(subject: Selected, state: State): boolean {
  return editable({ card: subject.card }, state) && isTable(subject.card);
}

function moving(by: number): Behaviour {
  return onSubject(
    (subject, state) =>
      editable(subject, state) && !!subject.row && siblingsOf(subject.card, subject.row).length > 1,
    ({ card, row }) => row && moveRow(card, row, siblingsOf(card, row).indexOf(row) + by),
  );
}

function linking(
  prompt: string,
  offers: "tables" | "keys",
  link: (from: Selected, to: Selected) => Link | undefined,
): Behaviour {
  return onSubject(editableTable, ({ card, row }) => {
    const from = { card, row: row?.kind === "field" ? row : undefined };
    const pick = (id: string, key?: Selected["row"]): void => {
      const target = getState().cards.get(id);
      const edit = target && link(from, { card: target, row: key })?.edit;
      if (edit) void gesture(edit);
      else complain("A derived column cannot be given a foreign key.");
    };
    setState({ popup: { kind: "picker", prompt, offers, pick } });
  });
}

function running(command: HostCommand): Behaviour {
  return { enabled: canEdit, run: () => post({ type: "run", command }) };
}

function toggling(key: "inspecting" | "showsMinimap"): Pick<Command, "checked" | "run"> {
  return { checked: (state) => state[key], run: () => setState({ [key]: !getState()[key] }) };
}

function showing(detail: State["detail"]): Pick<Command, "checked" | "run"> {
  return { checked: (state) => state.detail === detail, run: () => setDetail(detail) };
}

const hasCards = (state: State): boolean => state.cards.size > 0;

function command(
  label: string,
  icon: string,
  keys: string[],
  rest: Partial<Command> & Pick<Command, "run">,
): Command {
  return { label, icon, keys, ...rest };
}

export const COMMANDS = {
  addTable: command("Add table", "add", ["N"], {
    enabled: canEdit,
    run: () => startCard("new-table"),
  }),
  addEnum: command("Add enum", "symbol-enum", ["Shift+N"], {
    enabled: canEdit,
    run: () => startCard("new-enum"),
  }),
  addRow: command(
    "Add column or choice",
    "insert",
    ["C"],
    onSubject(
      ({ card }, state) => editable({ card }, state) && (isTable(card) || card.kind === "enum"),
      ({ card }) => startRow(card),
    ),
  ),
  rename: command(
    "Rename",
    "edit",
    ["F2"],
    onSubject((subject, state) => editable(subject, state) && !subject.relation, startRename),
  ),
  duplicate: command(
    "Duplicate table",
    "copy",
    ["D"],
    onSubject(editableTable, ({ card }) => duplicate(card)),
  ),
  remove: command("Delete", "trash", ["Delete", "Backspace"], {
    enabled: (state) => {
      const subject = subjectOf(state);
      return subject
        ? editable(subject, state)
        : canEdit(state) && state.selection.cards.length > 0;
    },
    run: removeSelection,
  }),
  moveUp: command("Move up", "arrow-up", ["Alt+ArrowUp"], moving(-1)),
  moveDown: command("Move down", "arrow-down", ["Alt+ArrowDown"], moving(1)),
  addForeignKey: command(
    "Add foreign key…",
    "link",
    ["R"],
    linking("Table or key to reference", "keys", reference),
  ),
  addManyToMany: command(
    "Add many-to-many…",
    "arrow-swap",
    ["M"],
    linking("Table to relate to", "tables", (from, to) => manyToMany(from.card, to.card)),
  ),
  nextRelation: command(
    "Select next relation",
    "arrow-right",
    ["E"],
    onSubject(({ card }) => card.relations.length > 0, nextRelation),
  ),
  reveal: command(
    "Show in text",
    "go-to-file",
    ["T"],
    onSubject((_, state) => state.status?.showing.kind === "models", revealInText),
  ),
  inspector: command("Inspector", "layout-sidebar-right", ["I"], toggling("inspecting")),
  objects: command("Functions, sequences and more", "database", ["O"], {
    enabled: (state) => state.status?.showing.kind === "models",
    run: () => setState({ inspecting: true, selection: NOTHING }),
  }),
  search: command("Find table or column", "search", ["/", "Ctrl+F"], {
    enabled: hasCards,
    run: () =>
      setState({
        popup: {
          kind: "picker",
          prompt: "Find a table or column",
          offers: "anything",
          pick: jumpTo,
        },
      }),
  }),
  focus: command("Focus on table and neighbours", "target", ["F"], {
    enabled: (state) => state.focus !== undefined || subjectOf(state) !== undefined,
    checked: (state) => state.focus !== undefined,
    run: () => {
      const id = subjectOf(getState())?.card.id;
      focusOn(id === getState().focus?.card ? undefined : id);
    },
  }),
  selectAll: command("Select all", "check-all", ["Ctrl+A"], {
    run: () => select({ cards: [...sceneOf(getState()).shapes.keys()] }),
  }),
  group: command("Group", "group-by-ref-type", ["G"], {
    enabled: (state) => canArrange(state) && !state.focus && state.selection.cards.length > 0,
    run: () => groupCards(getState().selection.cards),
  }),
  arrange: command("Arrange automatically", "type-hierarchy-sub", ["L"], {
    enabled: (state) => canArrange(state) && hasCards(state) && !state.arranging,
    run: () => void arrangeAll(),
  }),
  undoLayout: command("Undo layout change", "discard", [], {
    enabled: (state) => canArrange(state) && canStep("undo"),
    run: () => stepLayout("undo"),
  }),
  fit: command("Fit to view", "screen-full", ["0"], { run: () => fitView() }),
  zoomIn: command("Zoom in", "zoom-in", ["+", "="], { run: () => zoomBy(1.3) }),
  zoomOut: command("Zoom out", "zoom-out", ["-"], { run: () => zoomBy(1 / 1.3) }),
  allColumns: command("All columns", "list-flat", ["1"], showing("all")),
  keysOnly: command("Keys only", "key", ["2"], showing("keys")),
  namesOnly: command("Names only", "dash", ["3"], showing("names")),
  minimap: command("Minimap", "map", [], toggling("showsMinimap")),
  history: command("History", "history", ["H"], {
    enabled: (state) => state.showsHistory || Boolean(state.status?.migrations.length),
    checked: (state) => state.showsHistory,
    run: toggleHistory,
  }),
  exportSvg: command("Export as SVG…", "export", [], { enabled: hasCards, run: exportSvg }),
  exportPng: command("Export as PNG…", "file-media", [], {
    enabled: hasCards,
    run: () => void exportPng(),
  }),
  generate: command("Generate", "new-file", [], running("generate")),
  preview: command("Preview", "eye", [], running("preview")),
  migrate: command("Migrate", "play", [], running("migrate")),
  help: command("Keys and legend", "question", ["?"], {
    run: () => setState({ popup: { kind: "help" } }),
  }),
} as const;

export function isEnabled({ enabled }: Command, state: State): boolean {
  return enabled?.(state) ?? true;
}
