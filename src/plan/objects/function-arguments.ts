// A function's arguments are SQL text, which different statements need in different forms.
import type { SqlPath } from "../../schema/names";
import {
  isGroup,
  isWord,
  type Nodes,
  splitAt,
  textOf,
  tokenTree,
} from "../../schema/sql-names/nodes";
import { quotePath, quoteText } from "../../schema/sql-quote";
import { isNameToken } from "../../schema/sql-tokens";

interface Argument {
  /** Its mode, name and type. */
  readonly tokens: Nodes;
  readonly hasDefault: boolean;
}

function argumentsOf(sql: string): Argument[] {
  return splitAt(tokenTree(sql), ",").flatMap((nodes) => {
    const at = nodes.findIndex(
      (node) => isWord(node, "default") || (node.kind === "symbol" && node.value.startsWith("=")),
    );
    const tokens = at < 0 ? nodes : nodes.slice(0, at);
    return tokens.length === 0 ? [] : { tokens, hasDefault: at >= 0 };
  });
}

/** Only CREATE takes the defaults of arguments. */
export function withoutDefaults(args: string): string {
  return argumentsOf(args)
    .map(({ tokens }) => textOf(args, tokens))
    .join(", ");
}

export function countDefaults(args: string): number {
  return argumentsOf(args).filter(({ hasDefault }) => hasDefault).length;
}

/** Words that continue a type's name, so that the word before them is not an argument's name. */
const REST_OF_TYPE = ["precision", "varying", "with", "without", "array"];
/** These continue a type's name only after one word. Elsewhere they are types or names. */
const REST_AFTER = new Map([
  ["national", ["char", "character"]],
  ["interval", ["year", "month", "day", "hour", "minute", "second"]],
]);

/** The tokens of the type, or nothing for an OUT argument, which is no part of the identity. */
function inputType({ tokens }: Argument): Nodes | undefined {
  const modes = tokens.filter((token) => isWord(token, "in", "out", "inout", "variadic"));
  if (modes.length === 1 && isWord(modes[0], "out")) return undefined;
  const rest = tokens.filter((token) => !modes.includes(token));
  const [first, second] = rest;
  const continuations = [...REST_OF_TYPE, ...(REST_AFTER.get(first?.value ?? "") ?? [])];
  return !isGroup(second) && isNameToken(second) && !isWord(second, ...continuations)
    ? rest.slice(1)
    : rest;
}

/** SQL that finds the function. `signature` is its arguments in parentheses. */
export function regprocedureSql(path: SqlPath, signature: string): string {
  const args = signature.slice(1, -1);
  const types = argumentsOf(args).flatMap((argument) => {
    const tokens = inputType(argument);
    if (!tokens) return [];
    if (!isWord(tokens.at(-2), "%")) return quoteText(textOf(args, tokens));
    // The form table.column%TYPE is for definitions alone.
    const [table, column] = [textOf(args, tokens.slice(0, -4)), textOf(args, tokens.slice(-3, -2))];
    return `pg_typeof((NULL::${table}).${column})`;
  });
  const list = types.length === 0 ? "''" : `concat_ws(', ', ${types.join(", ")})`;
  return `to_regprocedure(format('%s(%s)', ${quoteText(quotePath(path))}, ${list}))`;
}
