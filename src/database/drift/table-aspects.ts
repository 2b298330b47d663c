// The aspects of tables and views themselves, apart from their members.
import { type Name, type TopLevel, sqlPathOf } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import type { Schema, Table, View } from "../../schema/schema";
import { isGroup, splitAt, textOf, tokenTree } from "../../schema/sql-names/nodes";
import { quotePath } from "../../schema/sql-quote";
import { renderExpression } from "../../schema/sql-text";
import { normalizeSql, sqlTokens } from "../../schema/sql-tokens";
import {
  type AspectContext,
  type Aspects,
  COMMENT,
  type InSchema,
  plain,
  sameItems,
  showParameters,
  STORAGE,
} from "./aspect";

export const PATH: Aspects<TopLevel> = {
  sqlName: { label: "name", show: ({ object }) => quotePath(sqlPathOf(object)) },
  sqlSchema: "sqlName",
};

export function tablePath(schema: Schema, name: Name): string {
  return quotePath(sqlPathOf(schema.tables.get(name) ?? { name }));
}

const keysOf = ({ object, naming }: InSchema<Table>): string[] =>
  (object.partitionBy?.keys ?? []).map((key) => renderExpression(key, naming));

/** Bounds such as `from (1, 2) to (3, 4)`: their words, and each value with the key that it is for. */
function readBounds(sql = ""): { words: string; values: { sql: string; key: number }[] } {
  const pieces = tokenTree(sql);
  const words = pieces.map((piece) => (isGroup(piece) ? "" : piece.value)).join();
  const values = pieces.filter(isGroup).flatMap((group) =>
    splitAt(group.items, ",").map((value, index) => ({
      sql: textOf(sql, value),
      key: words === "in," ? 0 : index,
    })),
  );
  return { words, values };
}

function sameBounds(
  expected: InSchema<Table>,
  actual: InSchema<Table>,
  context: AspectContext,
): boolean {
  const [left, right] = [
    readBounds(expected.object.partitionOf?.bounds),
    readBounds(actual.object.partitionOf?.bounds),
  ];
  const parent = actual.schema.tables.get(actual.object.partitionOf?.table ?? "");
  if (!parent || parent.name !== expected.object.partitionOf?.table || left.words !== right.words)
    return false;
  if (parent.partitionBy?.strategy === "hash") {
    const [numbers, others] = [left, right].map(({ values }) =>
      values
        .map(({ sql }) => normalizeSql(sql))
        .sort()
        .join(),
    );
    return numbers === others;
  }
  const columns = context.relation?.columns;
  return sameItems(left.values, right.values, (one, other) => {
    const key = parent.partitionBy?.keys[other.key];
    const keySql = key ? renderExpression(key, sqlNaming(actual.schema, parent)) : "NULL";
    const column =
      key?.kind === "column" ? columns?.get(sqlTokens(keySql)[0]?.value ?? "") : undefined;
    // The CASE gives the value the type of the key's expression.
    const typed = (value: string): string =>
      column ? value : `CASE WHEN true THEN ${value} ELSE ${keySql} END`;
    return context.meansTheSame({
      kind: "expression",
      expected: typed(one.sql),
      actual: typed(other.sql),
      columns,
      assignedTo: column?.typeSql,
    });
  });
}

export const TABLE_ASPECTS: Aspects<Table> = {
  ...PATH,
  unlogged: plain("UNLOGGED"),
  with: STORAGE,
  partitionBy: {
    label: "partitioning",
    show: (side) =>
      side.object.partitionBy && `${side.object.partitionBy.strategy} (${keysOf(side).join(", ")})`,
    same: (expected, actual, context) =>
      expected.object.partitionBy?.strategy === actual.object.partitionBy?.strategy &&
      sameItems(keysOf(expected), keysOf(actual), (left, right) =>
        context.meansTheSame({
          kind: "expression",
          expected: left,
          actual: right,
          columns: context.relation?.columns,
        }),
      ),
  },
  partitionOf: {
    label: "place as a partition",
    show: ({ object: { partitionOf }, schema }) =>
      partitionOf && `${tablePath(schema, partitionOf.table)} ${partitionOf.bounds ?? "DEFAULT"}`,
    same: sameBounds,
  },
  inherits: {
    label: "list of parents",
    show: ({ object, schema }) =>
      object.inherits?.map((name) => tablePath(schema, name)).join(", ") || undefined,
  },
  foreign: {
    label: "foreign source",
    show: ({ object: { foreign } }) =>
      foreign && `${foreign.server} ${showParameters(foreign.options) ?? ""}`.trim(),
  },
  comment: COMMENT,
  // Overrides are compared like members.
  overrides: null,
};

export const VIEW_ASPECTS: Aspects<View> = {
  ...PATH,
  materialized: plain("MATERIALIZED"),
  query: {
    ...plain("query"),
    same: (expected, actual, context) =>
      context.meansTheSame({
        kind: "query",
        expected: expected.object.query,
        actual: actual.object.query,
      }),
  },
  with: STORAGE,
  comment: COMMENT,
};
