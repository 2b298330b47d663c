// The one table that describes the models language. Reading, printing, completion, hover, the
// diagram's forms and the reference page all start here.
import {
  isMemberKind,
  isRelationKind,
  type MemberKind,
  OBJECT_KINDS,
  type ObjectKind,
} from "../../schema/kinds";
import { CONSTRAINT_KINDS } from "./constraint-options";
import { FIELD_OPTIONS } from "./field-options";
import { INDEX_METHODS, INDEX_OPTIONS } from "./index-options";
import { MODEL_OPTIONS, TABLE_OPTIONS, VIEW_OPTIONS } from "./model-options";
import type { DeclarationKind, Option, ValueKind, Variant } from "./option";
import {
  EXTENSION_OPTIONS,
  FUNCTION_OPTIONS,
  SCHEMA_OPTIONS,
  SEQUENCE_OPTIONS,
  SERVER_OPTIONS,
} from "./top-level-options";
import { TRIGGER_OPTIONS, TRIGGER_TIMINGS } from "./trigger-options";
import { TYPE_KINDS } from "./type-options";

export { builtinTypeNamed, COLUMN_TYPES, TYPE_FORMS } from "./column-types";
export { FUNCTIONS, operatorNamed, OPERATORS } from "./operators";
export type { DeclarationKind, Option, ValueKind, Variant, Word } from "./option";
export { READY_MADE_DOMAINS } from "./ready-made-domains";
export { EXTENSIONS, NAMING_OPTIONS, TOP_LEVEL_OPTIONS } from "./top-level-options";
export { TRAITS } from "./traits";
export { CONSTRAINT_KINDS, INDEX_METHODS, MODEL_OPTIONS, TYPE_KINDS };

export interface DeclarationSyntax {
  readonly doc: string;
  readonly example: string;
  /** The second item of `[name kind options]`. Without it, the form is `[name options]`. */
  readonly second?: {
    readonly label: string;
    readonly property: string;
    readonly value: ValueKind;
  };
  /** Where the second item decides the options. */
  readonly variants?: readonly Variant[];
  readonly options: readonly Option[];
}

function withVariants(doc: string, variants: readonly Variant[]): DeclarationSyntax {
  const second = {
    label: "kind",
    property: "kind",
    value: { kind: "choice", choices: variants },
  } as const;
  return { doc, example: variants[0]?.example ?? "", second, variants, options: [] };
}

export const DECLARATIONS: Readonly<Record<DeclarationKind, DeclarationSyntax>> = {
  field: {
    doc: "A column. Its type may be left out where `:foreign-key` or `:example` gives it.",
    example: "[:title [:varchar 255] {:null false}]",
    second: { label: "type", property: "type", value: { kind: "column-type" } },
    options: FIELD_OPTIONS,
  },
  index: {
    doc: "An index. A method that is not listed is written as a string.",
    example: "[:book-title-idx :btree {:fields [:title]}]",
    second: {
      label: "method",
      property: "method",
      value: { kind: "word", choices: INDEX_METHODS },
    },
    options: INDEX_OPTIONS,
  },
  constraint: withVariants("A rule for the whole table.", CONSTRAINT_KINDS),
  trigger: {
    doc: "Runs a function when rows change.",
    example: "[:book-shout :before {:on [:insert] :execute :shout}]",
    second: {
      label: "timing",
      property: "timing",
      value: { kind: "choice", choices: TRIGGER_TIMINGS },
    },
    options: TRIGGER_OPTIONS,
  },
  type: withVariants("An enum or a domain. Any model may use it.", TYPE_KINDS),
  sequence: {
    doc: "A sequence of its own. A serial or identity field needs none.",
    example: "[:invoice-number {:start 1000}]",
    options: SEQUENCE_OPTIONS,
  },
  function: {
    doc: "A function or procedure.",
    example: '[:shout {:returns :trigger :language :plpgsql :body "begin return new; end"}]',
    options: FUNCTION_OPTIONS,
  },
  extension: {
    doc: "An extension of PostgreSQL.",
    example: ":pg-trgm",
    options: EXTENSION_OPTIONS,
  },
  schema: {
    doc: "A schema that exists even while empty. Any other comes and goes with its objects.",
    example: ":archive",
    options: SCHEMA_OPTIONS,
  },
  server: {
    doc: "Where foreign tables get their rows.",
    example: '[:archive {:wrapper :postgres-fdw :options {:dbname "archive"}}]',
    options: SERVER_OPTIONS,
  },
};

/** The options of a declaration. A constraint or type needs its `variant`: `check`, `enum`. */
export function optionsOf(
  kind: DeclarationKind | "model" | "table" | "view",
  variant?: string,
): readonly Option[] {
  if (kind === "model") return MODEL_OPTIONS;
  if (kind === "table") return TABLE_OPTIONS;
  if (kind === "view") return VIEW_OPTIONS;
  const { variants, options } = DECLARATIONS[kind];
  return variants?.find(({ name }) => name === variant)?.options ?? options;
}

function membersIn(options: readonly Option[]): readonly MemberKind[] {
  return options.flatMap(({ value }) =>
    value.kind === "declarations" && isMemberKind(value.of) ? value.of : [],
  );
}

export const MEMBERS_OF = { table: membersIn(TABLE_OPTIONS), view: membersIn(VIEW_OPTIONS) };

/** The kinds that are in a schema, so that their keyword may start with one: `:billing.invoice`. */
export const KINDS_IN_SCHEMAS: readonly ObjectKind[] = OBJECT_KINDS.filter((kind) => {
  const variants = isRelationKind(kind) ? [] : DECLARATIONS[kind].variants;
  return optionsOf(kind, variants?.[0]?.name).some(({ name }) => name === "sql-schema");
});

/** `-` and `_` are the same in the language's own keywords too. */
export function wordNamed<Found extends { readonly name: string }>(
  words: readonly Found[],
  keyword: string,
): Found | undefined {
  const name = keyword.includes("_") ? keyword.replaceAll("_", "-") : keyword;
  return words.find((word) => word.name === name);
}
