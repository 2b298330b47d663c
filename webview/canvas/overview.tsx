// Hundreds of cards in the DOM make every frame slow, even with names alone. So when zoomed out,
// cards and edges are painted on a canvas, and only the selected and hovered ones are in the DOM.
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { useStore as useFlowStore } from "reactflow";
import { type Box, inflate, intersection, overlaps } from "../geometry/box";
import { themeValue } from "../geometry/text-width";
import { currentEdges, useEdges } from "../routing/routes";
import { sceneOf, type Shape } from "../state/scene";
import { spotlightOf } from "../state/selection";
import { getState, useStore } from "../state/store";
import { KIND_TINTS } from "./describe";
import { farLabel } from "./far-label";

/** Text smaller than this many pixels is not painted. */
const MIN_FONT = 3;

function themeColors(): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => {
    if (!known.has(name)) known.set(name, themeValue(`--${name}`));
    return known.get(name) ?? "";
  };
}

function paintCards(
  context: CanvasRenderingContext2D,
  shapes: readonly Shape[],
  scale: number,
): void {
  const color = themeColors();
  const related = spotlightOf(getState()).fields;
  const strength = parseFloat(color("tint-strength")) / 100;
  const family = color("vscode-font-family");
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const { card, face, x, y, width, height, color: own } of shapes) {
    const fill = (name: string, alpha: number, box: Box): void => {
      context.globalAlpha = alpha;
      context.fillStyle = color(name);
      context.fillRect(box.x, box.y, box.width, box.height);
    };
    const box = { x, y, width, height };
    const mark =
      (card.problem && "error") || card.change?.kind || (related.has(card.id) && "accent");
    const label = farLabel(card, face);
    const tint = own ?? KIND_TINTS[card.kind];
    fill(
      mark || "border",
      1,
      inflate(box, mark ? Math.max(10, 1.5 / scale) : Math.max(4, 0.6 / scale)),
    );
    fill("card", 1, box);
    fill(tint, strength / 2, box);
    fill(tint, strength * 1.4, { ...box, height: label.height });
    context.globalAlpha = 1;
    if (label.fontSize * scale < MIN_FONT) continue;
    const size = Math.floor(label.fontSize / 2) * 2;
    context.font = `600 ${size}px ${family}`;
    context.fillStyle = color("text");
    label.lines.forEach((line, index) => {
      const down = (index - (label.lines.length - 1) / 2) * size * 1.1;
      context.fillText(line, x + width / 2, y + label.height / 2 + down);
    });
  }
}

function paint(context: CanvasRenderingContext2D, area: Box, scale: number): void {
  const state = getState();
  const lit = spotlightOf(state).relations;
  const selected = new Set(state.selection.cards);
  context.reset();
  context.scale(scale, scale);
  context.translate(-area.x, -area.y);
  context.strokeStyle = themeValue(lit.size > 0 ? "--dim-edge" : "--far-edge");
  context.lineWidth = Math.max(1.25, 0.6 / scale);
  for (const { wire, route, bounds } of currentEdges()) {
    const { from, to } = wire.relation;
    if (selected.has(from) || selected.has(to) || !overlaps(bounds, area)) continue;
    context.beginPath();
    for (const [x, y] of route) context.lineTo(x, y);
    context.stroke();
  }
  const shapes = [...sceneOf(state).shapes.values()];
  paintCards(
    context,
    shapes.filter((shape) => !selected.has(shape.card.id) && overlaps(shape, area)),
    scale,
  );
}

export function Overview({ area }: { area: Box }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const painted = useRef<readonly unknown[]>([]);
  const edges = useEdges();
  const { selection, theme, dragging } = useStore((state) => state);
  const { bounds } = useStore(sceneOf);
  // In steps, so that a zoom is painted a few times and stretched in between.
  const step = useFlowStore(({ transform }) =>
    Math.ceil(3 * Math.log2(transform[2] * devicePixelRatio)),
  );

  useLayoutEffect(() => {
    const shown = intersection(area, inflate(bounds, 200));
    const inputs = [edges, selection, theme, step, shown.x, shown.y, shown.width, shown.height];
    // Only what is selected moves in a drag, and that is not in the picture.
    const isCurrent = dragging
      ? painted.current.includes(selection)
      : inputs.every((input, index) => input === painted.current[index]);
    const context = canvas.current?.getContext("2d");
    if (!context || isCurrent) return;
    painted.current = inputs;
    const scale = 2 ** (step / 3);
    context.canvas.width = Math.ceil(shown.width * scale);
    context.canvas.height = Math.ceil(shown.height * scale);
    context.canvas.style.transform = `translate(${shown.x}px, ${shown.y}px) scale(${1 / scale})`;
    paint(context, shown, scale);
  });
  return <canvas ref={canvas} className="overview" data-edges={edges.length} aria-hidden />;
}
