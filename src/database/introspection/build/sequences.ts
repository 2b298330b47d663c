import { defaultSequenceName } from "../../../schema/generated-names";
import type { Field, Sequence, SequenceOptions } from "../../../schema/schema";
import { descends } from "../../../schema/sequences";
import { type SequenceRow, classId } from "../catalog/rows";
import { addressKey } from "../object-address";
import { type BuildContext, type Complete, complete, present } from "./context";
import { columnAt, type DbColumn, type DbRelation } from "./names";

const BITS = { smallint: 16n, integer: 32n, bigint: 64n };

export type SequenceType = keyof typeof BITS;

function isSequenceType(name: string): name is SequenceType {
  return Object.hasOwn(BITS, name);
}

/** With PostgreSQL's defaults filled in. */
export function fullOptions(
  options: SequenceOptions,
  type: SequenceType,
): Required<Omit<SequenceOptions, "cycle" | "type">> {
  const limit = 2n ** (BITS[type] - 1n);
  const increment = options.increment ?? "1";
  const min = options.min ?? (descends(options) ? String(-limit) : "1");
  const max = options.max ?? (descends(options) ? "-1" : String(limit - 1n));
  return {
    increment,
    min,
    max,
    start: options.start ?? (descends(options) ? max : min),
    cache: options.cache ?? "1",
  };
}

/** The options that are not at their defaults, each of which may depend on those before it. */
function chosenOptions(row: SequenceRow): Complete<Omit<SequenceOptions, "type">> {
  const chosen = (
    key: keyof ReturnType<typeof fullOptions>,
    earlier: SequenceOptions,
  ): string | undefined =>
    fullOptions(earlier, row.type)[key] === row[key] ? undefined : row[key];
  const increment = chosen("increment", {});
  const [min, max] = [chosen("min", { increment }), chosen("max", { increment })];
  const start = chosen("start", { increment, min, max });
  return { increment, min, max, start, cache: chosen("cache", {}), cycle: row.cycle || undefined };
}

export interface SortedSequences {
  /** The sequence of each serial or identity column. */
  readonly ofColumn: ReadonlyMap<DbColumn, SequenceRow>;
  readonly standalone: readonly Sequence[];
}

export function sortSequences(context: BuildContext): SortedSequences {
  const { catalog, names, graph } = context;
  const defaults = new Map<string, { relation: DbRelation; column: DbColumn }>(
    [...names.relations.values()].flatMap((relation) =>
      [...relation.columns.values()].flatMap((column) =>
        column.defaultOid
          ? [[`pg_attrdef:${column.defaultOid}`, { relation, column }] as const]
          : [],
      ),
    ),
  );
  const ownerOf = (row: SequenceRow): { relation: DbRelation; column: DbColumn } | undefined => {
    const relation = names.relations.get(row.ownerRelation ?? "");
    const column = relation && columnAt(relation, row.ownerColumn);
    return relation && column && { relation, column };
  };
  const isSerialOf = (row: SequenceRow, relation: DbRelation, column: DbColumn): boolean => {
    const isInteger = isSequenceType(column.typeSql);
    if (column.default !== row.nextValue || !isInteger || !column.notNull || column.inherited)
      return false;
    // Either form builds the same, so models that have the sequence decide.
    const key = addressKey({ kind: "sequence", schema: row.schema, name: row.name });
    if (names.like.addresses.has(key)) return names.like.addresses.get(key) === undefined;
    return (
      row.comment === undefined &&
      graph.dependantsOf(classId(row.oid)).every(({ dependant }) => {
        const user = defaults.get(dependant);
        return user?.column.name === column.name && descendsFrom(user.relation, relation);
      })
    );
  };

  const ofColumn = new Map<DbColumn, SequenceRow>();
  const others = catalog.sequences.filter((row) => {
    const owner = ownerOf(row);
    const isOfColumn = owner && (row.ofIdentity ?? isSerialOf(row, owner.relation, owner.column));
    // A serial's or identity's sequence is logged if its table is. Any other is always logged.
    if (row.unlogged !== Boolean(isOfColumn && owner.relation.row.unlogged))
      context.leaveOut(`${row.unlogged ? "UNLOGGED" : "LOGGED"} on sequence ${row.name}`);
    if (!isOfColumn) return true;
    if (row.comment !== undefined) context.leaveOut(`the comment on sequence ${row.name}`);
    ofColumn.set(owner.column, row.ofIdentity ? inTypeOf(owner.column, row, context) : row);
    return false;
  });
  const standalone = names.topLevel("sequence", others).map(([row, named]): Sequence => {
    const owner = ownerOf(row);
    return complete<Sequence>({
      ...named,
      type: row.type === "bigint" ? undefined : row.type,
      ...chosenOptions(row),
      ownedBy: owner && { table: owner.relation.named.name, field: owner.column.named.name },
      comment: row.comment,
    });
  });
  return { ofColumn, standalone };
}

/** The sequence of a new identity has the type of its column, which `LIKE` or `ALTER` may have changed. */
function inTypeOf(
  { typeSql: type }: DbColumn,
  row: SequenceRow,
  context: BuildContext,
): SequenceRow {
  if (type === row.type || !isSequenceType(type)) return row;
  context.leaveOut(`the type of sequence ${row.name}`);
  const limit = 2n ** (BITS[type] - 1n);
  const min = BigInt(row.min) < -limit ? String(-limit) : row.min;
  const max = BigInt(row.max) >= limit ? String(limit - 1n) : row.max;
  return { ...row, type, min, max };
}

function descendsFrom(relation: DbRelation, ancestor: DbRelation): boolean {
  return relation === ancestor || relation.parents.some((parent) => descendsFrom(parent, ancestor));
}

/** Where the sequence of a serial or identity differs from the one that PostgreSQL would make. */
export function importedSequenceOptions(
  row: SequenceRow,
  relation: DbRelation,
  column: DbColumn,
): Field["sequence"] {
  const options = present({
    sqlName:
      row.name === defaultSequenceName(relation.row.name, column.name) ? undefined : row.name,
    type: row.type === column.typeSql ? undefined : row.type,
    ...chosenOptions(row),
  });
  return Object.keys(options).length > 0 ? options : undefined;
}
