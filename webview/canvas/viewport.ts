import type { ReactFlowInstance } from "reactflow";
import { boundsOf, type Box, centerOf, encloses, inflate, type Point } from "../geometry/box";
import { ROW_HEIGHT } from "../geometry/card-size";
import { sceneOf, type Shape } from "../state/scene";
import { isRow } from "../state/selection";
import { getState } from "../state/store";

export const MIN_ZOOM = 0.02;
export const MAX_ZOOM = 2;
/** Below this no column can be read, so a card shows only its name, in large letters. */
export const FAR_ZOOM = 0.36;
const READABLE_ZOOM = 0.7;
const MARGIN = 36;

let flow: ReactFlowInstance | undefined;

export function attachViewport(instance: ReactFlowInstance): void {
  flow = instance;
  fitView(false);
}

export function focusCanvas(): void {
  document.querySelector<HTMLElement>(".canvas")?.focus({ preventScroll: true });
}

function screenBox(): Box {
  const box = document.querySelector(".canvas")?.getBoundingClientRect();
  return box && box.width > 0 ? box : { x: 0, y: 0, width: 1200, height: 800 };
}

export function viewAspect(): number {
  const { width, height } = screenBox();
  return Math.min(1.8, Math.max(1, width / height));
}

/** The part of the diagram that is on screen. */
export function viewBox(): Box {
  const { x, y, zoom } = flow?.getViewport() ?? { x: 0, y: 0, zoom: 1 };
  const { width, height } = screenBox();
  return { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom };
}

export function viewCenter(): Point {
  return centerOf(viewBox());
}

export function toDiagram({ clientX, clientY }: { clientX: number; clientY: number }): Point {
  return flow?.screenToFlowPosition({ x: clientX, y: clientY }) ?? { x: 0, y: 0 };
}

export function toScreen(point: Point): Point {
  return flow?.flowToScreenPosition(point) ?? point;
}

export function centerOn(point: Point, zoom = flow?.getZoom() ?? 1, glide = false): void {
  const { width, height } = screenBox();
  const calm = document.body.classList.contains("vscode-reduce-motion");
  // Gliding over a large diagram would draw every card on the way.
  const duration = glide && !calm && getState().cards.size <= 100 ? 220 : 0;
  const [x, y] = [width / 2 - point.x * zoom, height / 2 - point.y * zoom];
  flow?.setViewport({ x: Math.round(x), y: Math.round(y), zoom }, { duration });
}

export function fitView(glide = true): void {
  const { shapes, bounds } = sceneOf(getState());
  if (shapes.size === 0) return;
  const { width, height } = screenBox();
  const whole = inflate(bounds, 24);
  const fitting = Math.min((width - MARGIN) / whole.width, (height - 2 * MARGIN) / whole.height);
  centerOn(centerOf(whole), Math.max(MIN_ZOOM, Math.min(1, fitting)), glide);
}

export function zoomBy(factor: number): void {
  const zoom = Math.max(MIN_ZOOM, Math.min(MAX_ZOOM, (flow?.getZoom() ?? 1) * factor));
  centerOn(viewCenter(), zoom);
}

/** Brings a box on screen. Only `center` moves the view when the box is there already. */
export function showBox(box: Box, how?: "center" | "readable"): void {
  const now = flow?.getZoom() ?? 1;
  const zoom = how && now < READABLE_ZOOM ? 1 : now;
  if (how === "center" || zoom !== now) return centerOn(centerOf(box), zoom, true);
  const view = viewBox();
  if (encloses(view, box)) return;
  const room = inflate(box, MARGIN / zoom);
  const both = boundsOf([view, room]);
  if (both.width > 1.5 * view.width || both.height > 1.5 * view.height) {
    return centerOn(centerOf(box), zoom, true);
  }
  const shift = (start: number, size: number, low: number, length: number): number =>
    Math.min(start - low, Math.max(0, start + size - low - length));
  const { x, y } = centerOf(view);
  const across = shift(room.x, room.width, view.x, view.width);
  centerOn({ x: x + across, y: y + shift(room.y, room.height, view.y, view.height) }, zoom, true);
}

export function rowBox({ x, y, width, face }: Shape, index: number): Box {
  return { x, y: y + face.rowsTop + index * ROW_HEIGHT, width, height: ROW_HEIGHT };
}

export function showSelection(how?: "center"): void {
  const state = getState();
  const shape = sceneOf(state).shapes.get(state.selection.cards[0] ?? "");
  if (!shape) return;
  const index = shape.face.rows.findIndex((row) => isRow(row, state.selection.row));
  const { x, y, width } = shape;
  const top = { x, y, width, height: Math.min(shape.height, 480) };
  showBox(index < 0 ? top : rowBox(shape, index), how);
}
