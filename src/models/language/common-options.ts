// Values and options that several kinds of declaration share.
import { choice, type Option, option, type ValueKind } from "./option";

export const FLAG: ValueKind = { kind: "flag" };
export const STRING: ValueKind = { kind: "string" };
export const SQL: ValueKind = { kind: "string", sql: true };
export const INTEGER: ValueKind = { kind: "integer" };
export const FIELDS: ValueKind = { kind: "fields" };
export const PARAMETERS: ValueKind = { kind: "parameters" };
export const NULLABLE: ValueKind = { kind: "flag", inverted: true };
export const VALUE: ValueKind = { kind: "expression", strings: "text" };
export const FORMULA: ValueKind = { kind: "expression", strings: "refused" };

export const SQL_NAME = option(
  "sql-name",
  STRING,
  '"Exact Name"',
  "The exact name in SQL. The keyword stays the identity, so changing this is a rename.",
);

export const SQL_SCHEMA = option(
  "sql-schema",
  STRING,
  '"Billing"',
  "The exact name in SQL of its schema, where the part before the dot cannot spell it.",
);

export const COMMENT = option("comment", STRING, '"A note"', "A comment, stored in the database.");

export const COLLATE = option(
  "collate",
  STRING,
  '"C"',
  "The collation that sorts and compares it.",
);

export const WITH = option(
  "with",
  PARAMETERS,
  "{:fillfactor 70}",
  "PostgreSQL's parameters for it, as in `WITH (…)`.",
);

export const DEFERRABLE = option(
  "deferrable",
  choice({
    immediate: "Checked after each statement, unless the transaction defers it.",
    deferred: "Checked when the transaction commits.",
  }),
  ":deferred",
  "Lets the check wait until the transaction commits.",
);

const REFERENTIAL_ACTION = choice({
  cascade: "Do the same to the rows that refer to it.",
  "set-null": "Set the referring fields to null.",
  "set-default": "Set the referring fields to their defaults.",
  restrict: "Refuse at once.",
  "no-action": "Refuse when the constraint is checked. This is PostgreSQL's default.",
});

export const ON_DELETE = option(
  "on-delete",
  REFERENTIAL_ACTION,
  ":cascade",
  "What happens when the row that is referred to is deleted.",
  { base: true },
);

export const ON_UPDATE = option(
  "on-update",
  REFERENTIAL_ACTION,
  ":cascade",
  "What happens when the key that is referred to changes.",
  { base: true },
);

export const SEQUENCE_PARAMETERS = [
  option(
    "type",
    choice({ smallint: "2 bytes.", integer: "4 bytes.", bigint: "8 bytes." }),
    ":integer",
    "The type of its numbers. Without it, that of its field, or else `:bigint`.",
  ),
  option("start", INTEGER, "1000", "The first number."),
  option("increment", INTEGER, "10", "The step from one number to the next."),
  option("min", INTEGER, "1", "The lowest number."),
  option("max", INTEGER, "999999", "The highest number."),
  option("cache", INTEGER, "20", "How many numbers a connection reserves at once."),
  option("cycle", FLAG, "true", "Start over at the limit, instead of failing."),
];

const RENAMED_FROM = option(
  "renamed-from",
  { kind: "former-name" },
  ":old-name",
  "It is the same object under a new name, and keeps its data. Swaps work.",
);

/** `:migrate`, with `:renamed-from` and any hints that only some declarations take. */
export function migrateOption(...hints: Option[]): Option<"migrate"> {
  return option(
    "migrate",
    { kind: "map", options: [RENAMED_FROM, ...hints] },
    "{:renamed-from :old-name}",
    "How the next migration gets here. Generating it moves these hints into the migration.",
    { modelsOnly: true },
  );
}

export const MIGRATE = migrateOption();
