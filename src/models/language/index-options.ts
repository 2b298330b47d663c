import type { Index, IndexElement } from "../../schema/schema";
import { COLLATE, COMMENT, FIELDS, FLAG, FORMULA, MIGRATE, SQL_NAME, WITH } from "./common-options";
import { choice, covering, option, type Word, words } from "./option";

export interface IndexMethod extends Word {
  /** The extension that brings it. The others are built in, and are part of the base. */
  readonly extension?: string;
  /** What the method supports beyond indexing one value. */
  readonly can: readonly ("unique" | "order" | "several" | "include" | "exclude")[];
}

export const INDEX_METHODS: readonly IndexMethod[] = [
  {
    name: "btree",
    doc: "For equality, ranges and sorting. The usual choice.",
    can: ["unique", "order", "several", "include", "exclude"],
  },
  { name: "hash", doc: "For equality on one value.", can: ["exclude"] },
  { name: "gin", doc: "For values with parts: arrays, `jsonb`, text search.", can: ["several"] },
  {
    name: "gist",
    doc: "For overlap and distance: ranges, geometry.",
    can: ["several", "include", "exclude"],
  },
  {
    name: "spgist",
    doc: "For values that split into regions: points, prefixes.",
    can: ["include", "exclude"],
  },
  { name: "brin", doc: "A tiny index for values that grow with the table.", can: ["several"] },
  {
    name: "bloom",
    doc: "For equality on any of many fields.",
    extension: "bloom",
    can: ["several"],
  },
  { name: "hnsw", doc: "For the nearest vectors, by a graph.", extension: "vector", can: [] },
  { name: "ivfflat", doc: "For the nearest vectors, by clusters.", extension: "vector", can: [] },
];

const OPERATOR_CLASSES = words({
  "text-pattern-ops": "B-tree: serves `LIKE 'prefix%'` on `:text`.",
  "varchar-pattern-ops": "B-tree: serves `LIKE 'prefix%'` on `:varchar`.",
  "jsonb-path-ops": "GIN: a smaller index for containment in `:jsonb`.",
  "gin-trgm-ops": "GIN: similarity and `LIKE '%part%'`, from the extension `:pg-trgm`.",
  "gist-trgm-ops": "GiST: similarity and distance, from the extension `:pg-trgm`.",
  "inet-ops": "GiST: containment of network addresses.",
});

export const INDEX_ELEMENT_OPTIONS = covering<IndexElement>()([
  option("field", FORMULA, ":title", "The field or expression.", {
    required: true,
    property: "expression",
  }),
  option("order", choice({ asc: "Ascending.", desc: "Descending." }), ":desc", "The sort order."),
  option(
    "nulls",
    choice({ first: "Before all values.", last: "After all values." }),
    ":last",
    "Where nulls sort.",
  ),
  option(
    "opclass",
    { kind: "word", choices: OPERATOR_CLASSES, open: true },
    ":text-pattern-ops",
    "The operator class.",
  ),
  COLLATE,
]);

export const INCLUDE = option(
  "include",
  FIELDS,
  "[:title]",
  "Fields that the index stores without searching them.",
);

export const NULLS_NOT_DISTINCT = option(
  "nulls-not-distinct",
  FLAG,
  "true",
  "Two nulls count as the same value. It needs PostgreSQL 15.",
);

export const WHERE = option(
  "where",
  FORMULA,
  "[:is :deleted-at nil]",
  "It covers only the rows that meet this condition.",
  { base: true },
);

export const INDEX_OPTIONS = covering<Omit<Index, "method">>()([
  option(
    "fields",
    { kind: "index-elements", options: INDEX_ELEMENT_OPTIONS },
    "[:title]",
    "What is indexed: fields, expressions, or maps such as `{:field :title :order :desc}`.",
    { required: true, base: true, property: "elements" },
  ),
  option("unique", FLAG, "true", "No two rows have the same values.", { base: true }),
  WHERE,
  INCLUDE,
  NULLS_NOT_DISTINCT,
  WITH,
  option("concurrently", FLAG, "true", "Builds it without blocking writes, outside a transaction."),
  COMMENT,
  SQL_NAME,
  MIGRATE,
]);
