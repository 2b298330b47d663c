import type { ColumnType } from "./column-type";
import type { Name } from "./names";

/**
 * A HoneySQL expression. The name of a call is an operator as written (`<=`, `->>`) or a `Name`
 * (`not_in`, `is_not`, `lower`, `array`). SQL's bare words, such as `current_date`, are calls
 * without arguments. `[:inline x]` reads as `x`.
 */
export type Expression =
  | { readonly kind: "column"; readonly name: Name; readonly row?: "new" | "old" }
  | { readonly kind: "string"; readonly value: string }
  /** As written, with any `M` or `N` suffix. */
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "null" }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] }
  /** The values of `:in` and `:not-in`, and the one argument of `:array`. */
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "cast"; readonly value: Expression; readonly type: ColumnType }
  | {
      readonly kind: "case";
      readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
      readonly otherwise?: Expression;
    }
  | { readonly kind: "raw"; readonly sql: string };

/** Functions that SQL writes without parentheses. As keywords they are never columns. */
export const BARE_FUNCTIONS: ReadonlySet<string> = new Set([
  "current_catalog",
  "current_date",
  "current_role",
  "current_schema",
  "current_time",
  "current_timestamp",
  "current_user",
  "localtime",
  "localtimestamp",
  "session_user",
]);

/** Rebuilds an expression, passing each part through `change`, innermost first. */
export function mapExpression(
  expression: Expression,
  change: (part: Expression) => Expression,
): Expression {
  const inner = (part: Expression): Expression => mapExpression(part, change);
  switch (expression.kind) {
    case "call":
      return change({ ...expression, args: expression.args.map(inner) });
    case "list":
      return change({ ...expression, items: expression.items.map(inner) });
    case "cast":
      return change({ ...expression, value: inner(expression.value) });
    case "case":
      return change({
        kind: "case",
        branches: expression.branches.map(({ when, then }) => ({
          when: inner(when),
          then: inner(then),
        })),
        ...(expression.otherwise && { otherwise: inner(expression.otherwise) }),
      });
    default:
      return change(expression);
  }
}

/** The expression and everything inside it. */
export function partsOf(expression: Expression): Expression[] {
  const parts: Expression[] = [];
  mapExpression(expression, (part) => {
    parts.push(part);
    return part;
  });
  return parts;
}

export type Call = Extract<Expression, { kind: "call" }>;

export function call(name: string, ...args: Expression[]): Call {
  return { kind: "call", name, args };
}

/** The columns that it names outside raw SQL. */
export function columnNamesIn(expression: Expression | undefined): Name[] {
  const parts = expression ? partsOf(expression) : [];
  return parts.flatMap((part) => (part.kind === "column" ? part.name : []));
}
