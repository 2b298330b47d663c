// reactflow's own minimap has only the cards that are in the DOM, and redraws them all on every
// move. This one paints all cards once, and moves a box over them.
import { type PointerEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { useStore as useFlowStore } from "reactflow";
import { type Box, encloses, inflate } from "../geometry/box";
import { type Scene, sceneOf } from "../state/scene";
import { useStore } from "../state/store";
import { centerOn } from "./viewport";

const WIDTH = 168;
const HEIGHT = 112;

function mapping(bounds: Box): Box & { scale: number } {
  const scale = Math.min((WIDTH - 12) / bounds.width, (HEIGHT - 12) / bounds.height);
  const spare = { x: WIDTH / scale - bounds.width, y: HEIGHT / scale - bounds.height };
  return { ...inflate(bounds, spare.x / 2, spare.y / 2), scale };
}

function paint(canvas: HTMLCanvasElement, scene: Scene, selected: readonly string[]): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  const { x, y, scale } = mapping(scene.bounds);
  const style = getComputedStyle(canvas);
  const colors = new Map<string, string>();
  const chosen = new Set(selected);
  context.reset();
  context.scale(2 * scale, 2 * scale);
  for (const shape of scene.shapes.values()) {
    const { id, change, problem } = shape.card;
    const name =
      (chosen.has(id) && "accent") || (problem && "error") || change?.kind || shape.color || "map";
    if (!colors.has(name)) colors.set(name, style.getPropertyValue(`--${name}`));
    context.fillStyle = colors.get(name) ?? "";
    context.fillRect(shape.x - x, shape.y - y, shape.width, shape.height);
  }
}

export function Minimap(): ReactNode {
  const live = useStore((state) => (state.dragging ? undefined : sceneOf(state)));
  const selected = useStore((state) => state.selection.cards);
  const theme = useStore((state) => state.theme);
  const [scene, setScene] = useState(live);
  if (live && live !== scene) setScene(live);
  const [left, top, zoom] = useFlowStore((flow) => flow.transform);
  const width = useFlowStore((flow) => flow.width) / zoom;
  const height = useFlowStore((flow) => flow.height) / zoom;
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (canvas.current && scene?.shapes.size) paint(canvas.current, scene, selected);
  }, [scene, selected, theme]);
  if (!scene?.shapes.size) return null;

  const view = { x: -left / zoom, y: -top / zoom, width, height };
  const { x, y, scale } = mapping(scene.bounds);
  const steer = (event: PointerEvent<HTMLElement>): void => {
    if (event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const box = event.currentTarget.getBoundingClientRect();
    centerOn({ x: x + (event.clientX - box.x) / scale, y: y + (event.clientY - box.y) / scale });
  };
  return (
    <div
      // With the whole diagram in view, the minimap would only cover part of it.
      className={`minimap widget${encloses(view, scene.bounds) ? " needless" : ""}`}
      style={{ width: WIDTH, height: HEIGHT }}
      aria-hidden
      onPointerDown={steer}
      onPointerMove={steer}
    >
      <canvas ref={canvas} width={2 * WIDTH} height={2 * HEIGHT} />
      <div
        className="minimap-view"
        style={{
          transform: `translate(${(view.x - x) * scale}px, ${(view.y - y) * scale}px)`,
          width: width * scale,
          height: height * scale,
        }}
      />
    </div>
  );
}
