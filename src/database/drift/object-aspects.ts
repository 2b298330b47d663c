import type { Definitions, TopLevelKind } from "../../schema/kinds";
import { compareText } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import {
  type DomainType,
  type EnumType,
  type Routine,
  type UserType,
  extensionSqlName,
} from "../../schema/schema";
import { quoteName, quoteText } from "../../schema/sql-quote";
import { renderExpression, renderType } from "../../schema/sql-text";
import { withoutSizes } from "../introspection/build/context";
import { domainChecksOf } from "../../schema/domains";
import { typeKey } from "../introspection/expressions/column-types";
import { signatureOf } from "../introspection/expressions/signature";
import { namesIn, parseType } from "../introspection/expressions/syntax";
import {
  type AspectsOf,
  byVariant,
  FOREIGN_OPTIONS,
  NAME,
  type Aspects,
  COMMENT,
  type AspectContext,
  type InSchema,
  expression,
  plain,
  sameItems,
  settings,
} from "./aspect";
import { TYPE, showSequence } from "./field-aspects";
import { PATH, TABLE_ASPECTS, tablePath, VIEW_ASPECTS } from "./table-aspects";

/** The model that declares a type is no part of the database. */
const ANY_TYPE = { ...PATH, kind: null, model: null };

const ENUM: Aspects<EnumType> = {
  ...ANY_TYPE,
  choices: {
    label: "list of values",
    show: ({ object }) => `(${object.choices.map(quoteText).join(", ")})`,
  },
  comment: COMMENT,
};

function checksOf({ object, naming }: InSchema<DomainType>): { name: string; sql: string }[] {
  return domainChecksOf(object)
    .map(({ sqlName, check }) => ({ name: sqlName, sql: renderExpression(check, naming) }))
    .sort((left, right) => compareText(left.name, right.name));
}

const baseSql = ({ object, naming }: InSchema<DomainType>): string =>
  renderType(object.type, naming);

const DOMAIN: Aspects<DomainType> = {
  ...ANY_TYPE,
  type: TYPE,
  notNull: {
    label: "nullability",
    show: ({ object }) => (object.notNull ? "NOT NULL" : "NULL"),
  },
  default: expression("default", (actual) => ({ assignedTo: withoutSizes(baseSql(actual)) })),
  check: {
    label: "check",
    show: (side) =>
      checksOf(side)
        .map(({ name, sql }) => `${quoteName(name)} (${sql})`)
        .join(", ") || undefined,
    same: (expected, actual, context) =>
      sameItems(
        checksOf(expected),
        checksOf(actual),
        (left, right) =>
          left.name === right.name &&
          context.meansTheSame({
            kind: "expression",
            expected: left.sql,
            actual: right.sql,
            columns: new Map([["value", { typeSql: baseSql(actual) }]]),
          }),
      ),
  },
  checkName: "check",
  moreChecks: "check",
  collate: plain("collation", "default"),
  comment: COMMENT,
};

function sameSignature(
  { object: expected }: InSchema<Routine>,
  { object: actual }: InSchema<Routine>,
  context: AspectContext,
): boolean {
  const { parser, catalog } = context;
  const columnType = (path: readonly string[]): string | undefined => {
    const table = catalog.relations.find(({ name }) => name === path.at(-2));
    const column = catalog.columns.find(
      ({ relation, name }) => relation === table?.oid && name === path.at(-1),
    );
    return column && typeKey(parseType(parser, column.typeSql));
  };
  const [left, right] = [expected, actual].map((routine) =>
    signatureOf(parser, routine, columnType),
  );
  if (!left || left.shape !== right?.shape) return false;
  return sameItems(left.defaults, right.defaults, (one, other) => {
    if (!one || !other) return one === other;
    const assignedTo =
      namesIn(other.type.names).map(quoteName).join(".") + (other.type.arrayBounds ? "[]" : "");
    return context.meansTheSame({
      kind: "expression",
      expected: one.sql,
      actual: other.sql,
      assignedTo,
    });
  });
}

export const TOP_LEVEL_ASPECTS: { readonly [Kind in TopLevelKind]: AspectsOf<Definitions[Kind]> } =
  {
    schema: { sqlName: NAME, comment: COMMENT },
    extension: {
      sqlName: null,
      schema: {
        ...plain("schema"),
        // Models that name no schema leave the choice to the extension, or to whoever installed it.
        same: ({ object }, _, { catalog }) =>
          object.schema === undefined ||
          catalog.extensions.some(
            ({ name, schema }) => name === extensionSqlName(object) && schema === object.schema,
          ),
      },
    },
    server: { sqlName: NAME, wrapper: plain("wrapper"), options: FOREIGN_OPTIONS },
    type: byVariant<UserType>({ enum: ENUM, domain: DOMAIN }),
    sequence: {
      ...PATH,
      type: {
        label: "definition",
        show: ({ object }) => showSequence(object, object.type),
      },
      start: "type",
      increment: "type",
      min: "type",
      max: "type",
      cache: "type",
      cycle: "type",
      ownedBy: {
        label: "owner",
        show: ({ object: { ownedBy }, schema }) =>
          ownedBy &&
          `${tablePath(schema, ownedBy.table)}.${sqlNaming(schema, schema.tables.get(ownedBy.table)).column(ownedBy.field)}`,
      },
      comment: COMMENT,
    },
    function: {
      ...PATH,
      args: {
        label: "signature",
        show: ({ object: { args = "", returns } }) =>
          `(${args})${returns === undefined ? "" : ` returns ${returns}`}`,
        same: sameSignature,
      },
      returns: "args",
      language: { label: "language", show: ({ object }) => object.language.toLowerCase() },
      body: {
        label: "body",
        // The same text means something else in quotes, after AS.
        show: ({ object: { body, standardBody } }) =>
          (standardBody ? "" : "AS ") + body.replaceAll("\r\n", "\n").trim(),
        // PostgreSQL keeps a quoted body as it is, but writes a standard one back in its own way.
        same: ({ object: expected }, { object: actual }, context) =>
          expected.standardBody === true &&
          actual.standardBody === true &&
          context.meansTheSame({
            kind: "statement",
            expected: `CREATE FUNCTION f() ${expected.body}`,
            actual: `CREATE FUNCTION f() ${actual.body}`,
          }),
      },
      standardBody: "body",
      volatility: plain("volatility", "volatile"),
      strict: plain("STRICT"),
      securityDefiner: plain("SECURITY DEFINER"),
      parallel: plain("parallel safety", "unsafe"),
      set: settings("list of settings"),
      comment: COMMENT,
    },
    table: TABLE_ASPECTS,
    view: VIEW_ASPECTS,
  };
