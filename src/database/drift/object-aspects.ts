// The aspects of types, sequences, functions, extensions and servers.
import { compareText, sqlNameOf } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import {
  type DomainType,
  type EnumType,
  type Extension,
  type Routine,
  type Sequence,
  type Server,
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
  type Aspect,
  COMMENT,
  type AspectContext,
  type InSchema,
  expression,
  plain,
  sameItems,
  settings,
  showParameters,
} from "./aspect";
import { TYPE, showSequence } from "./field-aspects";
import { PATH, tablePath } from "./table-aspects";

const ENUM: readonly Aspect<EnumType>[] = [
  {
    label: "list of values",
    keys: ["choices"],
    show: ({ object }) => `(${object.choices.map(quoteText).join(", ")})`,
  },
];

function checksOf({ object, naming }: InSchema<DomainType>): { name: string; sql: string }[] {
  return domainChecksOf(object)
    .map(({ sqlName, check }) => ({ name: sqlName, sql: renderExpression(check, naming) }))
    .sort((left, right) => compareText(left.name, right.name));
}

const baseSql = ({ object, naming }: InSchema<DomainType>): string =>
  renderType(object.type, naming);

const DOMAIN: readonly Aspect<DomainType>[] = [
  TYPE,
  {
    label: "nullability",
    keys: ["notNull"],
    show: ({ object }) => (object.notNull ? "NOT NULL" : "NULL"),
  },
  expression(
    "default",
    "default",
    ({ object }) => object.default,
    (actual) => ({ assignedTo: withoutSizes(baseSql(actual)) }),
  ),
  {
    label: "check",
    keys: ["check", "checkName", "moreChecks"],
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
  plain("collation", "collate", "default"),
];

/** The aspects for two types, which are only given types of their own kind. */
export function typeAspects(expected: UserType, actual: UserType): readonly Aspect<UserType>[] {
  if (expected.kind !== actual.kind) {
    return [{ ...plain("kind", "kind"), keys: Object.keys({ ...expected, ...actual }) }];
  }
  return [
    PATH,
    ...((expected.kind === "enum" ? ENUM : DOMAIN) as readonly Aspect<UserType>[]),
    COMMENT,
  ];
}

export const SEQUENCE_ASPECTS: readonly Aspect<Sequence>[] = [
  PATH,
  {
    label: "definition",
    keys: ["type", "start", "increment", "min", "max", "cache", "cycle"],
    show: ({ object }) => showSequence(object, object.type ?? "bigint"),
  },
  {
    label: "owner",
    keys: ["ownedBy"],
    show: ({ object: { ownedBy }, schema }) =>
      ownedBy &&
      `${tablePath(schema, ownedBy.table)}.${sqlNaming(schema, schema.tables.get(ownedBy.table)).column(ownedBy.field)}`,
  },
  COMMENT,
];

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

export const ROUTINE_ASPECTS: readonly Aspect<Routine>[] = [
  PATH,
  {
    label: "signature",
    keys: ["args", "returns"],
    show: ({ object: { args = "", returns } }) =>
      `(${args})${returns === undefined ? "" : ` returns ${returns}`}`,
    same: sameSignature,
  },
  { label: "language", keys: ["language"], show: ({ object }) => object.language.toLowerCase() },
  {
    label: "body",
    keys: ["body", "standardBody"],
    show: ({ object }) => object.body.replaceAll("\r\n", "\n").trim(),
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
  plain("volatility", "volatility", "volatile"),
  plain("STRICT", "strict"),
  plain("SECURITY DEFINER", "securityDefiner"),
  plain("parallel safety", "parallel", "unsafe"),
  settings("list of settings", "set", (routine) => routine.set),
  COMMENT,
];

export const EXTENSION_ASPECTS: readonly Aspect<Extension>[] = [
  {
    ...plain("schema", "schema"),
    // Models that name no schema leave the choice to the extension, or to whoever installed it.
    same: ({ object }, _, { catalog }) =>
      object.schema === undefined ||
      catalog.extensions.some(
        ({ name, schema }) => name === extensionSqlName(object) && schema === object.schema,
      ),
  },
];

export const SERVER_ASPECTS: readonly Aspect<Server>[] = [
  { label: "name", keys: ["sqlName"], show: ({ object }) => quoteName(sqlNameOf(object)) },
  plain("wrapper", "wrapper"),
  {
    label: "list of options",
    keys: ["options"],
    show: ({ object }) => showParameters(object.options),
  },
];
