import type { Expression } from "../../schema/expression";
import type { Definitions, MemberKind } from "../../schema/kinds";
import { type Name, sqlPathOf } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import type {
  Constraint,
  ForeignKeyConstraint,
  IndexElement,
  KeyConstraint,
} from "../../schema/schema";
import { quotePath, quoteText } from "../../schema/sql-quote";
import { functionSql, renderElement, renderExpression } from "../../schema/sql-text";
import { isToken, sqlTokens } from "../../schema/sql-tokens";
import {
  type Aspect,
  type AspectContext,
  type Aspects,
  type AspectsOf,
  bareValues,
  byVariant,
  columnList,
  COMMENT,
  expression,
  type InSchema,
  plain,
  sameItems,
  STORAGE,
} from "./aspect";
import { FIELD_ASPECTS } from "./field-aspects";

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
  const parts: Record<Exclude<keyof typeof element, "expression">, string> = {
    order,
    nulls,
    opclass: isUsual ? "" : opclass,
    collate,
    operator: unqualified(operator.replace("!=", "<>")),
  };
  return Object.values(parts).join();
}

const INDEXED: Aspects<Indexed> = {
  method: plain("method"),
  elements: {
    label: "key",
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
  where: expression("condition"),
};

function fieldList(label: string): Aspect<unknown, readonly Name[] | undefined> {
  return { label, show: ({ naming }, names) => columnList(names, naming) };
}

const KEY_DETAILS = {
  include: fieldList("INCLUDE list"),
  nullsNotDistinct: plain("NULLS NOT DISTINCT"),
  with: STORAGE,
};

/** These members are paired by their names in SQL. */
const PAIRED = { sqlName: null };

const ANY_CONSTRAINT = { ...PAIRED, kind: null, deferrable: plain("deferral"), comment: COMMENT };

const KEY: Aspects<KeyConstraint> = { fields: fieldList("key"), ...KEY_DETAILS, ...ANY_CONSTRAINT };

const FOREIGN_KEY: Aspects<ForeignKeyConstraint> = {
  fields: fieldList("key"),
  references: {
    label: "target",
    show({ object: { references }, schema }) {
      const target = schema.tables.get(references.table);
      const path = quotePath(sqlPathOf(target ?? { name: references.table }));
      return `${path} ${columnList(references.fields, sqlNaming(schema, target))}`;
    },
  },
  onDelete: plain("action on delete", "no-action"),
  onDeleteFields: fieldList("list of columns to set on delete"),
  onUpdate: plain("action on update", "no-action"),
  matchFull: plain("MATCH FULL"),
  notValid: plain("NOT VALID"),
  ...ANY_CONSTRAINT,
};

export const CONSTRAINT_ASPECTS = byVariant<Constraint>({
  "primary-key": KEY,
  unique: KEY,
  "foreign-key": FOREIGN_KEY,
  check: {
    check: expression("condition"),
    notValid: plain("NOT VALID"),
    noInherit: plain("NO INHERIT"),
    ...ANY_CONSTRAINT,
  },
  exclude: { ...INDEXED, ...ANY_CONSTRAINT },
});

export const MEMBER_ASPECTS: { readonly [Kind in MemberKind]: AspectsOf<Definitions[Kind]> } = {
  field: FIELD_ASPECTS,
  index: {
    ...PAIRED,
    ...INDEXED,
    unique: plain("uniqueness"),
    ...KEY_DETAILS,
    comment: COMMENT,
    concurrently: null,
  },
  constraint: CONSTRAINT_ASPECTS,
  trigger: {
    ...PAIRED,
    timing: plain("timing"),
    events: {
      label: "list of events",
      show: ({ object }) => [...new Set(object.events)].sort().join(", "),
    },
    fields: {
      label: "list of columns",
      show: ({ naming }, names) => columnList(names?.toSorted(), naming),
    },
    execute: {
      label: "function",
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
    args: "execute",
    forEach: { label: "level", show: ({ object }) => `each ${object.forEach ?? "row"}` },
    when: expression("condition", (_, { relation }) => ({
      columns: relation?.columns,
      rows: true,
    })),
    oldTable: plain("old table"),
    newTable: plain("new table"),
    constraint: plain("CONSTRAINT"),
    deferrable: plain("deferral"),
  },
};
