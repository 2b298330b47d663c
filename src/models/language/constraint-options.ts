import type {
  CheckConstraint,
  ExcludeConstraint,
  ForeignKeyConstraint,
  KeyConstraint,
} from "../../schema/schema";
import {
  COMMENT,
  DEFERRABLE,
  FIELDS,
  FLAG,
  FORMULA,
  MIGRATE,
  ON_DELETE,
  ON_UPDATE,
  SQL_NAME,
  WITH,
} from "./common-options";
import {
  INCLUDE,
  INDEX_ELEMENT_OPTIONS,
  INDEX_METHODS,
  NULLS_NOT_DISTINCT,
  WHERE,
} from "./index-options";
import { covering, option, type Variant } from "./option";

const KEY_FIELDS = option("fields", FIELDS, "[:shop :number]", "The fields of the key, in order.", {
  required: true,
});

const NOT_VALID = option("not-valid", FLAG, "true", "Rows that are already there are not checked.");

const COMMON = [COMMENT, SQL_NAME, MIGRATE];

export const CONSTRAINT_KINDS: readonly Variant[] = [
  {
    name: "primary-key",
    doc: "The fields that identify a row.",
    example: "[:basket-pkey :primary-key {:fields [:shop :number]}]",
    options: covering<Omit<KeyConstraint, "nullsNotDistinct">>()([
      KEY_FIELDS,
      INCLUDE,
      WITH,
      DEFERRABLE,
      ...COMMON,
    ]),
  },
  {
    name: "unique",
    doc: "No two rows have the same values in these fields.",
    example: "[:basket-once :unique {:fields [:shop :number]}]",
    options: covering<KeyConstraint>()([
      KEY_FIELDS,
      INCLUDE,
      NULLS_NOT_DISTINCT,
      WITH,
      DEFERRABLE,
      ...COMMON,
    ]),
  },
  {
    name: "foreign-key",
    doc: "These fields refer to a key of a model.",
    example:
      "[:line-basket-fkey :foreign-key {:fields [:shop :basket] :references [:basket [:shop :number]]}]",
    options: covering<ForeignKeyConstraint>()([
      KEY_FIELDS,
      option(
        "references",
        { kind: "references" },
        "[:basket [:shop :number]]",
        "The model, and the fields of its primary or unique key.",
        { required: true },
      ),
      ON_DELETE,
      option(
        "on-delete-fields",
        FIELDS,
        "[:basket]",
        "The only fields that `:set-null` or `:set-default` sets on delete. It needs PostgreSQL 15.",
      ),
      ON_UPDATE,
      option("match-full", FLAG, "true", "Either all of the fields are null, or none is."),
      NOT_VALID,
      DEFERRABLE,
      ...COMMON,
    ]),
  },
  {
    name: "check",
    doc: "A condition that every row must meet.",
    example: "[:booking-order :check {:check [:< :starts :ends]}]",
    options: covering<Omit<CheckConstraint, "deferrable">>()([
      option("check", FORMULA, "[:< :starts :ends]", "The condition.", { required: true }),
      NOT_VALID,
      option("no-inherit", FLAG, "true", "Tables that inherit from this one do not get it."),
      ...COMMON,
    ]),
  },
  {
    name: "exclude",
    doc: "No two rows match on all of the elements, as when bookings must not overlap.",
    example: '[:booking-overlap :exclude {:using :gist :elements [[:room "="] [:stay "&&"]]}]',
    options: covering<ExcludeConstraint>()([
      option(
        "using",
        { kind: "word", choices: INDEX_METHODS.filter(({ can }) => can.includes("exclude")) },
        ":gist",
        "The method of its index. Without it, `:gist`.",
        { property: "method" },
      ),
      option(
        "elements",
        { kind: "exclude-elements", options: INDEX_ELEMENT_OPTIONS },
        '[[:room "="] [:stay "&&"]]',
        "Each field or expression, with the operator that compares it.",
        { required: true },
      ),
      WHERE,
      DEFERRABLE,
      ...COMMON,
    ]),
  },
];
