import { builtin } from "../../../schema/builtin-types";
import type { Expression } from "../../../schema/expression";
import type { Field, FieldOverride, Table } from "../../../schema/schema";
import { type BuildContext, complete, publicOptions } from "./context";
import { type DbColumn, type DbRelation, inheritedColumn } from "./names";
import { type SortedSequences, importedSequenceOptions } from "./sequences";

const SERIALS: Readonly<Record<string, string>> = {
  smallint: "smallserial",
  integer: "serial",
  bigint: "bigserial",
};

/** Says that a column has no default, where it would otherwise get its parent's. */
const NO_DEFAULT: Expression = { kind: "raw", sql: "NULL" };

/** The table's own fields, without any keys or checks. */
export function buildFields(
  relation: DbRelation,
  sequences: SortedSequences,
  context: BuildContext,
): Field[] {
  return [...relation.columns.values()].flatMap((column) => {
    if (!column.notNull && isRequiredAbove(relation, column))
      context.leaveOut(
        `the nullability of column ${relation.row.name}.${column.name}, unlike its parent's`,
      );
    if (isInherited(relation, column, context)) return [];
    const sequence = sequences.ofColumn.get(column);
    const serial = sequence && !column.identity ? SERIALS[column.typeSql] : undefined;
    const { columns } = relation;
    const generated = column.generated && column.default;
    return complete<Field>({
      type: serial ? builtin(serial) : context.type(column.typeSql),
      notNull: sequence ? undefined : column.notNull,
      default: serial ? undefined : ownDefault(relation, column, context),
      identity: column.identity && (column.identity === "a" ? "always" : "by-default"),
      sequence: sequence && importedSequenceOptions(sequence, relation, column),
      generated: generated
        ? context.expression(generated, { columns, defaultOf: column.typeSql })
        : undefined,
      virtual: column.generated === "v" || undefined,
      collate: column.collation,
      options: publicOptions(column.options, `column ${relation.row.name}.${column.name}`, context),
      comment: column.comment,
      // These are read as constraints, which short-forms.ts moves here.
      primaryKey: undefined,
      unique: undefined,
      check: undefined,
      foreignKey: undefined,
      onDelete: undefined,
      onUpdate: undefined,
      // No database has these.
      example: undefined,
      leftovers: undefined,
      // Last, since V8 is many times slower at adding properties after a spread.
      ...column.named,
    });
  });
}

/** Where a partition or child differs from its parent on a column that it does not declare. */
export function buildOverrides(relation: DbRelation, context: BuildContext): Table["overrides"] {
  const overrides = [...relation.columns.values()].flatMap((column) => {
    if (!isInherited(relation, column, context)) return [];
    if (
      column.generated &&
      column.default !== inheritedColumn(relation.parents, column.name)?.default
    )
      context.leaveOut(
        `the generated value of column ${relation.row.name}.${column.name}, unlike its parent's`,
      );
    const differences = complete<Omit<FieldOverride, "name">>({
      default: ownDefault(relation, column, context),
      notNull: isRequiredAbove(relation, column) ? undefined : column.notNull,
      comment: column.comment,
    });
    return Object.keys(differences).length > 0 ? [{ name: column.named.name, ...differences }] : [];
  });
  return overrides.length > 0 ? overrides : undefined;
}

/** A table that became a child keeps its columns as its own too, which the models need not say. */
function isInherited(relation: DbRelation, column: DbColumn, { names }: BuildContext): boolean {
  if (column.inherited) return true;
  const table = names.like.schema.tables.get(relation.named.name);
  if (!table?.inherits || !inheritedColumn(relation.parents, column.name)) return false;
  return !table.fields.some(({ name }) => name === column.named.name);
}

function isRequiredAbove({ parents }: DbRelation, { name }: DbColumn): boolean {
  return parents.some((parent) => parent.columns.get(name)?.notNull);
}

function ownDefault(
  relation: DbRelation,
  column: DbColumn,
  context: BuildContext,
): Expression | undefined {
  const inherited = inheritedColumn(relation.parents, column.name)?.default;
  if (column.generated || column.default === inherited) return undefined;
  if (column.default === undefined) return NO_DEFAULT;
  return context.expression(column.default, { defaultOf: column.typeSql });
}
