import type { FieldOverride, Table, View } from "../../schema/schema";
import {
  COMMENT,
  FLAG,
  MIGRATE,
  NULLABLE,
  PARAMETERS,
  SQL,
  SQL_NAME,
  SQL_SCHEMA,
  WITH,
} from "./common-options";
import { covering, type DeclarationKind, type Option, option, words } from "./option";

function members<Name extends string>(
  name: Name,
  of: DeclarationKind,
  example: string,
  doc: string,
): Option<Name> {
  return option(name, { kind: "declarations", of }, example, doc, {
    modelsOnly: true,
    property: name,
  });
}

const FIELD_LIST = members(
  "fields",
  "field",
  "[[:id :serial {:primary-key true}]]",
  "The columns, each `[name type options]`.",
);
const INDEX_LIST = members(
  "indexes",
  "index",
  "[[:book-title-idx :btree {:fields [:title]}]]",
  "The indexes, each `[name method options]`.",
);
const TRIGGER_LIST = members(
  "triggers",
  "trigger",
  "[[:book-shout :before {:on [:insert] :execute :shout}]]",
  "The triggers, each `[name timing options]`.",
);
const TYPE_LIST = members(
  "types",
  "type",
  '[[:book-state :enum {:choices ["draft" "live"]}]]',
  "Enums and domains, each `[name kind options]`. Any model may use them.",
);

const STRATEGIES = words({
  range: "Each partition holds a range of values.",
  list: "Each partition holds a list of values.",
  hash: "Rows are spread evenly by a hash.",
});

const FOREIGN_OPTIONS: readonly Option[] = [
  option("server", { kind: "name", of: "server" }, ":archive", "A server under `:db/servers`.", {
    required: true,
  }),
  option("options", PARAMETERS, '{:table-name "orders"}', "The table's options for the wrapper."),
];

const OVERRIDE_OPTIONS = covering<FieldOverride>()([
  option("null", NULLABLE, "false", "`false` makes a value required here.", {
    property: "notNull",
  }),
  option(
    "default",
    { kind: "expression", strings: "text", keepsNil: true },
    "0",
    "Its own default, or `nil` for none.",
  ),
  COMMENT,
]);

export const TABLE_OPTIONS = covering<Table>()([
  COMMENT,
  SQL_NAME,
  SQL_SCHEMA,
  option(
    "extends",
    { kind: "name", of: "model" },
    ":advert",
    "Single-table inheritance: the fields join that model's table, which gets an indexed `type`.",
    { modelsOnly: true },
  ),
  option(
    "partition-of",
    { kind: "name", of: "model" },
    ":visit",
    "Makes it a partition of that model, whose fields it has.",
  ),
  option(
    "bounds",
    { kind: "bounds" },
    `"from ('2025-01-01') to ('2026-01-01')"`,
    "Which rows a partition holds: the SQL after `FOR VALUES`, or `:default` for all others.",
  ),
  option(
    "inherits",
    { kind: "names", of: "model" },
    "[:payment]",
    "PostgreSQL's inheritance: it has these models' fields, and its rows show in them.",
  ),
  option(
    "foreign",
    { kind: "map", options: FOREIGN_OPTIONS },
    '{:server :archive :options {:table-name "orders"}}',
    "Makes it a foreign table, whose rows live elsewhere.",
  ),
  { ...FIELD_LIST, base: true },
  option(
    "overrides",
    { kind: "named-maps", options: OVERRIDE_OPTIONS, ofFields: true },
    "[[:amount {:default 0}]]",
    "Where a partition or child differs on a field that it inherits.",
  ),
  option(
    "traits",
    { kind: "traits" },
    "[:timestamps]",
    "Patterns that add fields, indexes, triggers or tables.",
    { modelsOnly: true },
  ),
  members(
    "constraints",
    "constraint",
    "[[:book-once :unique {:fields [:author-id :title]}]]",
    "Keys and checks of the whole table, each `[name kind options]`.",
  ),
  { ...INDEX_LIST, base: true },
  TRIGGER_LIST,
  { ...TYPE_LIST, base: true },
  option(
    "partition-by",
    { kind: "partition-by", choices: STRATEGIES },
    "[:range :day]",
    "Splits the rows among partitions: a strategy, then fields or expressions.",
  ),
  option("unlogged", FLAG, "true", "Faster to write, but emptied by a crash and not replicated."),
  WITH,
  MIGRATE,
]);

export const VIEW_OPTIONS = covering<View>()([
  COMMENT,
  SQL_NAME,
  SQL_SCHEMA,
  option(
    "view",
    SQL,
    '"select title from book"',
    "Makes the model a view of this query, which uses the names in SQL.",
    { required: true, property: "query" },
  ),
  option("materialized", FLAG, "true", "Stores the view's rows until it is refreshed."),
  { ...WITH, example: "{:security-invoker true}" },
  INDEX_LIST,
  TRIGGER_LIST,
  MIGRATE,
]);

/** All that a model's map may hold. With `:view` in it, only `VIEW_OPTIONS` apply. */
export const MODEL_OPTIONS: readonly Option[] = [
  ...TABLE_OPTIONS,
  ...VIEW_OPTIONS.filter(({ name }) => !TABLE_OPTIONS.some((other) => other.name === name)).map(
    ({ required, ...optional }) => optional,
  ),
];
