// An object is compared aspect by aspect: its type, its default, its comment and so on.
import type { Expression } from "../../schema/expression";
import type { OwnPropertyOf } from "../../schema/kinds";
import { type Named, sqlNameOf } from "../../schema/names";
import type { Naming } from "../../schema/naming";
import type { Parameters, Schema, Table } from "../../schema/schema";
import { quoteName, quoteText } from "../../schema/sql-quote";
import { renderExpression } from "../../schema/sql-text";
import { sqlTokens } from "../../schema/sql-tokens";
import type { SqlParser } from "../sql/parser";
import type { DbRelation } from "../introspection/build/names";
import type { Catalog } from "../introspection/catalog/rows";
import type { ExpressionContext } from "../introspection/expressions/server-plans";
import type { Question } from "./same-meaning";

/** An object, and where it stands in the models or in the database. */
export interface InSchema<Object> {
  readonly object: Object;
  readonly schema: Schema;
  readonly table?: Table;
  readonly naming: Naming;
}

export interface AspectContext {
  readonly parser: SqlParser;
  readonly catalog: Catalog;
  /** The table or view in the database that the object is, or belongs to. */
  readonly relation?: DbRelation;
  meansTheSame(question: Question): boolean;
}

/** How one property is compared. */
export interface Aspect<Object, Value = unknown> {
  /** Such as `type`, to follow the word "its". */
  readonly label: string;
  /** How it is, for the user, or nothing where it is not set. Equal texts mean that nothing differs. */
  readonly show: (side: InSchema<Object>, value: Value) => string | undefined;
  /** Whether it is the same although the texts differ. */
  readonly same?: (
    expected: InSchema<Object>,
    actual: InSchema<Object>,
    context: AspectContext,
    values: readonly [expected: Value, actual: Value],
  ) => boolean;
}

/** Objects are paired by the first, and no database has the others. */
type NotCompared = "name" | "spelling" | "derivedFrom";

/**
 * For each property, in the order of the messages: its aspect, the property whose aspect covers it
 * too, or `null` if it is not compared here.
 */
export type Aspects<Object> = {
  readonly [Key in Exclude<OwnPropertyOf<Object>, NotCompared> & keyof Object]:
    Aspect<Object, Object[Key]> | (keyof Object & string) | null;
};

/** The matcher gives each aspect only its own value, which the compiler cannot follow. */
export type AnyAspects = Readonly<Record<string, Aspect<never, never> | string | null>>;

export type AspectsOf<Object> =
  Aspects<Object> | ((expected: Object, actual: Object) => AnyAspects);

type Variant<Object, Kind> = Object extends { readonly kind: infer Own }
  ? Kind extends Own
    ? Object
    : never
  : never;

/** For constraints and types. Different variants are one difference, which covers all properties. */
export function byVariant<Object extends { readonly kind: string }>(variants: {
  readonly [Kind in Object["kind"]]: Aspects<Variant<Object, Kind>>;
}): (expected: Object, actual: Object) => AnyAspects {
  return (expected, actual) => {
    if (expected.kind === actual.kind)
      return variants[expected.kind as Object["kind"]] as AnyAspects;
    const others = Object.keys({ ...expected, ...actual }).map((key) => [key, "kind"]);
    return { ...Object.fromEntries(others), kind: plain("kind") };
  };
}

/** `usual` is the value that is as good as none. */
export function plain(label: string, usual?: string): Aspect<unknown, string | true | undefined> {
  return {
    label,
    show: (_, value) => (value === true ? "on" : value === usual ? undefined : value),
  };
}

export const NAME: Aspect<Named> = {
  label: "name",
  show: ({ object }) => quoteName(sqlNameOf(object)),
};

export const COMMENT: Aspect<unknown, string | undefined> = {
  label: "comment",
  show: (_, comment) => (comment ? quoteText(comment) : undefined),
};

/** `inherited` gives the expression of an object that has none of its own. */
export function expression<Object>(
  label: string,
  contextOf?: (actual: InSchema<Object>, context: AspectContext) => ExpressionContext,
  inherited?: (side: InSchema<Object>) => Expression | undefined,
): Aspect<Object, Expression | undefined> {
  const show = (side: InSchema<Object>, own: Expression | undefined): string | undefined => {
    const found = own ?? inherited?.(side);
    return found && renderExpression(found, side.naming);
  };
  return {
    label,
    show,
    same: (expected, actual, context, [wanted, found]) =>
      context.meansTheSame({
        kind: "expression",
        expected: show(expected, wanted) ?? "NULL",
        actual: show(actual, found) ?? "NULL",
        ...(contextOf?.(actual, context) ?? { columns: context.relation?.columns }),
      }),
  };
}

export function showParameters(parameters: Parameters = {}): string | undefined {
  const entries = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return entries.length > 0 ? `(${entries.sort().join(", ")})` : undefined;
}

const SWITCHES: ReadonlyMap<string, string> = new Map([
  ["true", "on"],
  ["false", "off"],
]);

/** The values in a piece of SQL, whatever their quotes and case. */
export function bareValues(sql: string): string {
  return sqlTokens(sql)
    .map(({ value }) => SWITCHES.get(value.toLowerCase()) ?? value.toLowerCase())
    .join(" ");
}

/** Storage parameters or settings, which PostgreSQL reads in any case and with or without quotes. */
export function settings(label: string): Aspect<unknown, Parameters | undefined> {
  const bare = (parameters?: Parameters): string => bareValues(showParameters(parameters) ?? "");
  return {
    label,
    show: (_, parameters) => showParameters(parameters),
    same: (_expected, _actual, _context, [expected, actual]) => bare(expected) === bare(actual),
  };
}

export const STORAGE = settings("list of storage parameters");

export const FOREIGN_OPTIONS: Aspect<unknown, Parameters | undefined> = {
  label: "list of options",
  show: (_, options) => showParameters(options),
};

export function columnList(
  names: readonly string[] | undefined,
  naming: Naming,
): string | undefined {
  return names?.length ? `(${names.map(naming.column).join(", ")})` : undefined;
}

/** Whether two lists are the same, item by item. It does not stop early, so that every question is collected. */
export function sameItems<Item>(
  expected: readonly Item[],
  actual: readonly Item[],
  same: (expected: Item, actual: Item, index: number) => boolean,
): boolean {
  const answers = expected.map(
    (item, index) => index < actual.length && same(item, actual[index] as Item, index),
  );
  return expected.length === actual.length && answers.every(Boolean);
}
