// Finds the strings that stand for one choice of an enum: defaults, and values that a field of
// that type is compared with.
import * as build from "../../edn/build";
import { replacement } from "../../edn/edit";
import { formsAround } from "../../edn/edit-layout";
import { isCollection, type Node, type StringNode, type TextEdit } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { baseType } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import type { Name } from "../../schema/names";
import { quoteText } from "../../schema/sql-quote";
import { isToken, type SqlToken, sqlTokens } from "../../schema/sql-tokens";
import type { Address } from "../model-edit";
import type { ModelsFile } from "../models-file";
import type { EditOf } from "./add";
import { keyOf } from "../finding";
import { fieldAt } from "./addresses";
import { optionsOf, valueAtPath } from "./forms";
import { mentionsOf, type SqlUse } from "./sql/mentions";
import { editInFile } from "./sql/sql-texts";

type Renaming = EditOf<"rename-choice">;

const VALUE_OPTIONS = [["default"], ["example"], ["migrate", "backfill"]];
/** The forms in which every string is a value of the field beside it. */
const COMPARISONS =
  /^([=<>]|<>|<=|>=|!=|not=|(not[-_])?(in|between)|is[-_](not[-_])?distinct[-_]from|coalesce|nullif)$/;
const WRAPPERS = /^(cast|inline|array|composite)$/;

export function choiceUsesRenamed(file: ModelsFile, renaming: Renaming): TextEdit[] {
  const type: Address = { kind: "type", name: renaming.type };
  const holders = file.declarations.filter(({ address }) =>
    holdsEnum(file, address, renaming.type),
  );
  const keys = new Set([type, ...holders.map(({ address }) => address)].map(keyOf));

  const values = holders.flatMap((holder) =>
    VALUE_OPTIONS.flatMap((path) => valueAtPath(optionsOf(holder), path) ?? []),
  );
  const compared = file.references
    .filter(({ target }) => keys.has(keyOf(target)))
    .flatMap(({ start }) => comparedWith(formsAround(file.document, start)));
  const inSql = mentionsOf(file, [type, ...holders.map(({ address }) => address)]).flatMap(
    (mention) => sqlRenamed(file, mention, mention.target === type, renaming),
  );

  const strings = [...values, ...compared].flatMap(stringsIn);
  const edits = [...strings.flatMap((node) => stringRenamed(node, renaming)), ...inSql];
  return [...new Map(edits.map((edit) => [edit.start, edit])).values()];
}

function holdsEnum(file: ModelsFile, address: Address, name: Name): boolean {
  const domain = address.kind === "type" ? file.schema.types.get(address.name) : undefined;
  const type: ColumnType | undefined =
    domain?.kind === "domain" ? domain.type : fieldAt(file, address)?.type;
  const base = type && baseType(type, file.schema);
  return base?.kind === "enum" && base.name === name;
}

function headOf(node: Node | undefined): string {
  const head = node?.kind === "vector" || node?.kind === "list" ? node.items[0] : undefined;
  return head?.kind === "keyword" || head?.kind === "symbol" ? head.name : "";
}

/** `path` leads to the name of a field or of the enum. */
function comparedWith(path: readonly Node[]): Node[] {
  const forms = path.slice(0, -1).reverse();
  const [parent, outer] = forms;
  if (headOf(parent) === "enum") return outer && headOf(outer) === "cast" ? [outer] : [];
  const comparison = forms.find((form) => headOf(form) !== "cast");
  return isCollection(comparison) && COMPARISONS.test(headOf(comparison))
    ? [...comparison.items]
    : [];
}

function stringsIn(node: Node): StringNode[] {
  if (node.kind === "string") return [node];
  const head = headOf(node);
  const holdsValues =
    isCollection(node) && node.kind !== "map" && (head === "" || WRAPPERS.test(head));
  return holdsValues ? node.items.flatMap(stringsIn) : [];
}

function stringRenamed(node: StringNode, { from, to }: Renaming): TextEdit[] {
  const value = node.value === from ? to : arrayRenamed(node.value, from, to);
  return value === node.value ? [] : [replacement(node, printFlat(build.string(value)))];
}

/** In PostgreSQL's text for an array, such as `{draft,"in review"}`. */
function arrayRenamed(text: string, from: string, to: string): string {
  if (!/^\{.*\}$/s.test(text)) return text;
  const written =
    /^\w+$/.test(to) && !/^null$/i.test(to) ? to : `"${to.replace(/["\\]/g, "\\$&")}"`;
  return text.replace(
    /"((?:[^"\\]|\\.)*)"|[^\s{},"](?:[^{},"]*[^\s{},"])?/gs,
    (element, quoted?: string) =>
      (quoted?.replace(/\\(.)/gs, "$1") ?? element) === from ? written : element,
  );
}

function sqlRenamed(
  file: ModelsFile,
  mention: SqlUse,
  isCast: boolean,
  { from, to }: Renaming,
): TextEdit[] {
  const { node } = mention.in;
  const tokens = sqlTokens(node.value);
  const at = tokens.findIndex(({ start }) => start === mention.start);
  const literals = isCast ? tokens.slice(Math.max(at - 2, 0), at) : valuesAfter(tokens, at);
  return literals
    .filter(({ kind, value }) => kind === "string" && value === from)
    .map((literal) => editInFile(file.document.text, node, replacement(literal, quoteText(to))));
}

/** The tokens of `= 'a'`, `IN ('a', 'b')` or `= ANY (ARRAY['a', 'b'])` after a column. */
function valuesAfter(tokens: readonly SqlToken[], column: number): SqlToken[] {
  const values: SqlToken[] = [];
  let depth = 0;
  for (const [index, token] of tokens.slice(column + 1).entries()) {
    if (isToken(token, "(", "[")) depth++;
    else if (isToken(token, ")", "]")) depth = Math.max(depth - 1, 0);
    else if (token.kind === "string") values.push(token);
    else if (
      isToken(token, ",") ? depth === 0 : !isLink(token) && !isToken(tokens[column + index], "::")
    )
      break;
  }
  return values;
}

function isLink(token: SqlToken): boolean {
  return isToken(
    token,
    ..."= <> != < > <= >= :: : not in any all array is distinct from".split(" "),
  );
}
