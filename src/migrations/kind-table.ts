// What migrations know of each kind of object, and of each of its properties.
import type { Definitions, ObjectKind } from "../schema/kinds";
import { type Named, splitName, type TopLevel } from "../schema/names";
import { MODEL_NAMING } from "../schema/naming";
import type {
  Constraint,
  Field,
  Index,
  Routine,
  Sequence,
  SequenceOptions,
  Table,
  Trigger,
  UserType,
  View,
} from "../schema/schema";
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

const ELEMENTS = listOf<Index["elements"][number] & { readonly operator?: string }>({
  ...nested({
    ...plain("order", "nulls", "opclass", "collate", "operator"),
    expression: EXPRESSION,
  }),
  meaning: (element) => [renderElement(element, MODEL_NAMING), element.operator],
});

const FIELD: Properties<Field> = {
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
};

const INDEX: Properties<Index> = {
  ...NAMED,
  ...NOTES,
  ...plain("method", "unique", "nullsNotDistinct", "with"),
  elements: ELEMENTS,
  where: EXPRESSION,
  include: FIELD_NAMES,
  concurrently: INCIDENTAL,
};

const CONSTRAINT: Properties<Constraint> = {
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
};

const TRIGGER: Properties<Trigger> = {
  ...NAMED,
  ...plain("timing", "args", "forEach", "oldTable", "newTable", "constraint", "deferrable"),
  events: setOf({}),
  fields: FIELD_NAMES,
  execute: nameOf("function"),
  when: EXPRESSION,
  derivedFrom: INCIDENTAL,
};

const TABLE: Properties<Table> = {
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
};

const VIEW: Properties<View> = {
  ...TOP_LEVEL,
  ...NOTES,
  ...plain("materialized", "with"),
  query: SQL,
};

const TYPE: Properties<UserType> = {
  ...TOP_LEVEL,
  ...NOTES,
  ...plain("kind", "choices", "notNull", "checkName", "collate"),
  model: { ...nameOf("table"), meaning: INCIDENTAL.meaning },
  type: COLUMN_TYPE,
  default: EXPRESSION,
  check: EXPRESSION,
  moreChecks: setOf(nested({ ...NAMED, check: EXPRESSION })),
};

const SEQUENCE: Properties<Sequence> = {
  ...TOP_LEVEL,
  ...SEQUENCE_OPTIONS,
  ownedBy: FIELD_PATH,
  comment: COMMENT,
};

const ROUTINE: Properties<Routine> = {
  ...TOP_LEVEL,
  ...NOTES,
  ...plain("language", "body", "standardBody", "strict", "securityDefiner", "set"),
  args: SQL,
  returns: SQL,
  volatility: defaultsTo("volatile"),
  parallel: defaultsTo("unsafe"),
};

interface KindEntry<Definition> {
  readonly properties: Properties<Definition>;
  /** Values or a position are lost if it is dropped and created again. */
  readonly holdsData: boolean;
}

export const KIND_TABLE: { readonly [Kind in ObjectKind]: KindEntry<Definitions[Kind]> } = {
  schema: { properties: { ...NAMED, comment: COMMENT }, holdsData: false },
  extension: { properties: { ...NAMED, ...plain("schema") }, holdsData: false },
  server: { properties: { ...NAMED, ...plain("wrapper", "options") }, holdsData: false },
  type: { properties: TYPE, holdsData: true },
  sequence: { properties: SEQUENCE, holdsData: true },
  function: { properties: ROUTINE, holdsData: false },
  table: { properties: TABLE, holdsData: true },
  view: { properties: VIEW, holdsData: false },
  field: { properties: FIELD, holdsData: true },
  index: { properties: INDEX, holdsData: false },
  constraint: { properties: CONSTRAINT, holdsData: false },
  trigger: { properties: TRIGGER, holdsData: false },
};
