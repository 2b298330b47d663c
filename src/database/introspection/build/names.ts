// The name in the models of every object of a catalog.
import { groupBy } from "../../../schema/group-by";
import type { Named, TopLevel } from "../../../schema/names";
import type { Routine, Schema } from "../../../schema/schema";
import type { SqlParser } from "../../sql/parser";
import { OBJECT_LISTS, SOURCES } from "../catalog/queries";
import type {
  Catalog,
  ColumnRow,
  NamedRow,
  ObjectList,
  Oid,
  RowOf,
  RelationRow,
  RoutineRow,
  TopLevelRow,
} from "../catalog/rows";
import { signatureOf } from "../expressions/signature";
import {
  type MemberAddressKind,
  type ObjectAddress,
  memberAddress,
  addressKey,
  isGlobalKind,
  topLevelAddress,
} from "../object-address";
import { type NameRequest, assignNames, preferredFieldName, naturalName } from "./naming";

export interface DbColumn extends ColumnRow {
  readonly named: Named;
  /** The models call a view's columns by their names in SQL, and no keyword can say this one. */
  readonly onlyInSql?: boolean;
}

export interface DbRelation {
  readonly row: RelationRow;
  readonly named: TopLevel;
  readonly address: ObjectAddress;
  /** By their names in SQL, in order, inherited ones included. */
  readonly columns: ReadonlyMap<string, DbColumn>;
  readonly parents: readonly DbRelation[];
}

export interface Names {
  readonly like: PreferredNames;
  readonly relations: ReadonlyMap<Oid, DbRelation>;
  readonly types: ReadonlyMap<Oid, TopLevel>;
  readonly routines: ReadonlyMap<Oid, TopLevel>;
  topLevel<Row extends TopLevelRow>(
    kind: ObjectAddress["kind"],
    rows: readonly Row[],
  ): [Row, TopLevel][];
  global<Row extends NamedRow>(kind: ObjectAddress["kind"], rows: readonly Row[]): [Row, Named][];
  members<Row extends { readonly name: string }>(
    kind: MemberAddressKind,
    owner: ObjectAddress,
    rows?: readonly Row[],
  ): [Row, Named][];
}

export interface PreferredNames {
  /** Objects that it has get the names that they have there. */
  readonly schema: Schema;
  readonly addresses: ReadonlyMap<string, Named | undefined>;
}

function withNames<Row>(
  rows: readonly Row[],
  request: (row: Row) => NameRequest,
): [Row, TopLevel][] {
  const names = assignNames(rows.map(request));
  return rows.map((row, index) => [row, names[index] ?? { name: "" }]);
}

export function nameCatalog(catalog: Catalog, parser: SqlParser, like: PreferredNames): Names {
  const known = (address: ObjectAddress): Named | undefined =>
    like.addresses.size === 0 ? undefined : like.addresses.get(addressKey(address));
  const schemaNames = new Map(
    withNames(catalog.schemas, ({ name }) => ({ sqlName: name })).map(([row, { name }]) => [
      row.name,
      name,
    ]),
  );
  const namesEverySchema = sharesNamesWithPublic(catalog);
  const topRequest = (
    kind: ObjectAddress["kind"],
    { schema, name, hidden }: TopLevelRow,
  ): NameRequest => ({
    sqlName: name,
    known: known({ kind, schema, name }),
    ...((schema !== catalog.defaultSchema || hidden || namesEverySchema) && {
      schema: { name: schemaNames.get(schema) ?? naturalName(schema), sqlName: schema },
    }),
  });
  const topLevel: Names["topLevel"] = (kind, rows) =>
    withNames(rows, (row) => topRequest(kind, row));
  const byOid = (pairs: readonly [NamedRow, TopLevel][]): Map<Oid, TopLevel> =>
    new Map(pairs.map(([row, named]) => [row.oid, named]));
  const overload = overloadRequests(catalog, parser, like.schema);

  return {
    like,
    relations: nameRelations(catalog, topLevel("relation", catalog.relations), known),
    types: byOid(topLevel<TopLevelRow>("type", [...catalog.enums, ...catalog.domains])),
    routines: byOid(
      withNames(catalog.routines, (row) => ({ ...topRequest("function", row), ...overload(row) })),
    ),
    topLevel,
    global: (kind, rows) =>
      withNames(rows, ({ name }) => ({ sqlName: name, known: known({ kind, name }) })),
    members: (kind, owner, rows = []) =>
      withNames(rows, ({ name }) => ({
        sqlName: name,
        known: known(memberAddress(kind, owner, name)),
      })),
  };
}

/**
 * The models take a name without a schema to be in `public`. So where the connection starts in
 * another schema that has a name of `public` too, its objects must say where they are.
 */
function sharesNamesWithPublic(catalog: Catalog): boolean {
  const { defaultSchema, relations } = catalog;
  if (defaultSchema === "public") return false;
  const schemaOf = new Map(relations.map(({ oid, schema }) => [oid, schema]));
  const indexes = catalog.indexes.map(({ relation, name }) => ({
    schema: schemaOf.get(relation),
    name,
  }));
  const lists = OBJECT_LISTS.filter((list) => !isGlobalKind(SOURCES[list].kind));
  const rows = lists.flatMap((list): readonly RowOf<ObjectList>[] => catalog[list]);
  const all = [...rows.filter((row) => "schema" in row), ...indexes];
  const inPublic = new Set(all.flatMap(({ schema, name }) => (schema === "public" ? name : [])));
  return all.some(({ schema, name }) => schema === defaultSchema && inPublic.has(name));
}

function nameRelations(
  catalog: Catalog,
  named: readonly [RelationRow, TopLevel][],
  known: (address: ObjectAddress) => Named | undefined,
): Map<Oid, DbRelation> {
  const columnRows = groupBy(catalog.columns, (column) => column.relation);
  const waiting = new Map(named.map((pair) => [pair[0].oid, pair]));
  const done = new Map<Oid, DbRelation>();
  const relationOf = ([row, named]: [RelationRow, TopLevel]): DbRelation => {
    const existing = done.get(row.oid);
    if (existing) return existing;
    const address: ObjectAddress = { kind: "relation", schema: row.schema, name: row.name };
    const parents = (row.parents ?? []).flatMap((oid) => {
      const parent = waiting.get(oid);
      return parent ? [relationOf(parent)] : [];
    });
    const columns = withNames(columnRows.get(row.oid) ?? [], ({ name }) => ({
      sqlName: name,
      preferred: preferredFieldName(name),
      known: known(memberAddress("column", address, name)) ?? inheritedColumn(parents, name)?.named,
    })).map(
      ([column, named]) =>
        [
          column.name,
          { named, onlyInSql: row.query !== undefined && named.sqlName !== undefined, ...column },
        ] as const,
    );
    const relation = { row, named, address, parents, columns: new Map(columns) };
    done.set(row.oid, relation);
    return relation;
  };
  return new Map(named.map((pair) => [pair[0].oid, relationOf(pair)]));
}

/** The column with this number in the catalog. */
export function columnAt(
  { columns }: DbRelation,
  number: number | undefined,
): DbColumn | undefined {
  for (const column of columns.values()) if (column.number === number) return column;
  return undefined;
}

export function inheritedColumn(
  parents: readonly DbRelation[],
  sqlName: string,
): DbColumn | undefined {
  return parents.find((parent) => parent.columns.has(sqlName))?.columns.get(sqlName);
}

/** Functions that share a name in SQL are named after, and recognised by, their arguments. */
function overloadRequests(
  catalog: Catalog,
  parser: SqlParser,
  like: Schema,
): (row: RoutineRow) => Partial<NameRequest> {
  const keyOf = ({ schema, name }: TopLevelRow): string =>
    addressKey({ kind: "function", schema, name });
  const rows = groupBy(catalog.routines, keyOf);
  const routines = groupBy(like.functions.values(), (routine) =>
    addressKey(topLevelAddress("function", routine, catalog.defaultSchema)),
  );
  const inputs = (one: Routine | RoutineRow): string | undefined =>
    signatureOf(parser, one)?.inputs;
  return (row) => {
    const isOverloaded = (rows.get(keyOf(row))?.length ?? 0) > 1;
    const candidates = routines.get(keyOf(row)) ?? [];
    if (!isOverloaded && candidates.length <= 1) return {};
    const types = row.argTypes.map((type) => type.replace("[]", " array"));
    return {
      known: candidates.find((routine) => inputs(routine) === inputs(row)),
      preferred: naturalName([row.name, ...types].join(" ")),
    };
  };
}
