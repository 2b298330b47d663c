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
import type { Address } from "../../model-edit";
import type { ModelsFile } from "../../models-file";
import { optionsOf } from "../forms";

export interface SqlText {
  readonly node: StringNode;
  readonly owner: Address;
  /** An expression is about one row of its owner's table. A `relation` is the name of one. */
  readonly role: "expression" | "view" | "function" | "signature" | "relation";
}

const SEQUENCE_FUNCTIONS = ["nextval", "currval", "setval"];

export function isSequenceFunction(name: string): boolean {
  return SEQUENCE_FUNCTIONS.includes(name);
}

export function sqlTextsOf(file: ModelsFile): SqlText[] {
  const declared = new Set(file.declarations.map(({ form }) => form));
  const texts: SqlText[] = [];
  for (const declaration of file.declarations) {
    const owner = declaration.address;
    const add = (node: Node | undefined, role: SqlText["role"]): void => {
      if (node?.kind === "string") texts.push({ node, owner, role });
    };
    const visit = (node: Node): void => {
      if (!isCollection(node) || (node !== declaration.form && declared.has(node))) return;
      const [head, argument] = node.items;
      if (node.kind !== "map" && head?.kind === "keyword") {
        if (head.name === "raw") add(argument, "expression");
        else if (isSequenceFunction(head.name)) add(argument, "relation");
      }
      node.items.forEach(visit);
    };
    visit(declaration.form);

    const options = optionsOf(declaration);
    if (owner.kind === "field") add(valueAt(options, "generated"), "expression");
    if (owner.kind === "model") add(valueAt(options, "view"), "view");
    if (owner.kind === "function") {
      add(valueAt(options, "body"), "function");
      add(valueAt(options, "args"), "signature");
      add(valueAt(options, "returns"), "signature");
    }
  }
  return texts;
}

/** Where a part of a string's value is written, given that escapes are longer than they mean. */
export function spanInFile(text: string, node: StringNode, part: Span): Span {
  const source = text.slice(node.start + 1, node.end);
  const escapes = [...source.matchAll(/\r\n|\\u[0-9a-fA-F]{4}|\\[trnbf"\\]/g)];
  const place = (offset: number): number => {
    let written = offset;
    for (const escape of escapes) if (escape.index < written) written += escape[0].length - 1;
    return node.start + 1 + written;
  };
  return { start: place(part.start), end: place(part.end) };
}

/** An edit of a string's value, as an edit of the file. */
export function editInFile(text: string, node: StringNode, edit: TextEdit): TextEdit {
  return { ...spanInFile(text, node, edit), text: printFlat(build.string(edit.text)).slice(1, -1) };
}
