import type { ColumnType } from "../../schema/column-type";
import { generatedName } from "../../schema/generated-names";
import { type Named, sqlNameOf } from "../../schema/names";
import type { Field, FieldOverride, SequenceOptions, Table } from "../../schema/schema";
import { ownedSequenceType } from "../../schema/sequences";
import { quoteName } from "../../schema/sql-quote";
import { renderType } from "../../schema/sql-text";
import {
  ancestorsOf,
  fieldOf,
  ownsSequence,
  isRequired,
  primaryKeyOf,
} from "../../schema/table-parts";
import { withoutSizes } from "../introspection/build/context";
import { type SequenceType, fullOptions } from "../introspection/build/sequences";
import { toColumnType, typeKey } from "../introspection/expressions/column-types";
import type { ExpressionContext } from "../introspection/expressions/server-plans";
import { namesIn, parseType, treeText } from "../introspection/expressions/syntax";
import {
  type Aspect,
  type AspectContext,
  type Aspects,
  COMMENT,
  expression,
  FOREIGN_OPTIONS,
  type InSchema,
  NAME,
  plain,
} from "./aspect";

export const TYPE: Aspect<{ readonly type: ColumnType }> = {
  label: "type",
  show: ({ object, naming }) => renderType(object.type, naming),
  // A raw type may be any spelling, also of a type that the models have a keyword for.
  same(expected, actual, { parser, catalog }) {
    const [left, right] = [expected, actual].map(({ object, naming }) =>
      parseType(parser, renderType(object.type, naming)),
    );
    if (!left || !right) return false;
    const [known, other] = [left, right].map((type) => toColumnType(type, () => undefined));
    if (known ?? other) return treeText(known) === treeText(other);
    const schemas = [left, right].map(
      (type) => namesIn(type.names).at(-2) ?? catalog.defaultSchema,
    );
    const isElsewhere = expected.object.type.kind !== "raw" && schemas[0] !== schemas[1];
    const [sizes, others] = [left, right].map((type) => treeText(type.typmods ?? []).toLowerCase());
    return typeKey(left) === typeKey(right) && sizes === others && !isElsewhere;
  },
};

export function showSequence(options: SequenceOptions, type: SequenceType = "bigint"): string {
  const { start, increment, min, max, cache } = fullOptions(options, type);
  return `${type} from ${start} by ${increment}, ${min} to ${max}, cache ${cache}${options.cycle ? ", cycle" : ""}`;
}

/** The same field in the tables above, the nearest first. */
function inherited({ object, schema, table }: InSchema<Named>): { table: Table; field: Field }[] {
  return (table ? ancestorsOf(schema, table) : []).reverse().flatMap((ancestor) => {
    const field = fieldOf(schema, ancestor, object.name);
    return field ? [{ table: ancestor, field }] : [];
  });
}

function isRequiredAbove(side: InSchema<Named>): boolean {
  return inherited(side).some(({ table, field }) => isRequired(table, field));
}

function assignedToColumn(
  { object, schema, table }: InSchema<Named>,
  { relation }: AspectContext,
): ExpressionContext {
  const field = table && fieldOf(schema, table, object.name);
  const column = field && relation?.columns.get(sqlNameOf(field));
  return { columns: relation?.columns, assignedTo: column && withoutSizes(column.typeSql) };
}

const DEFAULT = expression<Named>(
  "default",
  assignedToColumn,
  (side) => inherited(side).find(({ field }) => field.default)?.field.default,
);

export const FIELD_ASPECTS: Aspects<Field> = {
  sqlName: NAME,
  type: TYPE,
  notNull: {
    label: "nullability",
    show: (side) =>
      (side.table && isRequired(side.table, side.object)) || isRequiredAbove(side)
        ? "NOT NULL"
        : "NULL",
  },
  default: DEFAULT,
  identity: plain("identity"),
  sequence: {
    label: "sequence",
    show({ object, schema, table }) {
      if (!table || !ownsSequence(object)) return undefined;
      const type = object.sequence?.type ?? ownedSequenceType(object);
      const name = quoteName(generatedName(schema, table, object, "seq"));
      return `${name} (${showSequence(object.sequence ?? {}, type)})`;
    },
  },
  generated: expression("generated value", assignedToColumn),
  virtual: plain("VIRTUAL"),
  collate: plain("collation", "default"),
  options: FOREIGN_OPTIONS,
  comment: COMMENT,
  // These are compared as constraints.
  primaryKey: null,
  unique: null,
  check: null,
  foreignKey: null,
  onDelete: null,
  onUpdate: null,
  // No database has these.
  example: null,
  leftovers: null,
};

/** What the parent says too is left to the parent, so that one change is reported once. */
export const OVERRIDE_ASPECTS: Aspects<FieldOverride> = {
  default: { ...DEFAULT, show: (side, own) => own && DEFAULT.show(side, own) },
  notNull: {
    label: "nullability",
    show({ object, table }) {
      return object.notNull || (table && primaryKeyOf(table).includes(object.name))
        ? "NOT NULL"
        : "that of its parent";
    },
    same: (expected) => isRequiredAbove(expected),
  },
  comment: COMMENT,
};
