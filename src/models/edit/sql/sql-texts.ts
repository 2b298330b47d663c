// The strings of a models file that hold SQL.
import {
  isCollection,
  type Node,
  type Span,
  type StringNode,
  type TextEdit,
  valueAt,
} from "../../../edn/node";
import { printFlat } from "../../../edn/print";
import * as build from "../../../edn/build";
import { relationOf } from "../../../schema/kinds";
import type { SqlRole } from "../../../schema/sql-names/resolve";
import { DECLARATIONS } from "../../language/language";
import { tableNameOf } from "../../lookup";
import { type Address, modelAround } from "../../model-edit";
import type { ModelsFile } from "../../models-file";
import { optionsOf } from "../forms";

export interface SqlText {
  readonly node: StringNode;
  readonly owner: Address;
  readonly use: SqlRole;
}

const SEQUENCE_FUNCTIONS = ["nextval", "currval", "setval"];

export function sqlTextsOf(file: ModelsFile): SqlText[] {
  const declared = new Set(file.declarations.map(({ form }) => form));
  const texts: SqlText[] = [];
  for (const declaration of file.declarations) {
    const owner = declaration.address;
    const model = modelAround(owner);
    const table =
      model === undefined ? undefined : relationOf(file.schema, tableNameOf(file, model));
    const expression: SqlRole = { role: "expression", table };
    const add = (node: Node | undefined, use: SqlRole): void => {
      if (node?.kind === "string") texts.push({ node, owner, use });
    };
    const visit = (node: Node): void => {
      if (!isCollection(node) || (node !== declaration.form && declared.has(node))) return;
      const [head, argument] = node.items;
      if (node.kind !== "map" && head?.kind === "keyword") {
        if (head.name === "raw") add(argument, expression);
        else if (SEQUENCE_FUNCTIONS.includes(head.name)) add(argument, { role: "relation" });
      }
      node.items.forEach(visit);
    };
    visit(declaration.form);

    const options = optionsOf(declaration);
    for (const { name, value } of owner.kind === "model" ? [] : DECLARATIONS[owner.kind].options) {
      if (value.kind === "expression" && value.strings === "sql")
        add(valueAt(options, name), expression);
    }
    if (owner.kind === "model") add(valueAt(options, "view"), { role: "query" });
    if (owner.kind === "function") {
      add(valueAt(options, "body"), {
        role: "body",
        routine: file.schema.functions.get(owner.name),
      });
      add(valueAt(options, "args"), { role: "signature" });
      add(valueAt(options, "returns"), { role: "signature" });
    }
  }
  return texts;
}

/** A quick test that spares most texts from being read. */
export function mayName({ node }: SqlText, sqlNames: readonly string[]): boolean {
  const sql = node.value.toLowerCase();
  return sqlNames.some((name) => sql.includes(name.toLowerCase().replace(/["'].*/s, "")));
}

/** Maps a span in a string's value to its span in the file, allowing for escapes. */
export function spanInFile(text: string, node: StringNode, part: Span): Span {
  const source = text.slice(node.start + 1, node.end);
  const escapes = [...source.matchAll(/\r\n|\\u[0-9a-fA-F]{4}|\\[trnbf"\\]/g)];
  const offsetInFile = (offset: number): number => {
    let written = offset;
    for (const escape of escapes) if (escape.index < written) written += escape[0].length - 1;
    return node.start + 1 + written;
  };
  return { start: offsetInFile(part.start), end: offsetInFile(part.end) };
}

/** An edit of a string's value, as an edit of the file. */
export function editInFile(text: string, node: StringNode, edit: TextEdit): TextEdit {
  return { ...spanInFile(text, node, edit), text: printFlat(build.string(edit.text)).slice(1, -1) };
}
