// Tokens nested by their brackets: enough structure to find the parts of any text of SQL.
import { RESERVED_WORDS } from "../sql-quote";
import { isNameToken, isToken, type SqlToken, sqlTokens } from "../sql-tokens";

export interface Group {
  readonly kind: "group";
  readonly value: "(" | "[";
  readonly items: Nodes;
  readonly start: number;
  readonly end: number;
}

export type TokenNode = SqlToken | Group;
export type Nodes = readonly TokenNode[];

/** Deeper brackets stay plain tokens, so that no text can exhaust the stack. */
const MAX_DEPTH = 200;

/** Until PostgreSQL 16, `system_user` may be a name. */
const RESERVED = new Set([...RESERVED_WORDS].filter((word) => word !== "system_user"));

/** For the resolver: a keyword that is used as a name counts as a quoted one. */
export function nodesOf(sql: string): Nodes {
  const tokens = sqlTokens(sql).map((token, at, all): SqlToken =>
    isLabel(all, at) ? { ...token, kind: "quoted-name" } : token,
  );
  return tokenTree(sql, tokens, MAX_DEPTH);
}

export function tokenTree(sql: string, tokens = sqlTokens(sql), maxDepth = Infinity): Nodes {
  let at = 0;
  const read = (depth: number): TokenNode[] => {
    const items: TokenNode[] = [];
    for (let token = tokens[at]; token; token = tokens[at]) {
      if (depth > 0 && isToken(token, ")", "]")) break;
      at++;
      if (isToken(token, "(", "[") && depth < maxDepth) {
        const inner = read(depth + 1);
        const end = tokens[at++]?.end ?? sql.length;
        const value = token.value === "(" ? "(" : "[";
        items.push({ kind: "group", value, items: inner, start: token.start, end });
      } else items.push(token);
    }
    return items;
  };
  return read(0);
}

/** After a dot, and as the label of an item, any keyword is a name. */
function isLabel(tokens: readonly SqlToken[], at: number): boolean {
  const [previous, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (token?.kind !== "word") return false;
  if (isToken(previous, ".")) return true;
  return isToken(previous, "as") && (!next || isToken(next, ",", ")", ";", "from", "union"));
}

export function isGroup(node: TokenNode | undefined): node is Group {
  return node?.kind === "group";
}

export function textOf(sql: string, nodes: Nodes): string {
  return sql.slice(nodes[0]?.start ?? 0, nodes.at(-1)?.end ?? 0);
}

export function isWord(node: TokenNode | undefined, ...texts: string[]): boolean {
  return node?.kind !== "group" && isToken(node, ...texts);
}

export function isWordIn(node: TokenNode | undefined, texts: ReadonlySet<string>): boolean {
  return node?.kind === "word" && texts.has(node.value);
}

/** The node, if it can be a name. */
export function asName(node: TokenNode | undefined): SqlToken | undefined {
  return node?.kind !== "group" && isNameToken(node) && !isWordIn(node, RESERVED)
    ? node
    : undefined;
}

/** What is inside the node, if it is in parentheses. */
export function inParentheses(node: TokenNode | undefined): Nodes | undefined {
  return node?.kind === "group" && node.value === "(" ? node.items : undefined;
}

/** The names of `a.b.c`, and the index after them. */
export function pathAt(nodes: Nodes, start: number): { parts: SqlToken[]; next: number } {
  const parts: SqlToken[] = [];
  let next = start;
  for (let part = asName(nodes[start]); part;) {
    parts.push(part);
    next += parts.length > 1 ? 2 : 1;
    part = isWord(nodes[next], ".") ? asName(nodes[next + 1]) : undefined;
  }
  return { parts, next };
}

export interface Clause {
  /** The keyword that opens the clause. Nodes before the first keyword have an empty one. */
  readonly head: string;
  readonly nodes: Nodes;
}

export function clausesOf(
  nodes: Nodes,
  isHead: (node: TokenNode, at: number, all: Nodes) => boolean,
): Clause[] {
  let current: TokenNode[] = [];
  const clauses: Clause[] = [{ head: "", nodes: current }];
  nodes.forEach((node, at) => {
    if (isHead(node, at, nodes)) clauses.push({ head: node.value, nodes: (current = []) });
    else current.push(node);
  });
  return clauses;
}

export function splitAt(nodes: Nodes, ...separators: string[]): Nodes[] {
  if (nodes.length === 0) return [];
  return clausesOf(nodes, (node) => isWord(node, ...separators)).map((clause) => clause.nodes);
}

/** The index of the first of these words from `start` on, or else the end. */
export function indexOfWord(nodes: Nodes, start: number, ...texts: string[]): number {
  let at = start;
  while (at < nodes.length && !isWord(nodes[at], ...texts)) at++;
  return at;
}
