import { type MouseEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import ReactFlow, { EdgeLabelRenderer, type Node, type NodeChange } from "reactflow";
import { type ReactFlowState, useStore as useFlowStore, useStoreApi } from "reactflow";
import { startCard } from "../actions/edit";
import { commitLayout, moveCards } from "../actions/layout";
import { openContextMenu } from "../actions/menus";
import { select } from "../actions/navigate";
import { type Box, encloses, GRID, inflate, overlaps } from "../geometry/box";
import { sceneOf, type Shape, shapeAt } from "../state/scene";
import { canArrange, canEdit, getState, NOTHING, setState, type State } from "../state/store";
import { useStore } from "../state/store";
import { useBoxSelection } from "./box-selection";
import { type CardData, CardNode } from "./card-node";
import { classes } from "./describe";
import { DraftEditor } from "./draft-editor";
import { EdgeLayer } from "./edge-layer";
import { Frames } from "./frames";
import { Overview } from "./overview";
import { PullView } from "./pull-view";
import { attachViewport, FAR_ZOOM, focusCanvas, MAX_ZOOM, MIN_ZOOM, toDiagram } from "./viewport";

const NODE_TYPES = { card: CardNode };
const SNAP_GRID: [number, number] = [GRID, GRID];
const MULTI_KEYS = ["Shift", "Control", "Meta"];
const PRO_OPTIONS = { hideAttribution: true };
/** A diagram this small is always drawn whole and in full, however far away. */
const FEW_CARDS = 24;
/** With more than this, the view from afar is one picture. */
const MANY_CARDS = 80;

let area: Box = { x: 0, y: 0, width: 0, height: 0 };

/** The area whose cards are in the DOM. It is larger than the view, so that it seldom changes. */
function selectArea({ transform: [x, y, zoom], width, height }: ReactFlowState): Box {
  const view = { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom };
  if (!encloses(area, view) || area.width > 2.5 * view.width) {
    area = inflate(view, view.width / 4, view.height / 4);
  }
  return area;
}

const lastNodes = new WeakMap<Shape["card"], Node<CardData>>();

function nodeOf(shape: Shape, far: boolean, selected: boolean): Node<CardData> {
  const { card, face, color, x, y, width, height } = shape;
  const last = lastNodes.get(card);
  const same = last?.data.face === face && last.data.color === color && last.data.far === far;
  if (same && last.position.x === x && last.position.y === y && last.selected === selected) {
    return last;
  }
  const data = same ? last.data : { card, face, color, far };
  const node = { id: card.id, type: "card", position: { x, y }, width, height, selected, data };
  lastNodes.set(card, node);
  return node;
}

function applyChanges(changes: NodeChange[]): void {
  const moves = changes.flatMap((change) =>
    change.type === "position" && change.position ? [[change.id, change.position] as const] : [],
  );
  if (moves.length > 0) moveCards(moves);
  const picks = changes.filter((change) => change.type === "select");
  if (picks.length === 0) return;
  const cards = new Set(getState().selection.cards);
  for (const { id, selected } of picks) {
    if (selected) cards.add(id);
    else cards.delete(id);
  }
  select({ cards: [...cards] });
}

function clickNode(event: MouseEvent, { id }: Node): void {
  if (!event.shiftKey && !event.ctrlKey && !event.metaKey) select({ cards: [id] });
}

function isBackground({ target }: MouseEvent): boolean {
  return target instanceof Element && target.matches(".react-flow__pane");
}

function contextMenu(event: MouseEvent): void {
  if (!(event.target instanceof Element) || event.target.closest(".draft")) return;
  event.preventDefault();
  const id = event.target.closest<HTMLElement>(".react-flow__node")?.dataset["id"];
  const { cards } = getState().selection;
  if (isBackground(event)) select(NOTHING);
  else if (id !== undefined && !event.target.closest(".row")) {
    select({ cards: cards.includes(id) ? cards : [id] });
  }
  openContextMenu({ x: event.clientX, y: event.clientY }, toDiagram(event));
}

export function Canvas(): ReactNode {
  const { shapes } = useStore(sceneOf);
  const chosen = useStore((state) => state.selection.cards);
  const editable = useStore(canEdit);
  const dragging = useStore((state) => state.dragging);
  const movable = useStore(canArrange);
  const few = shapes.size <= FEW_CARDS;
  const shown = useFlowStore(selectArea);
  const far = useFlowStore(({ transform }) => transform[2] < (few ? FAR_ZOOM / 1.5 : FAR_ZOOM));
  const painted = far && shapes.size > MANY_CARDS;
  const [hovered, setHovered] = useState<string>();
  const flow = useStoreApi();
  useBoxSelection();
  const beforeDrag = useRef<State>(undefined);
  const element = useRef<HTMLDivElement>(null);

  const nodes = useMemo(() => {
    const selected = new Set(chosen);
    // A selected card stays in the DOM, so that it moves along with the others.
    return [...shapes.values()].flatMap((shape) => {
      const [isNear, isSelected] = [few || overlaps(shape, shown), selected.has(shape.card.id)];
      const isInPage = isSelected || (painted ? shape.card.id === hovered : isNear);
      return isInPage ? [nodeOf(shape, far || !isNear, isSelected)] : [];
    });
  }, [shapes, chosen, shown, far, few, painted, hovered]);

  const handlers = useMemo(
    () => ({
      onNodeDragStart: (): void => {
        beforeDrag.current = getState();
        setState({ dragging: true });
      },
      onNodeDragStop: (): void => {
        setState({ dragging: false });
        if (beforeDrag.current) commitLayout(beforeDrag.current);
      },
      onNodesChange: (changes: NodeChange[]): void => {
        if (!flow.getState().userSelectionActive) applyChanges(changes);
      },
      onPaneClick: (event: MouseEvent): void => {
        const id = shapeAt(sceneOf(getState()), toDiagram(event))?.card.id;
        select(id === undefined ? NOTHING : { cards: [id] });
      },
      onMoveStart: (): void => element.current?.setAttribute("data-moving", ""),
      onMoveEnd: (): void => element.current?.removeAttribute("data-moving"),
    }),
    [],
  );

  return (
    <div
      ref={element}
      className={classes("canvas", editable && "editable", dragging && "dragging")}
      role="application"
      aria-label="Diagram. Arrow keys go from table to table, and ? lists the keys."
      tabIndex={0}
      onContextMenu={contextMenu}
      onPointerMove={(event) => {
        if (!painted || event.buttons !== 0) return;
        // Synchronous, so that the card is in the DOM for a press that follows.
        flushSync(() => setHovered(shapeAt(sceneOf(getState()), toDiagram(event))?.card.id));
      }}
      onPointerDown={({ target }) => {
        if (target instanceof Element && !target.closest(".draft")) focusCanvas();
      }}
      onDoubleClick={(event) => {
        if (editable && isBackground(event)) startCard("new-table", toDiagram(event));
      }}
    >
      <ReactFlow
        {...handlers}
        nodes={nodes}
        nodeTypes={NODE_TYPES}
        onInit={attachViewport}

        onNodeClick={clickNode}
        nodesDraggable={movable}
        nodesConnectable={false}
        nodesFocusable={false}
        nodeDragThreshold={2}
        disableKeyboardA11y
        deleteKeyCode={null}
        panActivationKeyCode={null}
        multiSelectionKeyCode={MULTI_KEYS}
        snapToGrid
        snapGrid={SNAP_GRID}
        minZoom={MIN_ZOOM}
        maxZoom={MAX_ZOOM}
        zoomOnDoubleClick={false}
        proOptions={PRO_OPTIONS}
      >
        <EdgeLabelRenderer>
          <Frames />
          {painted && <Overview area={shown} />}
          <EdgeLayer area={shown} far={far} painted={painted} />
          <PullView />
          <DraftEditor />
        </EdgeLabelRenderer>
      </ReactFlow>
    </div>
  );
}
