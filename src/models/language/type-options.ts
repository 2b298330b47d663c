import type { DomainType, EnumType } from "../../schema/schema";
import {
  COLLATE,
  COMMENT,
  FORMULA,
  MIGRATE,
  migrateOption,
  NULLABLE,
  SQL_NAME,
  SQL_SCHEMA,
  STRING,
  VALUE,
} from "./common-options";
import { covering, option, type Variant } from "./option";

const VALUE_CHECK = option("check", FORMULA, "[:between :value 0 100]", "A condition on `:value`.");

export const TYPE_KINDS: readonly Variant[] = [
  {
    name: "enum",
    doc: "A fixed, ordered list of values. A field uses it as `[:enum :name]`.",
    example: '[:book-state :enum {:choices ["draft" "live"]}]',
    options: covering<Omit<EnumType, "model">>()([
      option(
        "choices",
        { kind: "strings" },
        '["draft" "live"]',
        "The values, in their sort order.",
        { required: true, base: true },
      ),
      COMMENT,
      SQL_NAME,
      SQL_SCHEMA,
      migrateOption(
        option(
          "choices",
          { kind: "string-map" },
          '{"old" "new"}',
          "Values that are renamed, or merged into another.",
        ),
      ),
    ]),
  },
  {
    name: "domain",
    doc: "A type with rules of its own. A field uses it as `[:domain :name]`.",
    example: "[:percent :domain {:type :integer :check [:between :value 0 100]}]",
    options: covering<Omit<DomainType, "model">>()([
      option("type", { kind: "column-type" }, ":integer", "The type that it narrows.", {
        required: true,
      }),
      option("null", NULLABLE, "false", "`false` makes a value required.", { property: "notNull" }),
      option("default", VALUE, "0", "The value of a field that has no default of its own."),
      VALUE_CHECK,
      option(
        "check-name",
        STRING,
        '"percent_range"',
        "The check's name in SQL, where it is not `<domain>_check`.",
      ),
      option(
        "more-checks",
        { kind: "named-maps", options: [{ ...VALUE_CHECK, required: true }, SQL_NAME] },
        "[[:percent-even {:check [:= [:% :value 2] 0]}]]",
        "Further checks, each under a name of its own.",
      ),
      COLLATE,
      COMMENT,
      SQL_NAME,
      SQL_SCHEMA,
      MIGRATE,
    ]),
  },
];
