import type { Face } from "../geometry/card-size";
import { FONTS, textWidth } from "../geometry/text-width";
import type { Card } from "../protocol";
import { CHANGE_SIGNS } from "./describe";

export interface FarLabel {
  readonly lines: readonly string[];
  readonly fontSize: number;
  /** The height of the band that the label is drawn in. */
  readonly height: number;
}

const MAX_FONT = 44;
const MAX_HEIGHT = 76;

/** A card's name from afar: as large as it fits, on two lines where that makes it larger. */
export function farLabel(card: Card, face: Face): FarLabel {
  const name = card.change ? `${CHANGE_SIGNS[card.change.kind]} ${card.name}` : card.name;
  const height = Math.min(face.height, MAX_HEIGHT);
  const labelOf = (lines: string[]): FarLabel => {
    const widest = Math.max(...lines.map((line) => textWidth(line, "title")));
    const fitting = (FONTS.title.size * (face.width - 24)) / widest;
    return { lines, height, fontSize: Math.min(fitting, MAX_FONT, (0.76 * height) / lines.length) };
  };
  return [...name.matchAll(/[_.]/g)]
    .map(({ index }) => labelOf([name.slice(0, index + 1), name.slice(index + 1)]))
    .reduce(
      (best, label) => (label.fontSize > 1.1 * best.fontSize ? label : best),
      labelOf([name]),
    );
}
