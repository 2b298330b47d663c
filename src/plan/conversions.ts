// Changes of type. All those of a table are one statement, so that it is rewritten once and
// every `:using` sees the values as they were.
import { groupBy } from "../schema/group-by";
import { baseType } from "../schema/casts";
import { storedType } from "../schema/column-type";
import { hasRules } from "../schema/domains";
import { sqlNameOf } from "../schema/names";
import type { Table } from "../schema/schema";
import { quoteName } from "../schema/sql-quote";
import { typeSql } from "../schema/sql-text";
import { DEFAULT_TIME_ZONE } from "../schema/time-zones";
import { keepsBytes, widens } from "../schema/widening";
import { actualTypeGuard, convertedAlreadyGuard, keepingCollations } from "./actual-column";
import { dateOrderHazards } from "./assumptions";
import type { DataStep } from "./build";
import type { Change } from "./change";
import { isConverted, traceType } from "./column-traces";
import { conversionGuard } from "./conversion-guard";
import { mergeHazards, usingHazards } from "./conversion-hazards";
import { sessionZoneNotice, zoneHazards, zoneOf } from "./conversion-zone";
import { blocksReads, columnLabel, rewritesTable } from "./hazards";
import { hintSql, usingColumns } from "./hint-sql";
import type { Id } from "./identity";
import { fillSpares } from "./key-conversion";
import { numberingOf } from "./numbering";
import { clauses, type Locate, statement } from "./objects/database-object";
import { tableSql } from "./probes";
import { tablesQueriedBy } from "./run-time";
import { inTimeZone, SESSION_ZONE } from "./session-settings";
import type { Column } from "./side";
import { columnsWithSpares, dropSpares, spareOf, tiedColumns } from "./spare-columns";
import type { Hazard, Statement } from "./statement";
import { unknownForeignKeysGuard } from "./unknown-foreign-keys";
import { convertValue, type TypePair } from "./value-conversion";

export function convertedColumns(change: Change): Column[] {
  return [...change.after.columns.values()].filter((column) => isConverted(change, column));
}

export function typePairOf(change: Change, old: Column, column: Column): TypePair {
  const from = baseType(old.field.type, change.before.schema);
  const to = baseType(column.field.type, change.after.schema);
  // Renamed values apply only if the column's enum is replaced by its own new version.
  const successor = to.kind === "enum" ? change.after.of("type", to.name) : undefined;
  const staysWithEnum = from.kind === "enum" && successor === change.successorOf(from.name);
  return {
    from,
    to,
    sqlOf: (type) => typeSql(type, change.after.schema),
    choices: successor !== undefined && staysWithEnum ? change.choicesOf(successor) : new Map(),
  };
}

export function conversionId(table: Id): Id {
  return `conversion of ${table}`;
}

/** A step for each table, except one shared step for the tables that a key's `:using` affects. */
export function conversionSteps(change: Change, columns: readonly Column[]): DataStep[] {
  const tied = tiedColumns(change);
  const tables = groupBy(columns, ({ table }) => table);
  const isTied = (table: Table): boolean =>
    change.after.columnsOf(table).some(({ id }) => tied.has(id));
  const groups = groupBy([...tables.keys()], (table) => isTied(table) || table);

  return [...groups].map(([key, group]) => {
    const all = group.flatMap((table) => tables.get(table) ?? []);
    const types = all.flatMap(({ field }) => traceType(change.after, field).objects);
    const sources = all.flatMap((column) => usingColumns(change, column));
    const [id = "", ...more] = group.map(({ name }) =>
      conversionId(change.after.of("table", name)),
    );
    const run: DataStep["run"] = (build) => {
      const converting = group.flatMap((table) =>
        convertTable(change, table, tables.get(table) ?? [], build.locate),
      );
      return [
        ...all.flatMap((column) => convertedAlreadyGuard(change, column)),
        ...all
          .filter((column) => getsNewValues(change, column))
          .map((column) => unknownForeignKeysGuard(change, column)),
        ...(key === true
          ? [...fillSpares(change, build), ...converting, ...dropSpares(change)]
          : converting),
      ];
    };
    return {
      kind: "conversion",
      id,
      provides: [...more, ...all.map((column) => column.id)],
      needs: [...types, ...sources],
      follows: numberingOf(change, sources),
      run,
    };
  });
}

function getsNewValues(change: Change, { id, table }: Column): boolean {
  const hint = change.hintOf(id);
  return !table.foreign && Boolean(hint?.using ?? hint?.follows);
}

/** A statement has one time zone. Hints' expressions go first, as they may read other columns. */
function convertTable(
  change: Change,
  table: Table,
  columns: readonly Column[],
  locate: Locate,
): Statement[] {
  const parts = columns.map((column) => convertColumn(change, column, locate));
  const zoned = parts.filter(({ zone }) => zone !== undefined);
  const computing = parts.filter(({ isComputed }) => isComputed);
  const firstZone =
    computing.length > 0
      ? (computing.find(({ zone }) => zone !== undefined)?.zone ?? DEFAULT_TIME_ZONE)
      : zoned[0]?.zone;
  const zones = new Set([firstZone, ...zoned.map(({ zone }) => zone)]);
  const alterations = [...zones].flatMap((zone) => {
    const group = parts.filter((part) => (part.zone ?? firstZone) === zone);
    const inZone = group.filter((part) => part.zone !== undefined);
    return inTimeZone(zone, [
      ...(zone === SESSION_ZONE ? inZone.map(({ column }) => sessionZoneNotice(column)) : []),
      ...inZone.flatMap(({ guard }) => guard),
      alterTable(change, table, group),
    ]);
  });
  return [
    ...parts.flatMap(({ zone, guard }) => (zone === undefined ? guard : [])),
    ...keepingCollations(change, columns, alterations),
  ];
}

function alterTable(change: Change, table: Table, parts: readonly ColumnConversion[]): Statement {
  const columns = parts.map(({ column }) => column);
  const advice =
    "On a large table, add a new column, fill it in batches, and then drop the old one.";
  const recollates = columns.some(
    ({ id, field }) => change.before.columns.get(id)?.field.collate !== field.collate,
  );
  const reindex = recollates ? [blocksReads(table, "any indexes on the column are rebuilt")] : [];
  const rewrite = parts.some(({ rewrites }) => rewrites) ? rewritesTable(table, advice) : reindex;
  const separator = parts.length > 1 ? "\n  " : " ";
  const sql = `ALTER TABLE ${tableSql(table)}${separator}${parts.map(({ clause }) => clause).join(`,${separator}`)}`;
  const labels = columns.map(({ field }) => columnLabel(table, field)).join(", ");
  return statement(sql, {
    hazards: [...parts.flatMap(({ hazards }) => hazards), ...rewrite],
    subject: {
      table: table.name,
      ...(columns.length === 1 && { field: columns[0]?.field.name }),
    },
    queries: parts.flatMap(({ column, isComputed }) => {
      const using = isComputed && change.hintOf(column.id)?.using;
      return using ? tablesQueriedBy(change, using) : [];
    }),
    failure: `The values of ${labels} could not be converted.`,
  });
}

interface ColumnConversion {
  readonly column: Column;
  readonly clause: string;
  readonly guard: readonly Statement[];
  readonly hazards: readonly Hazard[];
  readonly rewrites: boolean;
  readonly zone?: string;
  /** Its clause has the expression of a hint. */
  readonly isComputed?: true;
}

function convertColumn(change: Change, column: Column, locate: Locate): ColumnConversion {
  const { table, field } = column;
  const old = change.before.columns.get(column.id) ?? column;
  const name = quoteName(sqlNameOf(field));
  const type = typeSql(storedType(field.type), change.after.schema);
  const collation = field.collate && `COLLATE ${quoteName(field.collate)}`;
  const clause = clauses(`ALTER COLUMN ${name} TYPE ${type}`, collation);
  const plain = { column, clause, guard: [], hazards: [], rewrites: false };
  if (table.foreign) return plain;

  const hint = change.hintOf(column.id);
  const zone = zoneOf(change, column);
  const hazards = hint?.using
    ? [
        ...zoneHazards(change, column),
        ...dateOrderHazards(change, column, hint.using),
        ...usingHazards(old, column, hint.isReversible),
      ]
    : [];
  if (columnsWithSpares(change).includes(column))
    return { ...plain, clause: `${clause} USING ${spareOf(column)}`, hazards, rewrites: true };
  if (hint?.using) {
    const using = `${clause} USING ${hintSql(change, column, hint.using, locate)}`;
    return { ...plain, clause: using, hazards, rewrites: true, zone, isComputed: true };
  }

  const pair = typePairOf(change, old, column);
  const isDomain = field.type.kind === "domain";
  const rewrites = hasRules(field.type, change.after.schema) || !keepsBytes(pair.from, pair.to);
  const converted = convertValue(name, pair).converted + (isDomain ? `::${type}` : "");
  const guarded = { old, column, pair, converted };
  const actual = actualTypeGuard(change, guarded, { locate, hasZone: zone !== undefined });
  if (widens(pair.from, pair.to) && !isDomain && old.field.type.kind !== "domain")
    return { ...plain, guard: [actual], rewrites };
  return {
    column,
    clause: `${clause} USING ${converted}`,
    guard: [actual, ...conversionGuard(change, guarded)],
    hazards: [...zoneHazards(change, column), ...mergeHazards(change, old, column, pair)],
    rewrites,
    zone,
  };
}
