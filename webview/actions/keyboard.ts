import { GRID, type Point } from "../geometry/box";
import { subjectOf } from "../state/selection";
import { canArrange, getState, setState } from "../state/store";
import { COMMANDS, isEnabled } from "./commands";
import { commitLayout, isLayoutNext, shiftCards, stepLayout } from "./layout";
import { openContextMenu } from "./menus";
import { enterCard, stepOut, walk } from "./navigate";

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const STEPS: Readonly<Record<string, "undo" | "redo">> = {
  "Ctrl+Z": "undo",
  "Ctrl+Shift+Z": "redo",
  "Ctrl+Y": "redo",
};

/** Such as `Ctrl+F`, where Ctrl is also Cmd. A sign such as `?` goes without its Shift. */
function keyName({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const isSign = key.length === 1 && key.toUpperCase() === key.toLowerCase();
  const parts = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && !isSign && "Shift"];
  return [...parts.filter(Boolean), key.length === 1 ? key.toUpperCase() : key].join("+");
}

function nudge({ x, y }: Point): void {
  const before = getState();
  if (!canArrange(before)) return;
  shiftCards(before.selection.cards, { x: x * 2 * GRID, y: y * 2 * GRID });
  commitLayout(before);
}

function canvasAction(name: string): (() => void) | undefined {
  const state = getState();
  const { group } = state.selection;
  const arrow = ARROWS[name.replace("Shift+", "")];
  if (arrow) return () => (name.startsWith("Shift+") ? nudge(arrow) : walk(arrow));
  if (name === "ContextMenu" || name === "Shift+F10") return () => openContextMenu();
  if (name === "F2" && group !== undefined && canArrange(state)) {
    return () => setState({ draft: { kind: "group", name: group } });
  }
  if (name === "Tab") {
    const control = document.querySelector<HTMLElement>(
      ".inspector-body :is(.text-field, [role=combobox], .button, .line-main)",
    );
    return control ? () => control.focus() : undefined;
  }
  if (name !== "Enter") return undefined;
  if (subjectOf(state)?.relation) return () => setState({ inspecting: true });
  if (!state.selection.row) return enterCard;
  return isEnabled(COMMANDS.rename, state) ? COMMANDS.rename.run : undefined;
}

function actionFor(name: string, onCanvas: boolean): (() => void) | undefined {
  const state = getState();
  const step = STEPS[name];
  if (step) return canArrange(state) && isLayoutNext(step) ? () => stepLayout(step) : undefined;
  if (name === "Escape") return stepOut;
  const command = Object.values(COMMANDS).find(({ keys }) => keys?.includes(name));
  const own = onCanvas ? canvasAction(name) : undefined;
  return own ?? (command && isEnabled(command, state) ? command.run : undefined);
}

/** A key that is handled here goes no further. The rest reach VS Code, which undoes and saves. */
export function handleKey(event: KeyboardEvent): void {
  const name = keyName(event);
  const target = event.target instanceof Element ? event.target : document.body;
  if (event.composedPath().some((part) => isTextInput(part))) {
    // Undo in a half-typed name must not undo an edit of the models.
    if (STEPS[name] && target.closest(".draft, .picker")) event.stopPropagation();
    return;
  }
  if (getState().popup || (target.closest(".inspector") && !STEPS[name])) return;
  const action = actionFor(name, target === document.body || !!target.closest(".canvas"));
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/**
 * reactflow misses the keyup of a key that is released in an input, such as the one that opened the
 * input. It would then treat that key as held down, and no longer detect Shift.
 */
export function repeatKeyUp(event: KeyboardEvent): void {
  // The repeat is for reactflow, which listens on the document, and goes no further.
  if (!event.isTrusted) return event.stopPropagation();
  const { key, code } = event;
  document.body.dispatchEvent(new KeyboardEvent("keyup", { key, code, bubbles: true }));
}

function isTextInput(part: EventTarget): boolean {
  return (
    part instanceof HTMLTextAreaElement ||
    (part instanceof HTMLInputElement && part.type === "text")
  );
}
