import type { Field } from "../../schema/schema";
import {
  COLLATE,
  COMMENT,
  SEQUENCE_PARAMETERS,
  FLAG,
  FORMULA,
  migrateOption,
  NULLABLE,
  ON_DELETE,
  ON_UPDATE,
  PARAMETERS,
  SQL_NAME,
  STRING,
  VALUE,
} from "./common-options";
import { choice, covering, option } from "./option";

const FIELD_MIGRATE = migrateOption(
  option("backfill", VALUE, "0", "The value for rows that have none."),
  option("using", FORMULA, "[:* :cents 100]", "How values convert. Columns go by their new names."),
  option("using-back", FORMULA, "[:/ :cents 100.0]", "How values convert when it is reverted."),
  option(
    "time-zone",
    STRING,
    '"Europe/Berlin"',
    "The zone of local times, also when it is reverted. Without it, UTC.",
  ),
  option("recreate", FLAG, "true", "Drop the column, with its values, and add it anew."),
);

export const FIELD_OPTIONS = covering<Omit<Field, "type" | "leftovers">>()([
  option(
    "primary-key",
    FLAG,
    "true",
    "It identifies the row. On several fields, they form one key.",
    { base: true },
  ),
  option(
    "identity",
    choice({
      always: "The database always picks the number.",
      "by-default": "The database picks the number, unless the insert gives one.",
    }),
    ":always",
    "Numbers the rows from a sequence. The type must be `:smallint`, `:integer` or `:bigint`.",
  ),
  option(
    "foreign-key",
    { kind: "foreign-key" },
    ":author/id",
    "The primary key or unique field that it refers to.",
    { base: true },
  ),
  ON_DELETE,
  ON_UPDATE,
  option("array", { kind: "array" }, '"[]"', "Makes it an array of its type.", { base: true }),
  option("null", NULLABLE, "false", "`false` makes a value required.", {
    base: true,
    property: "notNull",
  }),
  option("unique", FLAG, "true", "No two rows have the same value.", { base: true }),
  option(
    "default",
    VALUE,
    "[:now]",
    "The value when an insert gives none: a literal or an expression.",
    { base: true },
  ),
  option("check", FORMULA, "[:> :price 0]", "A condition that every row must meet.", {
    base: true,
  }),
  option("index", FLAG, "true", "Adds a B-tree index, named `<table>_<column>_idx`.", {
    modelsOnly: true,
  }),
  option(
    "generated",
    { kind: "expression", strings: "sql" },
    "[:* :width :height]",
    "Computes and stores the value from other fields: an expression, or a string of SQL.",
  ),
  option(
    "virtual",
    FLAG,
    "true",
    "The generated value is computed on reading, not stored. It needs PostgreSQL 18.",
  ),
  COLLATE,
  option(
    "sequence",
    { kind: "map", options: [...SEQUENCE_PARAMETERS, SQL_NAME] },
    "{:start 1000}",
    "How the sequence of a serial or identity field counts.",
  ),
  option(
    "options",
    PARAMETERS,
    '{:column-name "remote"}',
    "In a foreign table, its options for the wrapper.",
  ),
  { ...COMMENT, base: true },
  option(
    "example",
    { kind: "any" },
    '"Ada"',
    "A typical value, for sample rows. It gives the type where that is left out.",
    { modelsOnly: true },
  ),
  SQL_NAME,
  FIELD_MIGRATE,
]);
