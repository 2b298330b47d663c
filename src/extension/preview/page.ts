// A preview as the text of a SQL document: all but the statements are comments.
import { statementsOf } from "../../plan/stage";
import type { Hazard } from "../../plan/statement";
import {
  findingFor,
  hazardLines,
  hazardsShown,
  type Preview,
  previewSql,
  sqlComment,
} from "../../project/preview";
import type { PreviewSubject } from "./subject";

/** A preview usually has half the window. */
const WIDTH = 52;

export type Tone = "heading" | "danger" | "caution";

export interface Line {
  readonly text: string;
  readonly tone?: Tone;
}

/** Breaks a sentence between words, and indents what follows its first line. */
export function comment(sentence: string, tone?: Tone): Line[] {
  return sentence.split(/\r\n?|\n/).flatMap((paragraph) => {
    const indent = /^ */.exec(paragraph)?.[0] ?? "";
    const hang = tone === "danger" || tone === "caution" || indent ? `${indent}  ` : "";
    const lines: string[] = [];
    for (const word of paragraph.trim().split(" ")) {
      const last = lines.at(-1);
      if (last === undefined) lines.push(indent + word);
      else if (last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(hang + word);
    }
    return lines.map((line) => ({ text: sqlComment(line), tone }));
  });
}

export const BLANK: Line = { text: "" };

/** What a preview does, in words, and then its SQL with the hazards marked. */
export function section(
  title: string,
  preview: Preview,
  { withSafeguards }: PreviewSubject,
): Line[] {
  const marked = new Map<string, Line[]>();
  for (const hazard of statementsOf(preview.script).flatMap((one) => hazardsShown(preview, one))) {
    for (const line of hazardLines(preview, hazard)) {
      marked.set(sqlComment(line), comment(line, toneOf(preview, hazard)));
    }
  }
  return [
    ...comment(title, "heading"),
    ...preview.actions.flatMap((action) => comment(`  ${action}`)),
    ...previewSql(preview, !withSafeguards)
      .split("\n")
      .flatMap((text) => marked.get(text) ?? { text }),
  ];
}

/** Red is kept for lost data, and for a failure that the database's rows make certain. */
function toneOf(preview: Preview, hazard: Hazard): Tone {
  const outcome = findingFor(preview, hazard)?.outcome;
  const isGrave =
    hazard.kind === "loses-data" || (hazard.kind === "can-fail" && outcome === "found");
  return isGrave ? "danger" : "caution";
}

/** What the pre-flight found, gathered at the top, since the SQL may be long. */
export function findingsSummary(previews: readonly Preview[], label: string): Line[] {
  const findings = previews.flatMap((preview) => preview.findings ?? []);
  const notable = findings.filter(({ outcome }) => outcome !== "clear");
  if (notable.length === 0) {
    return findings.length === 0 ? [] : comment(`No row in ${label} is lost or in the way.`);
  }
  return [
    ...comment(`In ${label}:`),
    ...notable.flatMap(({ message, outcome }) =>
      comment(`  ${message}`, outcome === "found" ? "danger" : "caution"),
    ),
  ];
}
