// Snippets for whole models, declarations and traits.
import { CompletionItemKind } from "vscode-languageserver";
import { isCollection } from "../../edn/node";
import {
  type DeclarationKind,
  DECLARATIONS,
  EXTENSIONS,
  optionsOf,
  TOP_LEVEL_OPTIONS,
  TRAITS,
} from "../../models/language/language";
import { itemsOf } from "../../models/source-map/written";
import { splitName, toName } from "../../schema/names";
import { type Candidate, documentationOf, wordCandidate } from "./candidate";
import { optionCandidates } from "./options";
import { readyMadeDeclarations } from "./ready-made";
import { type CompletionRequest, takenNames } from "./request";
import { mapSnippet, opensSlot, STOP, stop } from "./snippets";
import { ID_FIELD, usualFields } from "./usual-fields";

const FIELDS = `[${ID_FIELD.bracketed.snippet}${STOP}]`;

const MODEL_FORMS = [
  { name: "model", body: FIELDS, doc: "A table, as a vector of its fields." },
  {
    name: "model with options",
    body: `{:fields ${FIELDS}}`,
    doc: "A table as a map, with room for indexes, constraints and traits.",
  },
  { name: "view", body: `{:view "${stop("select 1")}"}`, doc: "A view of a query." },
];

function snippet(label: string, text: string, doc: string, filter = label): Candidate {
  const kind = CompletionItemKind.Snippet;
  return { label, filter, kind, doc, snippet: text, continues: opensSlot(text) };
}

export function fileCandidates(): Candidate[] {
  return MODEL_FORMS.map(({ name, body, doc }) =>
    snippet(name, `{:${stop("name")} ${body}}`, doc, `:${name}`),
  );
}

export function fileKeyCandidates({ site }: CompletionRequest): Candidate[] {
  const isNamed = site.word !== undefined && isCollection(site.parent?.items[site.index + 1]);
  const models = MODEL_FORMS.map(({ name, body, doc }) =>
    snippet(name, `:${stop("name")} ${body}`, doc, `:${name}`),
  );
  return [...(isNamed ? [] : models), ...optionCandidates(site, TOP_LEVEL_OPTIONS)];
}

export function modelCandidates(): Candidate[] {
  return MODEL_FORMS.map(({ name, body, doc }) => snippet(name, body, doc));
}

export function declarationCandidates(
  request: CompletionRequest,
  of: DeclarationKind,
): Candidate[] {
  if (of === "extension") {
    const taken = takenNames(request.site);
    return EXTENSIONS.filter(({ name }) => !taken.has(toName(name))).map(wordCandidate);
  }
  const { second, options, doc, example } = DECLARATIONS[of];
  const help = documentationOf({ name: of, doc, example });
  const name = `:${stop(suggestedName(request, of))}`;
  if (!second) return [snippet(of, `[${name} ${mapSnippet(options)}]`, help, `:${of}`)];
  if (!("choices" in second.value)) {
    const usual = usualFields(request).map(({ bracketed }) => bracketed);
    return [snippet(of, `[${name} ${STOP}]`, help, `:${of}`), ...usual];
  }
  const kinds = second.value.choices.map((word) =>
    snippet(
      `${word.name} ${of}`,
      `[${name} :${word.name} ${mapSnippet(optionsOf(of, word.name))}]`,
      documentationOf(word),
      `:${word.name} ${of}`,
    ),
  );
  return of === "type" ? [...kinds, ...readyMadeDeclarations(request)] : kinds;
}

function suggestedName({ site }: CompletionRequest, of: DeclarationKind): string {
  const model = site.model && splitName(site.model.key.name).local;
  if (model === undefined || of === "field") return "name";
  return `${model}-${of === "index" ? "idx" : of}`;
}

/** A name is the user's to choose, but a bracket with nothing else in it can be filled. */
export function newNameCandidates(request: CompletionRequest, of: DeclarationKind): Candidate[] {
  const { parent, word } = request.site;
  if (of === "extension") return EXTENSIONS.map(wordCandidate);
  if (itemsOf(parent).some((item) => item !== word)) return [];
  if (of === "field") return usualFields(request).map(({ bare }) => bare);
  return of !== "type"
    ? []
    : readyMadeDeclarations(request).map((domain) => ({
        ...domain,
        snippet: domain.snippet?.slice(1, -1),
      }));
}

export function traitCandidates({ site }: CompletionRequest): Candidate[] {
  const taken = takenNames(site);
  return TRAITS.filter(({ name }) => !taken.has(toName(name))).map((trait) => {
    const name = `:${trait.name}`;
    const text = trait.options.some(({ required }) => required)
      ? `[${name} ${mapSnippet(trait.options)}]`
      : name;
    return { ...snippet(name, text, documentationOf(trait)), kind: CompletionItemKind.Interface };
  });
}
