// What migrations know of each kind of object, and of each of its properties.
import type { Definitions, ObjectKind } from "../schema/kinds";
import { type Named, splitName, type TopLevel } from "../schema/names";
import { MODEL_NAMING } from "../schema/naming";
import type { Field, IndexElement, SequenceOptions } from "../schema/schema";
import { renderElement } from "../schema/sql-text";
import {
  COLUMN_TYPE,
  defaultsTo,
  EXPRESSION,
  FIELD_NAME,
  INCIDENTAL,
  listOf,
  nameOf,
  nested,
  plain,
  type Properties,
  type Property,
  setOf,
  SQL,
} from "./property";

/** A name in SQL that is the same as that part of the keyword says nothing. */
function exactName(part: "schema" | "local"): Property<string> {
  return {
    meaning: (value, { name = "" }) => (value === splitName(name)[part] ? undefined : value),
  };
}

const NAMED: Properties<Named> = { name: {}, sqlName: exactName("local"), spelling: INCIDENTAL };
const TOP_LEVEL: Properties<TopLevel> = { ...NAMED, sqlSchema: exactName("schema") };
const COMMENT = defaultsTo("");
const NOTES = { comment: COMMENT, derivedFrom: INCIDENTAL };
const FIELD_NAMES = listOf(FIELD_NAME);
const FIELD_PATH = nested<NonNullable<Field["foreignKey"]>>({
  table: nameOf("table"),
  field: FIELD_NAME,
});
const REFERENTIAL_ACTIONS = {
  onDelete: defaultsTo("no-action"),
  onUpdate: defaultsTo("no-action"),
};

const SEQUENCE_OPTIONS: Properties<SequenceOptions> = {
  ...plain("type", "start", "min", "max", "cycle"),
  increment: defaultsTo("1"),
  cache: defaultsTo("1"),
};

const ELEMENTS = listOf<IndexElement & { readonly operator?: string }>({
  ...nested({
    ...plain("order", "nulls", "opclass", "collate", "operator"),
    expression: EXPRESSION,
  }),
  meaning: (element) => [renderElement(element, MODEL_NAMING), element.operator],
});

export const PROPERTIES: { readonly [Kind in ObjectKind]: Properties<Definitions[Kind]> } = {
  schema: { ...NAMED, comment: COMMENT },
  extension: { ...NAMED, ...plain("schema") },
  server: { ...NAMED, ...plain("wrapper", "options") },
  type: {
    ...TOP_LEVEL,
    ...NOTES,
    ...plain("kind", "choices", "notNull", "checkName", "collate"),
    model: { ...nameOf("table"), meaning: INCIDENTAL.meaning },
    type: COLUMN_TYPE,
    default: EXPRESSION,
    check: EXPRESSION,
    moreChecks: setOf(nested({ ...NAMED, check: EXPRESSION })),
  },
  sequence: {
    ...TOP_LEVEL,
    ...SEQUENCE_OPTIONS,
    ownedBy: FIELD_PATH,
    comment: COMMENT,
  },
  function: {
    ...TOP_LEVEL,
    ...NOTES,
    ...plain("language", "body", "standardBody", "strict", "securityDefiner", "set"),
    args: SQL,
    returns: SQL,
    volatility: defaultsTo("volatile"),
    parallel: defaultsTo("unsafe"),
  },
  table: {
    ...TOP_LEVEL,
    ...NOTES,
    ...plain("unlogged", "with"),
    partitionBy: nested({ strategy: {}, keys: listOf(EXPRESSION) }),
    partitionOf: nested({ table: nameOf("table"), bounds: SQL }),
    inherits: listOf(nameOf("table")),
    overrides: setOf(
      nested({ name: FIELD_NAME, default: EXPRESSION, notNull: {}, comment: COMMENT }),
    ),
    foreign: {},
  },
  view: {
    ...TOP_LEVEL,
    ...NOTES,
    ...plain("materialized", "with"),
    query: SQL,
  },
  field: {
    ...NAMED,
    ...NOTES,
    ...REFERENTIAL_ACTIONS,
    ...plain("notNull", "primaryKey", "unique", "identity", "virtual", "collate", "options"),
    type: COLUMN_TYPE,
    default: EXPRESSION,
    check: EXPRESSION,
    generated: EXPRESSION,
    foreignKey: FIELD_PATH,
    sequence: nested({ ...SEQUENCE_OPTIONS, sqlName: NAMED.sqlName }),
    example: INCIDENTAL,
    leftovers: INCIDENTAL,
  },
  index: {
    ...NAMED,
    ...NOTES,
    ...plain("method", "unique", "nullsNotDistinct", "with"),
    elements: ELEMENTS,
    where: EXPRESSION,
    include: FIELD_NAMES,
    concurrently: INCIDENTAL,
  },
  constraint: {
    ...NAMED,
    ...NOTES,
    ...REFERENTIAL_ACTIONS,
    ...plain("kind", "deferrable", "nullsNotDistinct", "with", "method"),
    ...plain("matchFull", "notValid", "noInherit"),
    fields: FIELD_NAMES,
    include: FIELD_NAMES,
    references: nested({ table: nameOf("table"), fields: FIELD_NAMES }),
    onDeleteFields: FIELD_NAMES,
    check: EXPRESSION,
    elements: ELEMENTS,
    where: EXPRESSION,
  },
  trigger: {
    ...NAMED,
    ...plain("timing", "args", "forEach", "oldTable", "newTable", "constraint", "deferrable"),
    events: setOf({}),
    fields: FIELD_NAMES,
    execute: nameOf("function"),
    when: EXPRESSION,
    derivedFrom: INCIDENTAL,
  },
};

/** Whether values or a position are lost if such an object is dropped and created again. */
export const HOLDS_DATA: Readonly<Record<ObjectKind, boolean>> = {
  schema: false,
  extension: false,
  server: false,
  type: true,
  sequence: true,
  function: false,
  table: true,
  view: false,
  field: true,
  index: false,
  constraint: false,
  trigger: false,
};
