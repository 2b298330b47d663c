// The diagram as one SVG that stands alone: plain shapes and text, with no script, style sheet or
// icon font. Every name passes through `escape`.
import { CHANGE_SIGNS, KIND_TINTS, MEMBER_SIGNS } from "../canvas/describe";
import { inflate } from "../geometry/box";
import { HEADER_HEIGHT, isColumn, ROW_HEIGHT } from "../geometry/card-size";
import { fitText, type Font, FONTS, textWidth } from "../geometry/text-width";
import type { Row } from "../protocol";
import { endsPath, linePath } from "../routing/edge-path";
import type { Edge } from "../routing/routes";
import type { Frame, Scene, Shape } from "../state/scene";

export const PAINTS = [
  "paper",
  "card",
  "border",
  "text",
  "muted",
  "edge",
  "key",
  "accent",
  "added",
  "changed",
  "renamed",
  "removed",
  "blue",
  "green",
  "orange",
  "purple",
  "red",
  "yellow",
] as const;

export interface Look {
  readonly paints: Readonly<Record<(typeof PAINTS)[number], string>>;
  readonly font: string;
  readonly codeFont: string;
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

const MARGIN = 60;

/** Control characters and lone surrogates are not allowed in XML at all. */
function escape(value: string): string {
  return value
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escape(String(value))}"`);
  return `<${name}${written.join("")}>${content}</${name}>\n`;
}

function text(value: string, font: Font, room: number, attributes: Attributes): string {
  if (value === "" || room < 12) return "";
  const { size, weight } = FONTS[font];
  const style = { "font-size": size, "font-weight": weight === 400 ? undefined : weight };
  return element("text", { ...style, ...attributes }, escape(fitText(value, font, room)));
}

function rowSvg(row: Row, top: number, width: number, { paints, codeFont }: Look): string {
  const y = top + ROW_HEIGHT / 2 + 4;
  const marks = [row.foreign && "FK", row.unique && "UQ", row.indexed && "IX"]
    .filter(Boolean)
    .join(" ");
  const name = row.change ? `${CHANGE_SIGNS[row.change.kind]} ${row.name}` : row.name;
  const left = row.kind === "note" ? 12 : 30;
  const nameEnd = left + Math.min(textWidth(name, "name"), width - left - (row.detail ? 70 : 10));
  const marksEnd = nameEnd + 6 + textWidth(marks, "detail") * 0.85;
  const detail = row.default === undefined ? row.detail : `${row.detail} = ${row.default}`;
  const small = { y, "font-size": 9, "font-weight": 600 };
  const lead = MEMBER_SIGNS[row.kind]?.letters;
  const diamond = { d: `M16 ${y - 8}l4 4l-4 4l-4 -4z`, stroke: paints.muted };
  const ink = isColumn(row) || row.kind === "choice" ? paints.text : paints.muted;
  return [
    row.primary && element("text", { ...small, x: 9, fill: paints.key }, "PK"),
    lead && element("text", { ...small, x: 9, fill: paints.muted }, lead),
    !row.primary &&
      isColumn(row) &&
      element("path", { ...diamond, fill: row.required ? paints.muted : "none" }),
    text(name, "name", nameEnd - left + 1, {
      x: left,
      y,
      fill: row.change ? paints[row.change.kind] : ink,
      "font-style": row.derivedFrom === undefined ? undefined : "italic",
    }),
    marks && element("text", { ...small, x: nameEnd + 6, fill: paints.accent }, marks),
    text(detail, "detail", width - marksEnd - 16, {
      x: width - 10,
      y,
      fill: paints.muted,
      "text-anchor": "end",
      "font-family": codeFont,
    }),
  ]
    .filter(Boolean)
    .join("");
}

function cardSvg({ card, face, color, x, y, width, height }: Shape, look: Look): string {
  const { paints } = look;
  const tint = paints[color ?? KIND_TINTS[card.kind]];
  const title = card.change ? `${CHANGE_SIGNS[card.change.kind]} ${card.name}` : card.name;
  const isFaint = card.derivedFrom !== undefined || card.change?.kind === "removed";
  const header = `M0 ${HEADER_HEIGHT}V7q0 -7 7 -7H${width - 7}q7 0 7 7V${HEADER_HEIGHT}z`;
  const parts = [
    element("rect", { width, height, rx: 7, fill: paints.card }),
    element("path", { d: header, fill: tint, "fill-opacity": 0.2 }),
    element("rect", {
      width,
      height,
      rx: 7,
      fill: "none",
      stroke: paints[card.change?.kind ?? "border"],
      "stroke-dasharray": isFaint ? "5 3" : undefined,
    }),
    text(title, "title", width - 24, { x: 12, y: 23, fill: paints.text }),
    text(card.tag ?? "", "detail", width - 36 - textWidth(title, "title"), {
      x: width - 10,
      y: 23,
      fill: paints.muted,
      "text-anchor": "end",
    }),
    text(face.comment ?? "", "name", width - 12, {
      x: 12,
      y: HEADER_HEIGHT + 17,
      fill: paints.muted,
      "font-size": 11,
      "font-style": "italic",
    }),
    ...face.rows.map((row, index) => rowSvg(row, face.rowsTop + index * ROW_HEIGHT, width, look)),
  ];
  return element("g", { transform: `translate(${x} ${y})` }, parts.join(""));
}

function frameSvg({ name, color, x, y, width, height }: Frame, { paints }: Look): string {
  const tint = paints[color];
  return (
    element("rect", {
      x,
      y,
      width,
      height,
      rx: 12,
      fill: tint,
      "fill-opacity": 0.07,
      stroke: tint,
    }) + text(name, "title", width - 48, { x: x + 24, y: y + 28, fill: paints.text })
  );
}

function edgeSvg({ route, wire: { relation } }: Edge, { paints }: Look): string {
  const stroke = { stroke: paints[relation.change?.kind ?? "edge"], "stroke-width": 1.25 };
  const dashed = relation.kind !== "foreign-key" || relation.change?.kind === "removed";
  return (
    element("path", {
      d: linePath(route),
      fill: "none",
      ...stroke,
      "stroke-dasharray": dashed ? "4 4" : undefined,
    }) + element("path", { d: endsPath(route, relation), fill: paints.paper, ...stroke })
  );
}

export function diagramSvg(
  scene: Scene,
  edges: readonly Edge[],
  look: Look,
): { svg: string; width: number; height: number } {
  const { x, y, width, height } = inflate(scene.bounds, MARGIN);
  const content = [
    element("rect", { x, y, width, height, fill: look.paints.paper }),
    ...scene.frames.map((frame) => frameSvg(frame, look)),
    ...edges.map((edge) => edgeSvg(edge, look)),
    ...[...scene.shapes.values()].map((shape) => cardSvg(shape, look)),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `${x} ${y} ${width} ${height}`,
    width,
    height,
    "font-family": look.font,
  };
  return { svg: element("svg", root, `\n${content.join("")}`), width, height };
}
