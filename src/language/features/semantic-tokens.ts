// To a TextMate grammar all EDN keywords look the same. This colours each by its role.
import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import { isCollection, type KeywordNode, type Node, type Span } from "../../edn/node";
import { touches } from "../../models/source-map/narrowing";
import type { Analysis } from "../analysis";
import { FILE_SITE, stepInto } from "../grammar/site-at";
import type { Site, Slot } from "../grammar/slot";

export const TOKEN_TYPES = [
  "class",
  "type",
  "property",
  "keyword",
  "enumMember",
  "function",
] as const;
type TokenType = (typeof TOKEN_TYPES)[number];

const BY_SLOT: Partial<Record<Slot["kind"], TokenType>> = {
  "foreign-key": "class",
  "column-type": "type",
  "type-head": "type",
  "type-name": "type",
  field: "property",
  "index-element": "property",
  expression: "property",
  operand: "property",
  "former-name": "property",
  option: "keyword",
  choice: "enumMember",
  word: "enumMember",
  bounds: "enumMember",
  operator: "function",
  trait: "function",
  "trait-name": "function",
};

const BY_DECLARED: Readonly<Record<string, TokenType>> = {
  model: "class",
  type: "type",
  function: "function",
};

function tokenTypeOf(slot: Slot, { name }: KeywordNode): TokenType | undefined {
  if (slot.kind === "file-key") return name.includes("/") ? "keyword" : "class";
  if (slot.kind === "name" || slot.kind === "new-name") return BY_DECLARED[slot.of] ?? "property";
  return BY_SLOT[slot.kind];
}

export function semanticTokens({ source, file }: Analysis, within: Span): SemanticTokens {
  const tokens = new SemanticTokensBuilder();
  const visit = (node: Node | undefined, site: Site): void => {
    if (isCollection(node)) {
      node.items.forEach((item, index) => {
        if (touches(item, within)) visit(item, stepInto(site, node, index));
      });
    }
    const type = node?.kind === "keyword" ? tokenTypeOf(site.slot, node) : undefined;
    if (!node || !type) return;
    const { line, character } = source.positionAt(node.start);
    tokens.push(line, character, node.end - node.start, TOKEN_TYPES.indexOf(type), 0);
  };
  visit(file.document.forms[0], FILE_SITE);
  return { data: tokens.build().data };
}
