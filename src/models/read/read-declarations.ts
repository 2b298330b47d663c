import { valueIn } from "../../edn/edit-insert";
import { type KeywordNode, type Node, type Problem, valueAt } from "../../edn/node";
import { plainText } from "../../edn/plain";
import type { FieldHint, Rename } from "../../schema/hints";
import type { Definitions, MemberKind } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import { namedValues, toDefinition } from "../codec/definition-values";
import { readOptions, readValue, type Values } from "../codec/read-options";
import { keyOf } from "../finding";
import type { KnownDefinitions } from "../known-definitions";
import { DECLARATIONS, type DeclarationKind, optionsOf } from "../language/language";
import type { Owner } from "../model-edit";
import { error, expected, expectedKeyword } from "../problems";
import { type DeclarationParts, partsOfDeclaration } from "./declaration-parts";
import { typeOfExample } from "./example-type";
import { checkQualifiers, mayBeQualified } from "./qualifiers";
import { checkWrittenField } from "./written-field";
import { type Notes, UNKNOWN_TYPE } from "./source";

export interface Reader {
  readonly problems: Problem[];
  readonly notes: Notes;
  readonly known: KnownDefinitions;
}

/** The values of `:migrate`. */
interface Migrate extends Omit<FieldHint, "table" | "field"> {
  readonly renamedFrom?: Name;
  readonly choices?: readonly (readonly [string, string])[];
}

const MEMBER_KINDS: ReadonlySet<string> = new Set(["field", "index", "constraint", "trigger"]);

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
    const written = splitAtName(form);
    const known = written && reader.known.find(kind, written.keyword, written.rest);
    if (known && !names.has(known.name)) {
      names.add(known.name);
      definitions.push(known as Definitions[Kind]);
      continue;
    }
    const parts = partsOfDeclaration(kind, form);
    if (!parts) {
      reportShape(kind, form, reader.problems);
      continue;
    }
    const values = namedValues(parts.nameNode);
    const name = values.name as Name;
    checkName(parts.nameNode, ["type", "sequence", "function"].includes(kind), reader.problems);
    if (names.has(name)) {
      reader.problems.push(duplicate(kind, parts.nameNode));
      continue;
    }
    names.add(name);
    const mistakes = reader.problems.length;
    const outcome = readDeclaration(kind, form, parts, values, table, reader);
    if (outcome !== "broken") {
      const definition = toDefinition(kind, values, parts.options, reader.problems);
      definitions.push(definition);
      if (written && outcome === "same-anywhere" && reader.problems.length === mistakes) {
        reader.known.learn(kind, written.keyword, written.rest, definition);
      }
    } else {
      reader.notes.unread.push(
        keyOf({ kind, name, ...(MEMBER_KINDS.has(kind) && { model: table }) } as Owner),
      );
    }
  }
  return definitions;
}

/** The text of a plain `[:name …]`, before and after its first space. */
function splitAtName(form: Node): { keyword: string; rest: string } | undefined {
  const text = plainText(form) ?? "";
  const space = text.indexOf(" ");
  if (space < 0 || text[0] !== "[" || text[1] !== ":") return undefined;
  return { keyword: text.slice(2, space), rest: text.slice(space).trimStart() };
}

export function duplicate(what: string, nameNode: KeywordNode): Problem {
  const message = `The ${what} :${nameNode.name} is declared twice. Rename or remove one; case, - and _ make no difference.`;
  return error(nameNode, "duplicate", message);
}

export function checkName(node: KeywordNode, mayHaveSchema: boolean, problems: Problem[]): void {
  // The parser reports a lone colon.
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

/**
 * Fills `values`, and tells whether they make a whole definition. It is the same anywhere if its
 * reading needed neither its name nor its table.
 */
function readDeclaration(
  kind: DeclarationKind,
  form: Node,
  parts: DeclarationParts,
  values: Values,
  table: Name,
  reader: Reader,
): "broken" | "whole" | "same-anywhere" {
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
  if (variants && what === undefined) return "broken";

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
  const mayNameModel = MEMBER_KINDS.has(kind) && mayNameColumns && mayBeQualified(form);
  if (mayNameModel) checkQualifiers(kind as MemberKind, table, parts, problems);
  const outcome = mayNameModel || shorthand.migrate ? "whole" : "same-anywhere";
  if (shorthand.migrate) noteHints(kind, table, name, shorthand.migrate, notes);
  if (kind !== "field") return isWhole && (!second || what !== undefined) ? outcome : "broken";

  if (shorthand.index) notes.indexed.push({ table, field: name });
  if (shorthand.example !== undefined) values.example = shorthand.example;
  if (!parts.second) values.type = inferType(parts, values, table, reader);
  values.type ??= UNKNOWN_TYPE;
  if (options) checkWrittenField(options, values, problems);
  return shorthand.index || !parts.second ? "whole" : outcome;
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
      ...(MEMBER_KINDS.has(kind) && { table }),
      from,
      to: name,
    } as Rename);
  }
  if (choices?.length) notes.choicesHints.push({ type: name, values: choices });
  if (Object.keys(conversion).length > 0)
    notes.fieldHints.push({ table, field: name, ...conversion });
}
