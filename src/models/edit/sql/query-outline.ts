// As much of a statement's structure as it takes to tell what a name in it stands for. The models
// layer cannot wait for PostgreSQL's parser, so whatever is not plain here counts as unknown.
import type { SqlPath } from "../../../schema/names";
import { quoteName } from "../../../schema/sql-quote";
import { isNameToken, isToken, type SqlToken } from "../../../schema/sql-tokens";

/** A table that a statement reads or writes, named by its tokens `first` to `last`. */
export interface Source {
  readonly path: SqlPath;
  readonly first: number;
  readonly last: number;
  readonly alias?: string;
}

export interface Outline {
  readonly sources: readonly Source[];
  /** It also reads from a subquery, a function or a `WITH` query, whose columns are not known. */
  readonly hasOtherSources: boolean;
  /** How many selects, inserts, updates and deletes it holds. */
  readonly scopes: number;
  /** The tokens that end an item of a select list which is nothing but a column. */
  readonly plainItems: ReadonlySet<number>;
}

const AFTER_FROM =
  "where group having window order limit offset fetch for union intersect except returning set loop into".split(
    " ",
  );

/** Whether SQL would read the token as a name, and not as one of its own words. */
export function isIdentifier(token: SqlToken | undefined): token is SqlToken {
  return token?.kind === "quoted-name" || (token?.kind === "word" && !isKeyword(token.value));
}

/** The reserved words that may still name a column without quotes. */
const NAMES_COLUMNS = [
  "position",
  "time",
  "timestamp",
  "interval",
  "values",
  "row",
  "real",
  "json",
];

function isKeyword(word: string): boolean {
  return /^[a-z_]+$/.test(word) && quoteName(word) !== word && !NAMES_COLUMNS.includes(word);
}

export function outlineOf(tokens: readonly SqlToken[]): Outline {
  const sources: Source[] = [];
  const plainItems = new Set<number>();
  let hasOtherSources = false;
  let scopes = 0;
  const withNames = tokens.filter((_, at) => startsWithQuery(tokens, at)).map(({ value }) => value);

  // For each open parenthesis, the clause that is being read in it.
  const clauses: ("none" | "list" | "from" | "other")[] = ["none"];
  const readSource = (start: number, mayHaveColumns: boolean): void => {
    let first = start;
    while (isToken(tokens[first], "only", "lateral", "(")) first++;
    const last = isToken(tokens[first + 1], ".") ? first + 2 : first;
    const [head, name] = [tokens[first], tokens[last]];
    const isCall = isToken(tokens[last + 1], "(") && !mayHaveColumns;
    if (
      !isIdentifier(head) ||
      !name ||
      isCall ||
      (first === last && withNames.includes(name.value))
    ) {
      hasOtherSources = true;
      return;
    }
    const schema = first < last && head.value !== "public" ? head.value : undefined;
    const next = tokens[last + (isToken(tokens[last + 1], "as") ? 2 : 1)];
    const isAlias = isIdentifier(next) && !isToken(next, "values", ...AFTER_FROM);
    sources.push({
      path: { schema, name: name.value },
      first,
      last,
      alias: isAlias ? next.value : undefined,
    });
  };

  tokens.forEach((token, at) => {
    const top = clauses.length - 1;
    const clause = clauses[top];
    const previous = tokens[at - 1];
    if (clause === "list" && endsPlainItem(tokens, at)) plainItems.add(at);
    if (isToken(previous, ".")) return;

    if (isToken(token, "(", "[")) clauses.push("none");
    else if (isToken(token, ")", "]") && top > 0) clauses.pop();
    else if (isToken(token, "select", "perform", "delete")) {
      scopes++;
      clauses[top] = "list";
    } else if (isToken(token, "update") && !isToken(previous, "for", "do", "key")) {
      scopes++;
      clauses[top] = "other";
      readSource(at + 1, false);
    } else if (isToken(token, "into") && isToken(previous, "insert", "merge")) {
      scopes++;
      readSource(at + 1, true);
    } else if (isToken(token, "from") && clause !== "none" && !isToken(previous, "distinct")) {
      clauses[top] = "from";
      readSource(at + 1, false);
    } else if (isToken(token, "join") || (clause === "from" && isToken(token, ","))) {
      readSource(at + 1, false);
    } else if (isToken(token, "using") && clause === "from" && !isToken(tokens[at + 1], "(")) {
      readSource(at + 1, false);
    } else if (isToken(token, ...AFTER_FROM) && clause !== "none") {
      clauses[top] = "other";
    }
  });
  return { sources, hasOtherSources, scopes, plainItems };
}

/** `recent AS (`, or with a list of columns, as a `WITH` query starts. */
function startsWithQuery(tokens: readonly SqlToken[], at: number): boolean {
  if (!isNameToken(tokens[at]) || !isToken(tokens[at - 1], "with", "recursive", ",")) return false;
  let next = at + 1;
  if (isToken(tokens[next], "(")) {
    next = tokens.findIndex((token, index) => index > at && isToken(token, ")")) + 1;
  }
  return isToken(tokens[next], "as") && isToken(tokens[next + 1], "(", "materialized", "not");
}

function endsPlainItem(tokens: readonly SqlToken[], at: number): boolean {
  let first = at;
  while (isToken(tokens[first - 1], ".")) first -= 2;
  const next = tokens[at + 1];
  // After `DISTINCT ON (…)`, the first item follows a parenthesis.
  const opens = isToken(tokens[first - 1], "select", "distinct", "all", ",", ")");
  return opens && isToken(next, ",", "from") && !isAliasOfExpression(tokens, first);
}

/** `count(*) total` has a name after a parenthesis too, but one that no `DISTINCT ON` opened. */
export function isAliasOfExpression(tokens: readonly SqlToken[], at: number): boolean {
  if (!isToken(tokens[at - 1], ")")) return false;
  let depth = 0;
  let open = at - 1;
  for (; open >= 0; open--) {
    if (isToken(tokens[open], ")")) depth++;
    else if (isToken(tokens[open], "(") && --depth === 0) break;
  }
  return !(isToken(tokens[open - 1], "on") && isToken(tokens[open - 2], "distinct"));
}

/** A body's statements, which share no sources. */
export function statementsIn(tokens: readonly SqlToken[]): SqlToken[][] {
  const statements: SqlToken[][] = [[]];
  for (const token of tokens) {
    if (isToken(token, ";")) statements.push([]);
    else statements.at(-1)?.push(token);
  }
  return statements;
}

export function samePath(left: SqlPath, right: SqlPath): boolean {
  return left.name === right.name && left.schema === right.schema;
}
