import { useSyncExternalStore } from "react";
import type { Box, Point } from "../geometry/box";
import type { Detail } from "../geometry/card-size";
import type { Cards, Spots } from "../layout/place-new-cards";
import type { CardId, Form, Group, Row, Status, TypeChoice } from "../protocol";

export interface RowKey {
  readonly kind: Row["kind"];
  readonly name: string;
}

/** Some cards, or one card and a row or an outgoing relation of it, or a group and its cards. */
export interface Selection {
  readonly cards: readonly CardId[];
  readonly row?: RowKey;
  readonly relation?: string;
  readonly group?: string;
  /** After a rename, the key that it had: see `selectionKey`. */
  readonly key?: string;
}

/** Text that is being typed on the canvas. */
export type InlineEdit =
  | { readonly kind: "new-table" | "new-enum"; readonly at: Point }
  | { readonly kind: "rename-card" | "new-row"; readonly card: CardId }
  | { readonly kind: "row"; readonly card: CardId; readonly row: Row; readonly onType?: boolean }
  | { readonly kind: "group"; readonly name: string };

export interface MenuItem {
  readonly label: string;
  readonly icon: string;
  readonly keys?: string;
  readonly disabled?: boolean;
  readonly checked?: boolean;
  readonly run: () => void;
}

/** What floats over the canvas and has the keyboard focus. */
export type Popup =
  | { readonly kind: "menu"; readonly at: Point; readonly sections: readonly MenuItem[][] }
  | {
      readonly kind: "picker";
      readonly prompt: string;
      readonly offers: "anything" | "tables" | "keys";
      readonly pick: (card: CardId, row?: Row) => void;
    }
  | { readonly kind: "help" };

/** A row or a table's handle that is being dragged, and what dropping it would do. */
export interface Pull {
  readonly from: Point;
  readonly to: Point;
  readonly target?: Box;
  readonly hint?: string;
  readonly reordering?: boolean;
}

export interface Toast {
  readonly text: string;
  readonly isError?: boolean;
  readonly action?: { readonly label: string; readonly run: () => void };
}

export interface State {
  readonly cards: Cards;
  /** Absent until the first patch. */
  readonly status?: Status;
  readonly spots: Spots;
  readonly groups: readonly Group[];
  readonly layoutProblem?: string;
  readonly arranging: boolean;
  readonly detail: Detail;
  /** While focused, cards stand in places of their own, which are never saved. */
  readonly focus?: { readonly card: CardId; readonly spots: Spots };
  readonly selection: Selection;
  readonly draft?: InlineEdit;
  readonly popup?: Popup;
  readonly pull?: Pull;
  readonly toast?: Toast;
  readonly dragging: boolean;
  readonly inspecting: boolean;
  readonly showsHistory: boolean;
  readonly showsMinimap: boolean;
  /** Counts changes of the colour theme, for what CSS does not repaint. */
  readonly theme: number;
  readonly form?: Form;
  readonly types: readonly TypeChoice[];
}

export const NOTHING: Selection = { cards: [] };

let state: State = {
  cards: new Map(),
  spots: new Map(),
  groups: [],
  arranging: false,
  detail: "all",
  selection: NOTHING,
  dragging: false,
  inspecting: false,
  showsHistory: false,
  showsMinimap: true,
  theme: 0,
  types: [],
};

const listeners = new Set<() => void>();

export function getState(): State {
  return state;
}

export function setState(change: Partial<State>): void {
  state = { ...state, ...change };
  for (const listener of listeners) listener();
}

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** The component re-renders only when the selected value changes. */
export function useStore<Value>(select: (state: State) => Value): Value {
  return useSyncExternalStore(subscribe, () => select(state));
}

/** Keeps the last result, for as long as the arguments are the same. */
export function memoizeLast<Args extends readonly unknown[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last || args.some((arg, index) => arg !== last?.args[index])) {
      last = { args, result: compute(...args) };
    }
    return last.result;
  };
}

/** Whether the layout may change. It stays possible while the text is broken. */
export function canArrange({ status }: State): boolean {
  return status?.showing.kind === "models" && !status.readOnly;
}

export function canEdit(current: State): boolean {
  return canArrange(current) && !current.status?.broken;
}
