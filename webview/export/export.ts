import { complain } from "../actions/gesture";
import { themeValue } from "../geometry/text-width";
import { post } from "../host";
import { currentEdges } from "../routing/routes";
import { sceneOf } from "../state/scene";
import { getState } from "../state/store";
import { diagramSvg, type Look, PAINTS } from "./svg";

/** What a browser's canvas can hold. */
const MAX_SIDE = 16_000;
const MAX_PIXELS = 64_000_000;

/** Other programs don't support `color-mix`, so each colour is painted once and read back. */
function plainColor(variable: string): string {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) return themeValue(variable);
  for (const layer of ["--paper", variable]) {
    context.fillStyle = themeValue(layer);
    context.fillRect(0, 0, 1, 1);
  }
  const channels = [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** What is on the canvas, at its level of detail and in the colours of the theme. */
function picture(): ReturnType<typeof diagramSvg> {
  const paints = Object.fromEntries(PAINTS.map((name) => [name, plainColor(`--${name}`)]));
  return diagramSvg(sceneOf(getState()), currentEdges(), {
    paints: paints as Look["paints"],
    font: themeValue("--vscode-font-family"),
    codeFont: themeValue("--vscode-editor-font-family"),
  });
}

export function exportSvg(): void {
  post({ type: "export", format: "svg", content: picture().svg });
}

export async function exportPng(): Promise<void> {
  const { svg, width, height } = picture();
  const scale = Math.min(
    2,
    MAX_SIDE / Math.max(width, height),
    Math.sqrt(MAX_PIXELS / (width * height)),
  );
  try {
    const image = new Image();
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = Math.floor(width * scale);
    canvas.height = Math.floor(height * scale);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    const content = canvas.toDataURL("image/png").split(",")[1];
    if (!content) throw new Error("it is too large");
    post({ type: "export", format: "png", content });
  } catch (error) {
    complain(`The picture could not be drawn (${String(error)}). Export it as SVG instead.`);
  }
}
