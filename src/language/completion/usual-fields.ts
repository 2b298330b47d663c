// Whole fields to suggest: the primary key, and a foreign key to each model.
import { CompletionItemKind } from "vscode-languageserver";
import { type Name, toKeyword, toName } from "../../schema/names";
import type { Candidate } from "./candidate";
import { type FkTarget, targetsIn, targetText } from "./foreign-keys";
import { knownFields, type CompletionRequest } from "./request";
import { escaped } from "./snippets";

interface UsualField {
  readonly name: Name;
  /** For a bracket that is already there. */
  readonly bare: Candidate;
  readonly bracketed: Candidate;
}

function usualField(name: Name, detail: string): UsualField {
  const kind = CompletionItemKind.Snippet;
  const label = `:${toKeyword(name)}`;
  const snippet = escaped(`${label} ${detail}`);
  return {
    name,
    bare: { label, kind, detail, snippet },
    bracketed: { label: `[${label} …]`, filter: label, kind, detail, snippet: `[${snippet}]` },
  };
}

export const ID_FIELD = usualField("id", ":serial {:primary-key true}");

export function usualFields(request: CompletionRequest): UsualField[] {
  const present = new Set(knownFields(request).map(({ name }) => name));
  const own = toName(request.site.model?.key.name ?? "");
  const foreignKeys = targetsIn(request.schema)
    .filter(({ isPrimary }) => isPrimary)
    .map((target) => {
      const noun = target.table.name === own ? "parent" : target.noun;
      return foreignKeyTo(target, noun, targetText(request.document, target));
    });
  return [ID_FIELD, ...foreignKeys].filter(({ name }) => !present.has(name));
}

function foreignKeyTo(target: FkTarget, noun: string, text: string): UsualField {
  const key = target.field.name;
  const name = key.startsWith(`${noun}_`) ? key : `${noun}_${key}`;
  return usualField(name, `${target.type} {:foreign-key ${text}}`);
}
