/** The fonts of a card. They match styles/card.css and styles/row.css. */
export const FONTS = {
  title: { size: 13, weight: 600, family: "--vscode-font-family" },
  name: { size: 12.5, weight: 400, family: "--vscode-font-family" },
  detail: { size: 11, weight: 400, family: "--vscode-editor-font-family" },
} as const;

export type Font = keyof typeof FONTS;

const widths: Record<Font, Map<string, number>> = {
  title: new Map(),
  name: new Map(),
  detail: new Map(),
};

let context: OffscreenCanvasRenderingContext2D | null | undefined;

export function themeValue(variable: string): string {
  return getComputedStyle(document.body).getPropertyValue(variable).trim();
}

function measure(character: string, font: Font): number {
  const { size, weight, family } = FONTS[font];
  context ??= globalThis.OffscreenCanvas && new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) return size * 0.6;
  context.font = `${weight} ${size}px ${themeValue(family) || "sans-serif"}`;
  return context.measureText(character).width;
}

/** Adds up the widths of characters, each measured once, so that no card has to be drawn first. */
export function textWidth(text: string, font: Font): number {
  const known = widths[font];
  let total = 0;
  for (const character of text) {
    let width = known.get(character);
    if (width === undefined) known.set(character, (width = measure(character, font)));
    total += width;
  }
  return total;
}

/** The text, cut with an ellipsis where it is wider than the room. */
export function fitText(text: string, font: Font, room: number): string {
  if (textWidth(text, font) <= room) return text;
  let kept = "";
  let used = textWidth("…", font);
  for (const character of text) {
    used += textWidth(character, font);
    if (used > room) break;
    kept += character;
  }
  return `${kept}…`;
}
