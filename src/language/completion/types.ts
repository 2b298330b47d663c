import { CompletionItemKind } from "vscode-languageserver";
import type { Size, TypeSyntax } from "../../models/language/column-types";
import { COLUMN_TYPES, TYPE_FORMS } from "../../models/language/language";
import { storedType } from "../../schema/column-type";
import { printFlat } from "../../edn/print";
import { printColumnType } from "../../models/definition";
import { toKeyword, toName } from "../../schema/names";
import type { UserType } from "../../schema/schema";
import { inlineCode } from "../wording";
import { type Candidate, documentationOf, literalCandidate } from "./candidate";
import { readyMadeUses } from "./ready-made";
import { ownKeyword, type CompletionRequest } from "./request";
import { STOP, stop } from "./snippets";

const kind = CompletionItemKind.TypeParameter;

export function typeCandidates(request: CompletionRequest): Candidate[] {
  const own = toName(ownKeyword(request.site) ?? "");
  const declared = [...request.schema.types.values()].map((type) => ({
    isLikely: own !== "" && (type.name === own || type.name.endsWith(`_${own}`)),
    candidate: {
      ...userTypeCandidate(type),
      label: `[:${type.kind} :${toKeyword(type.name)}]`,
      filter: `:${toKeyword(type.name)} :${type.kind}`,
    },
  }));
  return [
    ...declared.filter(({ isLikely }) => isLikely).map(({ candidate }) => candidate),
    ...COLUMN_TYPES.flatMap(builtinCandidates),
    ...declared.filter(({ isLikely }) => !isLikely).map(({ candidate }) => candidate),
    ...readyMadeUses(request),
    ...TYPE_FORMS.map((form) => ({
      label: `[:${form.name} …]`,
      filter: `:${form.name}`,
      kind,
      doc: documentationOf(form),
      snippet: `[:${form.name} ${form.name === "raw" ? `"${STOP}"` : STOP}]`,
      continues: form.name !== "raw",
    })),
  ];
}

function sizesOf({ sizes }: TypeSyntax): string {
  return sizes.map(({ name }) => name).join(" ");
}

export function builtinDocumentation(type: TypeSyntax): string {
  const sizes = type.sizes.map(({ name, min, max }) => `${name} from ${min} to ${max}`);
  if (sizes.length === 0) return type.doc;
  return `${type.doc}\n\n${inlineCode(`[:${type.name} ${sizesOf(type)}]`)}: ${sizes.join(", ")}.`;
}

function builtinCandidates(type: TypeSyntax): Candidate[] {
  const plain = {
    label: `:${type.name}`,
    kind,
    detail: type.group,
    doc: builtinDocumentation(type),
  };
  if (type.sizes.length === 0) return [plain];
  const sized = {
    ...plain,
    label: `[:${type.name} ${sizesOf(type)}]`,
    filter: plain.label,
    snippet: `[:${type.name} ${type.sizes.map(({ example }) => stop(String(example))).join(" ")}]`,
  };
  // Text and exact numbers are mostly written with their sizes, and times without.
  return type.group === "time" ? [plain, sized] : [sized, plain];
}

export function typeHeadCandidates(): Candidate[] {
  return [
    ...COLUMN_TYPES.filter(({ sizes }) => sizes.length > 0).map((type) => {
      return {
        label: `:${type.name}`,
        kind,
        detail: sizesOf(type),
        doc: builtinDocumentation(type),
      };
    }),
    ...TYPE_FORMS.map((form) => ({ label: `:${form.name}`, kind, doc: documentationOf(form) })),
  ];
}

export function sizeCandidates({ name, min, max, example }: Size): Candidate[] {
  return [literalCandidate(String(example), `${name}, from ${min} to ${max}`)];
}

export function typeNameCandidates(
  { schema }: CompletionRequest,
  of: UserType["kind"],
): Candidate[] {
  return [...schema.types.values()].filter((type) => type.kind === of).map(userTypeCandidate);
}

function userTypeCandidate(type: UserType): Candidate {
  return {
    label: `:${toKeyword(type.name)}`,
    kind: CompletionItemKind.Enum,
    detail:
      type.kind === "enum"
        ? type.choices.map((choice) => JSON.stringify(choice)).join(" ")
        : printFlat(printColumnType(storedType(type.type))),
  };
}
