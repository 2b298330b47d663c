import { type Hover, MarkupKind } from "vscode-languageserver";
import type { Span } from "../../edn/node";
import type { Analysis } from "../analysis";
import { siteAt } from "../grammar/site-at";
import { describeName } from "../hover/describe-name";
import { describeWord } from "../hover/describe-word";
import { mentionAt } from "../names";
import { rangeOf } from "../ranges";

export function hover(analysis: Analysis, offset: number): Hover | null {
  const { source, file } = analysis;
  const show = (span: Span, paragraphs: readonly string[]): Hover | null => {
    if (paragraphs.length === 0) return null;
    const contents = { kind: MarkupKind.Markdown, value: paragraphs.join("\n\n") };
    return { contents, range: rangeOf(source, span) };
  };
  const mention = mentionAt(file, offset);
  if (mention) return show(mention, describeName(analysis, mention.address));
  const site = siteAt(file.document, offset);
  const { word } = site;
  return word?.kind === "keyword" ? show(word, describeWord(file, site, word.name)) : null;
}
