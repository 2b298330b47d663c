// Dragging a row or a table's handle. Inside its own card a row changes its place, and anywhere
// else it makes a relation. Targets are found by geometry, so no row needs a drop handler.
import type { PointerEvent as ReactPointerEvent } from "react";
import { moveRow, siblingsOf } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { isTable, type Link, linkBetween, manyToMany } from "../actions/link";
import { openMenu } from "../actions/menus";
import { type Box, centerOf, distance, encloses, inflate, type Point } from "../geometry/box";
import { HEADER_HEIGHT, ROW_HEIGHT } from "../geometry/card-size";
import type { CardId, Row } from "../protocol";
import { sceneOf, type Shape, shapeAt } from "../state/scene";
import { canEdit, getState, type MenuItem, type Pull, setState } from "../state/store";
import { centerOn, rowBox, toDiagram, toScreen, viewBox, viewCenter } from "./viewport";

const THRESHOLD = 5;

interface Aim extends Pull {
  readonly drop?: () => void;
}

function reorderAim(shape: Shape, row: Row, point: Point): Aim | undefined {
  const siblings = siblingsOf(shape.card, row);
  const shown = siblings.filter((sibling) => shape.face.rows.includes(sibling));
  const boxOf = (one: Row): Box => rowBox(shape, shape.face.rows.indexOf(one));
  const over = shown.find((one) => point.y < boxOf(one).y + ROW_HEIGHT) ?? shown.at(-1);
  if (!over) return undefined;
  const to = siblings.indexOf(over);
  const { x, y, width } = boxOf(over);
  const target = { x, y: y + (to > siblings.indexOf(row) ? ROW_HEIGHT : 0) - 1, width, height: 2 };
  const drop = (): void => moveRow(shape.card, row, to);
  return { from: point, to: point, target, reordering: true, drop };
}

function linkAim(source: Shape, row: Row | undefined, point: Point): Aim {
  const index = row ? source.face.rows.indexOf(row) : -1;
  const from = {
    x: source.x + (point.x < centerOf(source).x ? 0 : source.width),
    y: index < 0 ? source.y + HEADER_HEIGHT / 2 : centerOf(rowBox(source, index)).y,
  };
  const shape = shapeAt(sceneOf(getState()), point);
  if (!shape) return { from, to: point };
  const over = Math.floor((point.y - shape.y - shape.face.rowsTop) / ROW_HEIGHT);
  const aimed = row && shape.face.rows[over];
  const link = linkBetween({ card: source.card, row }, { card: shape.card, row: aimed });
  if (link?.edit.kind !== "add-foreign-key") return { from, to: point };
  if (!row) {
    const item = (icon: string, { edit, hint }: Link): MenuItem => ({
      label: hint,
      icon,
      run: () => void gesture(edit),
    });
    const items = [item("link", link), item("arrow-swap", manyToMany(source.card, shape.card))];
    const hint = `Relate ${source.card.name} to ${shape.card.name}`;
    return { from, to: point, target: shape, hint, drop: () => openMenu(toScreen(point), [items]) };
  }
  const { model, field, targetField } = link.edit;
  const isReversed = model !== source.card.name || field !== row.name;
  const hitsRow = aimed !== undefined && aimed.name === (isReversed ? field : targetField);
  const target = hitsRow ? rowBox(shape, over) : shape;
  return { from, to: point, target, hint: link.hint, drop: () => void gesture(link.edit) };
}

/** Near the window's edge the view moves along, so that a far table can be reached. */
function panToward(point: Point): void {
  const view = viewBox();
  const inner = inflate(view, -view.width / 40);
  const beyond = (value: number, low: number, size: number): number =>
    Math.sign(value - Math.min(Math.max(value, low), low + size)) * (view.width / 100);
  const [x, y] = [beyond(point.x, inner.x, inner.width), beyond(point.y, inner.y, inner.height)];
  if (x !== 0 || y !== 0) centerOn({ x: viewCenter().x + x, y: viewCenter().y + y });
}

export function startPull(
  event: ReactPointerEvent,
  id: CardId,
  row?: Row,
  onlyLinks = false,
): void {
  if (event.button !== 0 || !canEdit(getState())) return;
  const start = { x: event.clientX, y: event.clientY };
  const over = new AbortController();
  let pointer: PointerEvent | undefined;
  let aim: Aim | undefined;

  const update = (): void => {
    const source = sceneOf(getState()).shapes.get(id);
    if (!source || !pointer) return;
    const point = toDiagram(pointer);
    const reorders = row && !onlyLinks && (encloses(source, point) || !isTable(source.card));
    aim = reorders ? reorderAim(source, row, point) : linkAim(source, row, point);
    setState({ pull: aim });
  };
  const everyFrame = (): void => {
    if (over.signal.aborted || !pointer) return;
    panToward(toDiagram(pointer));
    update();
    requestAnimationFrame(everyFrame);
  };
  const move = (moved: PointerEvent): void => {
    const isFirst = pointer === undefined;
    if (isFirst && distance(start, { x: moved.clientX, y: moved.clientY }) < THRESHOLD) return;
    pointer = moved;
    if (isFirst) everyFrame();
  };
  const cancel = (): void => {
    over.abort();
    if (pointer) setState({ pull: undefined });
  };
  const drop = (): void => {
    update();
    cancel();
    aim?.drop?.();
  };
  const options = { signal: over.signal, capture: true };
  window.addEventListener("pointermove", move, options);
  window.addEventListener("pointerup", drop, options);
  window.addEventListener("pointercancel", cancel, options);
  window.addEventListener("keydown", ({ key }) => key === "Escape" && cancel(), options);
}
