import { valueIn } from "../../edn/edit-insert";
import { type KeywordNode, type Node, type Problem, valueAt } from "../../edn/node";
import type { FieldHint, Rename } from "../../schema/hints";
import { type Definitions, isMemberKind } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import { namedValues, toDefinition } from "../codec/definition-values";
import { readOptions, readValue, type Values } from "../codec/read-options";
import { keyOf } from "../finding";
import {
  DECLARATIONS,
  type DeclarationKind,
  KINDS_IN_SCHEMAS,
  optionsOf,
} from "../language/language";
import type { Owner } from "../model-edit";
import { error, expected, expectedKeyword } from "../problems";
import { type DeclarationParts, partsOfDeclaration } from "./declaration-parts";
import { typeOfExample } from "./example-type";
import { checkQualifiers } from "./qualifiers";
import { type Notes, UNKNOWN_TYPE } from "./source";
import { checkWrittenField } from "./written-field";

export interface Reader {
  readonly problems: Problem[];
  readonly notes: Notes;
}

interface Migrate extends Omit<FieldHint, "table" | "field"> {
  readonly renamedFrom?: Name;
  readonly choices?: readonly (readonly [string, string])[];
}

/** Reads a list of declarations. `table` is the one that they are members of, if they are. */
export function readDeclarations<Kind extends DeclarationKind>(
  kind: Kind,
  forms: unknown,
  table: Name,
  reader: Reader,
): Definitions[Kind][] {
  const definitions: Definitions[Kind][] = [];
  if (forms === undefined) return definitions;
  const names = new Set<Name>();
  for (const form of forms as readonly Node[]) {
    const parts = partsOfDeclaration(kind, form);
    if (!parts) {
      reportShape(kind, form, reader.problems);
      continue;
    }
    const values = namedValues(parts.nameNode);
    const name = values.name as Name;
    checkName(parts.nameNode, KINDS_IN_SCHEMAS.includes(kind), reader.problems);
    if (names.has(name)) {
      reader.problems.push(duplicate(kind, parts.nameNode));
      continue;
    }
    names.add(name);
    if (readDeclaration(kind, parts, values, table, reader)) {
      definitions.push(toDefinition(kind, values, parts.options, reader.problems));
    } else {
      reader.notes.unread.push(
        keyOf({ kind, name, ...(isMemberKind(kind) && { model: table }) } as Owner),
      );
    }
  }
  return definitions;
}

export function duplicate(what: string, nameNode: KeywordNode): Problem {
  const message = `The ${what} :${nameNode.name} is declared twice. Rename or remove one; case, - and _ make no difference.`;
  return error(nameNode, "duplicate", message);
}

export function checkName(node: KeywordNode, mayHaveSchema: boolean, problems: Problem[]): void {
  // A lone colon is not reported here, since the parser does that.
  if (!/[./]/.test(node.name) || (mayHaveSchema && /^[^./]+\.[^./]+$/.test(node.name))) return;
  const rule = mayHaveSchema ? "no slash, and a dot only after its schema" : "no dot or slash";
  problems.push(
    error(node, "bad-name", `This name may have ${rule}. For such a name in SQL, use :sql-name.`),
  );
}

function reportShape(kind: DeclarationKind, form: Node, problems: Problem[]): void {
  const first = form.kind === "vector" ? form.items[0] : undefined;
  if (first?.kind === "symbol" || first?.kind === "string") {
    expectedKeyword(first, `the ${kind}'s name, as a keyword`, problems);
  } else {
    expected(
      form,
      `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind} such as ${DECLARATIONS[kind].example}`,
      problems,
    );
  }
}

/** Fills `values`, and tells whether they make a whole definition. */
function readDeclaration(
  kind: DeclarationKind,
  parts: DeclarationParts,
  values: Values,
  table: Name,
  reader: Reader,
): boolean {
  const { problems, notes } = reader;
  const { second, variants, example } = DECLARATIONS[kind];
  const { nameNode, options, extra } = parts;
  const name = values.name as Name;
  const what = second && parts.second && readValue(parts.second, second.value, problems);
  if (second) values[second.property] = what;
  if (second && !parts.second && kind !== "field") {
    problems.push(
      error(
        nameNode,
        "missing-kind",
        `The ${kind} :${nameNode.name} has no ${second.label}. Write it like ${example}.`,
      ),
    );
  }
  if (variants && what === undefined) return false;

  const isMapLeftOut = options !== undefined && options.kind !== "map";
  if (extra && !isMapLeftOut) {
    problems.push(
      error(
        extra,
        "bad-value",
        "Nothing may follow the options. Put this inside their braces, or remove it.",
      ),
    );
  }
  const shorthand: Values = {};
  const known = optionsOf(kind, variants && (what as string));
  const isWhole = readOptions(options, known, nameNode, problems, values, shorthand);
  const mayNameColumns = kind !== "field" || values.check || values.generated || shorthand.migrate;
  if (isMemberKind(kind) && mayNameColumns) checkQualifiers(kind, table, parts, problems);
  if (shorthand.migrate) noteHints(kind, table, name, shorthand.migrate, notes);
  if (kind !== "field") return isWhole && (!second || what !== undefined);

  if (shorthand.index) notes.indexed.push({ table, field: name });
  if (shorthand.example !== undefined) values.example = shorthand.example;
  if (!parts.second) values.type = inferType(parts, values, table, reader);
  values.type ??= UNKNOWN_TYPE;
  if (options) checkWrittenField(options, values, problems);
  return true;
}

function inferType(
  { nameNode, options }: DeclarationParts,
  values: Values,
  table: Name,
  reader: Reader,
): unknown {
  const example = valueAt(options, "example");
  if (values.foreignKey) reader.notes.untyped.push({ table, field: values.name as Name });
  else if (example)
    return typeOfExample(example, values.array as string | undefined, reader.problems);
  else if (!valueIn(options, "foreign-key")) {
    const message = `The field :${nameNode.name} has no type. Write one after its name, such as :text, or give it an :example or a :foreign-key.`;
    reader.problems.push(error(nameNode, "missing-type", message));
  }
  return undefined;
}

export function noteHints(
  kind: DeclarationKind | "table" | "view",
  table: Name,
  name: Name,
  migrate: unknown,
  notes: Notes,
): void {
  const { renamedFrom: from, choices, ...conversion } = migrate as Migrate;
  if (from !== undefined && from !== name) {
    notes.renames.push({
      kind,
      ...(isMemberKind(kind) && { table }),
      from,
      to: name,
    } as Rename);
  }
  if (choices?.length) notes.choicesHints.push({ type: name, values: choices });
  if (Object.keys(conversion).length > 0)
    notes.fieldHints.push({ table, field: name, ...conversion });
}
