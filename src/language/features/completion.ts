import {
  type CompletionItem,
  type CompletionList,
  InsertTextFormat,
  MarkupKind,
  type Range,
} from "vscode-languageserver";
import type { Span } from "../../edn/node";
import type { Schema } from "../../schema/schema";
import type { Analysis } from "../analysis";
import type { Candidate } from "../completion/candidate";
import { candidatesFor } from "../completion/candidates";
import { numbered, withoutStops } from "../completion/snippets";
import { isInComment } from "../grammar/cursor";
import { siteAt } from "../grammar/site-at";
import type { Site } from "../grammar/slot";
import { protocolEdits, rangeOf } from "../ranges";
import { hasInOrder, searchable } from "../search";

export interface CompletionOptions {
  readonly snippets: boolean;
  /** The editor's command that opens the suggestions again. */
  readonly suggestCommand?: string;
  readonly migrated: () => Schema | undefined;
}

/** Beyond this, the list is narrowed here, and the editor asks again as the user types. */
const MOST_ITEMS = 200;

export function completion(
  analysis: Analysis,
  offset: number,
  options: CompletionOptions,
): CompletionList {
  const { document, schema } = analysis.file;
  const site = siteAt(document, offset);
  const replaced = isInComment(document, offset) ? undefined : replacedSpan(analysis, site);
  if (!replaced) return { isIncomplete: false, items: [] };

  let candidates = candidatesFor({ site, document, schema, migrated: options.migrated });
  if (site.word?.kind === "string")
    candidates = candidates.filter(({ label }) => label.startsWith('"'));
  const isIncomplete = candidates.length > MOST_ITEMS;
  if (isIncomplete) candidates = narrowed(candidates, document.text.slice(replaced.start, offset));

  const range = rangeOf(analysis.source, replaced);
  const lead = /[\]})"]/.test(document.text.charAt(replaced.start - 1)) ? " " : "";
  const items = candidates.map((candidate, rank) => ({
    ...itemOf(analysis, candidate, { range, lead }, options),
    sortText: String(rank).padStart(3, "0"),
  }));
  return { isIncomplete, items };
}

/** The span that a suggestion replaces. There is none right after a finished string. */
function replacedSpan({ file: { document } }: Analysis, { word, offset }: Site): Span | undefined {
  if (!word) return { start: offset, end: offset };
  const written = document.text.slice(word.start, word.end);
  if (word.kind === "tagged" || /[\r\n]/.test(written)) return undefined;
  if (word.kind === "string") {
    const isClosed = written.length > 1 && written.endsWith('"');
    if (!isClosed) return { start: word.start, end: offset };
    return offset < word.end ? word : undefined;
  }
  // A keyword typed right before another has run into it.
  return document.text[offset] === ":" && offset > word.start
    ? { start: word.start, end: offset }
    : word;
}

function narrowed(candidates: readonly Candidate[], typed: string): Candidate[] {
  const wanted = searchable(typed);
  const whole: Candidate[] = [];
  const scattered: Candidate[] = [];
  for (const candidate of candidates) {
    const text = searchable(candidate.filter ?? candidate.label);
    if (text.includes(wanted)) whole.push(candidate);
    else if (hasInOrder(text, wanted)) scattered.push(candidate);
    if (whole.length === MOST_ITEMS) break;
  }
  return [...whole, ...scattered].slice(0, MOST_ITEMS);
}

function itemOf(
  { source }: Analysis,
  { label, kind, filter, detail, doc, snippet, continues, alsoEdits }: Candidate,
  { range, lead }: { readonly range: Range; readonly lead: string },
  { snippets, suggestCommand }: CompletionOptions,
): CompletionItem {
  const isSnippet = snippets && snippet !== undefined;
  const text = snippet === undefined ? label : (isSnippet ? numbered : withoutStops)(snippet);
  return {
    label,
    kind,
    detail,
    filterText: filter,
    documentation: doc === undefined ? undefined : { kind: MarkupKind.Markdown, value: doc },
    textEdit: { range, newText: lead + text },
    insertTextFormat: isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    additionalTextEdits: alsoEdits && protocolEdits(source, alsoEdits),
    command:
      isSnippet && continues && suggestCommand !== undefined
        ? { title: "Suggest", command: suggestCommand }
        : undefined,
  };
}
