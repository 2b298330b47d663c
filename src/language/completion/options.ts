import { CompletionItemKind } from "vscode-languageserver";
import { entriesOf, isCollection } from "../../edn/node";
import { type Option, wordNamed } from "../../models/language/language";
import { keywordOf } from "../grammar/item-slot";
import type { Site } from "../grammar/slot";
import { type Candidate, documentationOf } from "./candidate";
import { mapSnippet, opensSlot, valueSnippet } from "./snippets";

export function optionDocumentation(option: Option): string {
  return documentationOf({ ...option, example: `:${option.name} ${option.example}` });
}

/** The options that the map around the cursor does not have yet. */
export function optionCandidates(site: Site, options: readonly Option[]): Candidate[] {
  const { parent, word, index } = site;
  if (!parent) return [];
  // A key that is being retyped has its value already.
  const next = parent.items[index + 1];
  const hasValue = word !== undefined && (isCollection(next) || parent.items.length % 2 === 0);
  const others = parent.items.filter((item) => item !== word && !(hasValue && item === next));
  const given = entriesOf({ ...parent, items: others }).map(({ key }) =>
    wordNamed(options, keywordOf(key) ?? ""),
  );
  return likeliestFirst(options.filter((option) => !given.includes(option))).map((option) => {
    const candidate = optionCandidate(option);
    return hasValue ? { ...candidate, snippet: undefined, continues: false } : candidate;
  });
}

/** Where a map of options can start: the empty one, and each option inside its braces. */
export function mapCandidates(options: readonly Option[]): Candidate[] {
  if (options.length === 0) return [];
  const snippet = mapSnippet(options);
  const kind = CompletionItemKind.Snippet;
  const whole = { label: "{…}", kind, detail: "options", snippet, continues: opensSlot(snippet) };
  if (options.some(({ required }) => required)) return [{ ...whole, filter: ":{" }];
  const braced = likeliestFirst(options)
    .map(optionCandidate)
    .map((candidate) => ({
      ...candidate,
      label: `{${candidate.label} …}`,
      filter: candidate.label,
      snippet: `{${candidate.snippet}}`,
    }));
  return [whole, ...braced];
}

function likeliestFirst(options: readonly Option[]): Option[] {
  const rank = ({ required, base }: Option): number => (required ? 0 : base ? 1 : 2);
  return options.toSorted((left, right) => rank(left) - rank(right));
}

function optionCandidate(option: Option): Candidate {
  const snippet = `:${option.name} ${valueSnippet(option)}`;
  return {
    label: `:${option.name}`,
    kind: CompletionItemKind.Property,
    detail: option.required ? "required" : option.example,
    doc: optionDocumentation(option),
    snippet,
    continues: opensSlot(snippet),
  };
}
