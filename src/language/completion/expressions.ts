import { CompletionItemKind } from "vscode-languageserver";
import { isCollection, type Node } from "../../edn/node";
import { parse } from "../../edn/parse";
import { printFlat } from "../../edn/print";
import { FUNCTIONS, OPERATORS } from "../../models/language/language";
import type { Operator } from "../../models/language/operators";
import { itemsOf } from "../../models/source-map/written";
import { baseType, NUMBER_TYPES, TEXT_TYPES } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import { toKeyword } from "../../schema/names";
import { keywordOf } from "../grammar/item-slot";
import { type Candidate, documentationOf, literalCandidate } from "./candidate";
import { columnType, ownType } from "./own-type";
import { knownFields, ownKeyword, type CompletionRequest, takenNames } from "./request";
import { escaped, opensSlot, STOP, stop } from "./snippets";

const NIL = literalCandidate("nil", "NULL");

export function fieldCandidates(request: CompletionRequest, model?: string): Candidate[] {
  const taken = takenNames(request.site);
  return knownFields(request, model)
    .filter(({ name }) => !taken.has(name))
    .map(({ keyword, detail }) => column(keyword, detail));
}

function column(keyword: string, detail: string): Candidate {
  return { label: `:${keyword}`, kind: CompletionItemKind.Field, detail };
}

/** A whole expression, as the value of an option. */
export function expressionCandidates(request: CompletionRequest, isValue: boolean): Candidate[] {
  if (!isValue)
    return [...callCandidates(request, subjectOf(request)), ...columnCandidates(request)];
  return distinct([
    ...valuesOf(request, ownType(request)),
    ...columnCandidates(request),
    ...callCandidates(request),
  ]);
}

export function operandCandidates(
  request: CompletionRequest,
  beside: string | undefined,
): Candidate[] {
  const { parent, index } = request.site;
  const head = keywordOf(parent?.items[0]);
  const isTest = (head === "is" || head === "is-not") && index === 2;
  const type = beside === undefined ? undefined : columnType(request, beside);
  return distinct([
    ...(isTest ? [NIL] : []),
    ...valuesOf(request, type),
    ...columnCandidates(request),
    ...(head === "case" && index > 1 ? [literalCandidate(":else", "otherwise")] : []),
    ...callCandidates(request),
    NIL,
  ]);
}

function distinct(candidates: readonly Candidate[]): Candidate[] {
  const labels = new Set<string>();
  return candidates.filter(({ label }) => !labels.has(label) && labels.add(label));
}

/** The column that a check is most likely about. */
function subjectOf({ site }: CompletionRequest): string | undefined {
  if (site.option?.name !== "check") return undefined;
  if (site.declaration?.of === "type") return "value";
  return site.declaration?.of === "field" ? ownKeyword(site) : undefined;
}

function columnCandidates(request: CompletionRequest): Candidate[] {
  const { option, declaration } = request.site;
  if (option?.name === "default") return [];
  if (declaration?.of === "type") return [column("value", "the domain's value")];
  const subject = subjectOf(request);
  const fields = knownFields(request).sort(
    (left, right) => Number(right.keyword === subject) - Number(left.keyword === subject),
  );
  const rows = declaration?.of === "trigger" ? ["new.", "old."] : [""];
  return rows.flatMap((row) => fields.map(({ keyword, detail }) => column(row + keyword, detail)));
}

const USUAL_VALUES: Readonly<Record<string, readonly string[]>> = {
  boolean: ["false", "true"],
  timestamp: ["[:now]"],
  timestamptz: ["[:now]"],
  date: [":current_date"],
  uuid: ["[:gen_random_uuid]"],
  json: ['"{}"', '"[]"'],
  jsonb: ['"{}"', '"[]"'],
  ...Object.fromEntries(NUMBER_TYPES.map((name) => [name, ["0"]])),
  ...Object.fromEntries(TEXT_TYPES.map((name) => [name, ['""']])),
};

function valuesOf(
  { schema, site }: CompletionRequest,
  written: ColumnType | undefined,
): Candidate[] {
  const type = written && baseType(written, schema);
  if (type?.kind === "builtin") {
    // Inside quotes, an empty string is no help.
    const values = site.word?.kind === "string" ? [] : (USUAL_VALUES[type.name] ?? []);
    return values.map((value) => literalCandidate(value));
  }
  const userType = type?.kind === "enum" ? schema.types.get(type.name) : undefined;
  if (userType?.kind !== "enum") return [];
  const taken = itemsOf(site.parent).flatMap((item) =>
    item.kind === "string" && item !== site.word && site.slot.kind === "operand"
      ? [item.value]
      : [],
  );
  return userType.choices
    .filter((choice) => !taken.includes(choice))
    .map((choice) => choiceCandidate(choice, `:${toKeyword(userType.name)}`));
}

export function choiceCandidate(choice: string, detail: string): Candidate {
  return { label: JSON.stringify(choice), kind: CompletionItemKind.EnumMember, detail };
}

function callables({ schema, site }: CompletionRequest): Operator[] {
  const own = [...schema.functions.values()]
    .filter(({ returns }) => returns !== undefined && returns !== "trigger")
    .map(({ name, args, returns, comment }) => ({
      name: toKeyword(name),
      doc: comment ?? `A function of the models: \`(${args ?? ""})\`, giving \`${returns}\`.`,
      example: args ? `[:${toKeyword(name)} :value]` : `[:${toKeyword(name)}]`,
      min: 0,
    }));
  return site.option?.name === "default"
    ? [...FUNCTIONS, ...own, ...OPERATORS]
    : [...OPERATORS, ...own, ...FUNCTIONS];
}

/** Suggestions for the first item of a vector. */
export function operatorCandidates(request: CompletionRequest): Candidate[] {
  return callables(request).map((operator) => ({
    label: `:${operator.name}`,
    kind: CompletionItemKind.Operator,
    detail: operator.example,
    doc: documentationOf(operator),
  }));
}

/** Whole calls, shaped like their examples. `subject` fills the first column in. */
export function callCandidates(request: CompletionRequest, subject?: string): Candidate[] {
  return callables(request).map((operator) => {
    const [example] = parse(operator.example).forms;
    const args = itemsOf(example).slice(1);
    const snippets = args.map((arg, index) =>
      index === 0 && subject !== undefined && arg.kind === "keyword"
        ? escaped(`:${subject}`)
        : argumentSnippet(arg),
    );
    const head = escaped(`:${operator.name}`);
    const snippet = isCollection(example) ? `[${[head, ...snippets].join(" ")}]` : head;
    return {
      label: args.length > 0 ? `[:${operator.name} …]` : operator.example,
      filter: `:${operator.name}`,
      kind: CompletionItemKind.Function,
      doc: documentationOf(operator),
      snippet,
      continues: opensSlot(snippet),
    };
  });
}

function argumentSnippet(example: Node): string {
  if (example.kind === "nil") return stop("nil");
  if (example.kind === "keyword" && example.name === "else") return printFlat(example);
  const isList = isCollection(example) && example.items[0]?.kind !== "keyword";
  return isList ? `[${STOP}]` : STOP;
}
