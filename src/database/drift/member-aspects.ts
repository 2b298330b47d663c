// The aspects of indexes, constraints and triggers.
import type { Expression } from "../../schema/expression";
import { sqlPathOf } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import type {
  CheckConstraint,
  Constraint,
  ExcludeConstraint,
  ForeignKeyConstraint,
  Index,
  IndexElement,
  KeyConstraint,
  Trigger,
} from "../../schema/schema";
import { quotePath, quoteText } from "../../schema/sql-quote";
import { functionSql, renderElement, renderExpression } from "../../schema/sql-text";
import { isToken, sqlTokens } from "../../schema/sql-tokens";
import {
  type Aspect,
  COMMENT,
  type AspectContext,
  STORAGE,
  type InSchema,
  bareValues,
  columnList,
  expression,
  plain,
  sameItems,
} from "./aspect";

interface Indexed {
  readonly method: string;
  readonly elements: readonly (IndexElement & { readonly operator?: string })[];
  readonly where?: Expression;
}

/** Without the schema before a name, which PostgreSQL leaves out wherever it can. */
function unqualified(sql: string): string {
  const dot = sqlTokens(sql)
    .slice(0, 4)
    .find((token) => isToken(token, "."));
  return bareValues(sql.slice(dot?.end ?? 0)).replace(/ \)$/, "");
}

/** How an element sorts and matches, leaving out all that PostgreSQL would assume. */
function treatment(
  element: Indexed["elements"][number],
  { object, naming }: InSchema<Indexed>,
  context: AspectContext,
): string {
  const {
    expression,
    order = "asc",
    nulls = order === "asc" ? "last" : "first",
    operator = "",
  } = element;
  const opclass = unqualified(element.opclass ?? "");
  const isUsual = context.catalog.defaultOpclasses.some(
    ({ method, name }) => method === object.method && name === opclass,
  );
  const [column] = sqlTokens(expression.kind === "column" ? naming.column(expression.name) : "");
  const collate =
    element.collate ?? context.relation?.columns.get(column?.value ?? "")?.collation ?? "default";
  return [
    order,
    nulls,
    isUsual ? "" : opclass,
    collate,
    unqualified(operator.replace("!=", "<>")),
  ].join();
}

const INDEXED: readonly Aspect<Indexed>[] = [
  plain("method", "method"),
  {
    label: "key",
    keys: ["elements"],
    show({ object, naming }) {
      const parts = object.elements.map(
        (one) => renderElement(one, naming) + (one.operator ? ` WITH ${one.operator}` : ""),
      );
      return `(${parts.join(", ")})`;
    },
    same: (expected, actual, context) =>
      sameItems(
        expected.object.elements,
        actual.object.elements,
        (left, right) =>
          treatment(left, expected, context) === treatment(right, actual, context) &&
          context.meansTheSame({
            kind: "expression",
            expected: renderExpression(left.expression, expected.naming),
            actual: renderExpression(right.expression, actual.naming),
            columns: context.relation?.columns,
          }),
      ),
  },
  expression("condition", "where", ({ object }) => object.where),
];

function fieldList<Object>(
  label: string,
  key: string,
  pick: (object: Object) => readonly string[] | undefined,
): Aspect<Object> {
  return { label, keys: [key], show: ({ object, naming }) => columnList(pick(object), naming) };
}

const KEY_DETAILS: readonly Aspect<Index | KeyConstraint>[] = [
  fieldList("INCLUDE list", "include", ({ include }) => include),
  plain("NULLS NOT DISTINCT", "nullsNotDistinct"),
  STORAGE,
];

export const INDEX_ASPECTS: readonly Aspect<Index>[] = [
  ...INDEXED,
  plain("uniqueness", "unique"),
  ...KEY_DETAILS,
  COMMENT,
];

const KEY: readonly Aspect<KeyConstraint>[] = [
  fieldList("key", "fields", ({ fields }) => fields),
  ...KEY_DETAILS,
];

const FOREIGN_KEY: readonly Aspect<ForeignKeyConstraint>[] = [
  fieldList("key", "fields", ({ fields }) => fields),
  {
    label: "target",
    keys: ["references"],
    show({ object: { references }, schema }) {
      const target = schema.tables.get(references.table);
      const path = quotePath(sqlPathOf(target ?? { name: references.table }));
      return `${path} ${columnList(references.fields, sqlNaming(schema, target))}`;
    },
  },
  plain("action on delete", "onDelete", "no-action"),
  fieldList(
    "list of columns to set on delete",
    "onDeleteFields",
    ({ onDeleteFields }) => onDeleteFields,
  ),
  plain("action on update", "onUpdate", "no-action"),
  plain("MATCH FULL", "matchFull"),
  plain("NOT VALID", "notValid"),
];

const CHECK: readonly Aspect<CheckConstraint>[] = [
  expression("condition", "check", ({ object }) => object.check),
  plain("NOT VALID", "notValid"),
  plain("NO INHERIT", "noInherit"),
];

const EXCLUDE: readonly Aspect<ExcludeConstraint>[] = INDEXED;

const BY_KIND = {
  "primary-key": KEY,
  unique: KEY,
  "foreign-key": FOREIGN_KEY,
  check: CHECK,
  exclude: EXCLUDE,
};

/** The aspects for two constraints, which are only given constraints of their own kind. */
export function constraintAspects(
  expected: Constraint,
  actual: Constraint,
): readonly Aspect<Constraint>[] {
  if (expected.kind !== actual.kind) {
    return [{ ...plain("kind", "kind"), keys: Object.keys({ ...expected, ...actual }) }];
  }
  return [
    ...(BY_KIND[expected.kind] as readonly Aspect<Constraint>[]),
    plain("deferral", "deferrable"),
    COMMENT,
  ];
}

export const TRIGGER_ASPECTS: readonly Aspect<Trigger>[] = [
  plain("timing", "timing"),
  {
    label: "list of events",
    keys: ["events"],
    show: ({ object }) => [...new Set(object.events)].sort().join(", "),
  },
  fieldList("list of columns", "fields", ({ fields }) => fields?.toSorted()),
  {
    label: "function",
    keys: ["execute", "args"],
    show: ({ object: { execute, args = [] }, naming }) =>
      `${functionSql(execute, naming)}(${args.map(quoteText).join(", ")})`,
    same({ object: expected, schema }, { object: actual }) {
      // A function outside the models may be found without its schema.
      const isFound =
        !schema.functions.has(expected.execute) &&
        actual.execute.split(".").at(-1) === expected.execute.split(".").at(-1);
      return isFound && sameItems(expected.args ?? [], actual.args ?? [], Object.is);
    },
  },
  { label: "level", keys: ["forEach"], show: ({ object }) => `each ${object.forEach ?? "row"}` },
  expression(
    "condition",
    "when",
    ({ object }) => object.when,
    (_, { relation }) => ({ columns: relation?.columns, rows: true }),
  ),
  plain("old table", "oldTable"),
  plain("new table", "newTable"),
  plain("CONSTRAINT", "constraint"),
  plain("deferral", "deferrable"),
];
