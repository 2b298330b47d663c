// A column in words: `title varchar(80) required`, or `author references`.
import { baseType, isOneOf, TEXT_TYPES } from "../../../schema/casts";
import type { ColumnType } from "../../../schema/column-type";
import { parse } from "../../../edn/parse";
import { type Name, splitName, toKeyword, toName } from "../../../schema/names";
import { readColumnType } from "../../definition";
import { TYPE_SYNONYMS } from "../../language/column-types";
import {
  builtinTypeNamed,
  COLUMN_TYPES,
  type Option,
  optionsOf,
  wordNamed,
} from "../../language/language";
import type { Address, EdnText, ModelEdit } from "../../model-edit";
import type { ModelsFile } from "../../models-file";
import { didYouMean, fieldAt, requireDeclaration } from "../addresses";
import { refuse } from "../edit-result";
import { onlyFieldOf, referredKey, referringName, referringOptions } from "../foreign-key";
import { given, looksLikeSetting, nameIn, type OptionChanges, readOptionChanges } from "./words";

const FIELD_OPTIONS = optionsOf("field");
const MIGRATE = wordNamed(FIELD_OPTIONS, "migrate")?.value;
const HINTS: readonly Option[] = MIGRATE?.kind === "map" ? MIGRATE.options : [];

const TYPE_WORD = /^([^([]+)(?:\((.*)\))?((?:\[\d*\])*)$/s;
const REFERENCES = /^references(?:\((.+)\))?$/;

interface TypeWord {
  readonly source: EdnText;
  readonly array: EdnText | null;
}

function typeIn(file: ModelsFile, word: string): TypeWord | undefined {
  if (/^[:[]/.test(word)) return { source: word, array: null };
  const [, head = "", sizes, dimensions] = TYPE_WORD.exec(word) ?? [];
  const array = dimensions ? `"${dimensions}"` : null;
  const name = toName(head);
  const own = file.schema.types.get(name);
  if (own && sizes === undefined) return { source: `[:${own.kind} :${head}]`, array };
  const meant = name === "string" && sizes ? "varchar" : (TYPE_SYNONYMS.get(name) ?? name);
  const type = builtinTypeNamed(meant);
  if (!type) return undefined;
  const source = sizes
    ? `[:${type.name} ${sizes
        .split(",")
        .map((size) => size.trim())
        .join(" ")}]`
    : `:${type.name}`;
  return { source, array };
}

function unknownType(file: ModelsFile, word: string): never {
  const known = [
    "references",
    ...COLUMN_TYPES.map(({ name }) => name),
    ...[...file.schema.types.keys()].map(toKeyword),
  ];
  refuse(`There is no type ${word}.${didYouMean(word.replace(/[([].*/s, ""), known)}`);
}

function holdsText(file: ModelsFile, type: ColumnType | undefined): boolean {
  const base = type && baseType(type, file.schema);
  return !!base && (base.kind === "enum" || isOneOf(base, [...TEXT_TYPES, "json", "jsonb"]));
}

function typeOf({ source }: TypeWord): ColumnType | undefined {
  const [form] = parse(source).forms;
  return form && readColumnType(form, []);
}

/** The options, and as edits the hints, that some words give a field. */
function readFieldWords(
  words: readonly string[],
  target: Address,
  isText: boolean,
): [OptionChanges, ModelEdit[]] {
  const entries = Object.entries(readOptionChanges(words, [...FIELD_OPTIONS, ...HINTS], isText));
  const hints = entries.filter(([name]) => wordNamed(HINTS, name));
  return [
    Object.fromEntries(entries.filter((entry) => !hints.includes(entry))),
    hints.map(([hint, value]) => ({ kind: "set-hint", target, hint, value })),
  ];
}

export function addColumn(
  file: ModelsFile,
  model: Name,
  column: string,
  typeWord: string,
  words: readonly string[],
): ModelEdit[] {
  const reference = REFERENCES.exec(typeWord);
  const { name, type, options }: NewColumn = reference
    ? referringColumn(file, column.replace(/^:/, ""), reference[1])
    : { name: column, type: typeIn(file, typeWord) ?? unknownType(file, typeWord) };
  const target: Address = { kind: "field", model, name: nameIn(name) };
  const [settings, hints] = readFieldWords(words, target, holdsText(file, typeOf(type)));
  // A key has an index of its own.
  const isKey = settings["primary-key"] === "true" || settings.unique === "true";
  const all = given({ ...options, array: type.array, ...(isKey && { index: null }), ...settings });
  return [
    { kind: "add-member", model, member: "field", name, type: type.source, options: all },
    ...hints,
  ];
}

interface NewColumn {
  readonly name: string;
  readonly type: TypeWord;
  readonly options?: OptionChanges;
}

/** `author` and `author-id` both refer to `author`, unless `target` names another model. */
function referringColumn(file: ModelsFile, column: string, target: string | undefined): NewColumn {
  const role = column.replace(/[-_]id$/i, "");
  const guess = [...file.schema.tables.keys()].filter(
    (name) => splitName(name).local === toName(role),
  );
  const key = referredKey(
    file,
    target === undefined && guess.length === 1 ? (guess[0] ?? "") : nameIn(target ?? role),
  );
  const field = onlyFieldOf(key);
  const name = role === column ? referringName(role, field.keyword) : column;
  return { name, type: { source: field.type, array: null }, options: referringOptions(key) };
}

/** The first word may be a type. All else about the column stays as it is. */
export function alterColumn(
  file: ModelsFile,
  target: Address,
  words: readonly string[],
): ModelEdit[] {
  requireDeclaration(file, target);
  const [first = "", ...rest] = words;
  const type = typeIn(file, first);
  if (!type && !looksLikeSetting(first, [...FIELD_OPTIONS, ...HINTS])) unknownType(file, first);
  const isText = holdsText(file, type ? typeOf(type) : fieldAt(file, target)?.type);
  const [settings, hints] = readFieldWords(type ? rest : words, target, isText);
  const options = Object.entries({ ...(type && { array: type.array }), ...settings });
  return [
    ...(type ? [{ kind: "set-type", target, type: type.source } as const] : []),
    ...options.map(([option, value]) => ({ kind: "set-option", target, option, value }) as const),
    ...hints,
  ];
}
