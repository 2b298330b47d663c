// An object is compared aspect by aspect: its type, its default, its comment and so on.
import type { Expression } from "../../schema/expression";
import type { Naming } from "../../schema/naming";
import type { Parameters, Schema, Table } from "../../schema/schema";
import { quoteText } from "../../schema/sql-quote";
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

export interface Aspect<Object> {
  /** Such as `type`, to follow the word "its". */
  readonly label: string;
  /** The properties that hold it. */
  readonly keys: readonly string[];
  /** How it is, for the user, or nothing where it is not set. Equal texts mean that nothing differs. */
  readonly show: (side: InSchema<Object>) => string | undefined;
  /** Whether it is the same although the texts differ. */
  readonly same?: (
    expected: InSchema<Object>,
    actual: InSchema<Object>,
    context: AspectContext,
  ) => boolean;
}

/** An aspect that is one property. `usual` is the value that is as good as none. */
export function plain<Object>(
  label: string,
  key: keyof Object & string,
  usual?: string,
): Aspect<Object> {
  return {
    label,
    keys: [key],
    show({ object }) {
      const value = object[key];
      if (value === undefined || value === usual) return undefined;
      return value === true ? "on" : String(value);
    },
  };
}

export const COMMENT: Aspect<{ readonly comment?: string }> = {
  label: "comment",
  keys: ["comment"],
  show: ({ object: { comment } }) => (comment ? quoteText(comment) : undefined),
};

export function expression<Object>(
  label: string,
  key: string,
  pick: (side: InSchema<Object>) => Expression | undefined,
  placeOf: (actual: InSchema<Object>, context: AspectContext) => ExpressionContext = (
    _,
    { relation },
  ) => ({
    columns: relation?.columns,
  }),
): Aspect<Object> {
  const show = (side: InSchema<Object>): string | undefined => {
    const found = pick(side);
    return found && renderExpression(found, side.naming);
  };
  return {
    label,
    keys: [key],
    show,
    same: (expected, actual, context) =>
      context.meansTheSame({
        kind: "expression",
        expected: show(expected) ?? "NULL",
        actual: show(actual) ?? "NULL",
        ...placeOf(actual, context),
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
export function settings<Object>(
  label: string,
  key: string,
  pick: (object: Object) => Parameters | undefined,
): Aspect<Object> {
  const show = ({ object }: InSchema<Object>): string | undefined => showParameters(pick(object));
  return {
    label,
    keys: [key],
    show,
    same: (expected, actual) => bareValues(show(expected) ?? "") === bareValues(show(actual) ?? ""),
  };
}

export const STORAGE = settings<{ readonly with?: Parameters }>(
  "list of storage parameters",
  "with",
  (object) => object.with,
);

export function columnList(
  names: readonly string[] | undefined,
  naming: Naming,
): string | undefined {
  return names?.length ? `(${names.map(naming.column).join(", ")})` : undefined;
}

/** Whether two lists are the same, item by item. Every pair is looked at, so that all get asked. */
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
