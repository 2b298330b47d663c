import type { Omitted } from "./omitted";
import { OBJECT_LISTS, SOURCES } from "./queries";
import {
  type Catalog,
  type NamedRow,
  type ObjectId,
  type TypeUse,
  classId,
  columnId,
} from "./rows";

export function withoutOmitted(catalog: Catalog, { ids, uncollated }: Omitted): Catalog {
  const kept = <Row extends NamedRow>(table: string, rows: readonly Row[]): Row[] =>
    rows.filter((row) => !ids.has(`${table}:${row.oid}`));
  const collated = <Row extends TypeUse>(id: ObjectId, row: Row): Row =>
    uncollated.has(id) ? { ...row, collation: undefined } : row;
  const lists = OBJECT_LISTS.map((list) => [
    list,
    kept<NamedRow>(SOURCES[list].from, catalog[list]),
  ]);
  return {
    ...catalog,
    ...Object.fromEntries(lists),
    columns: catalog.columns.flatMap((row) => {
      const id = columnId(row.relation, row.number);
      if (ids.has(id)) return [];
      const losesDefault = row.defaultOid !== undefined && ids.has(`pg_attrdef:${row.defaultOid}`);
      return [collated(id, losesDefault ? { ...row, default: undefined } : row)];
    }),
    indexes: catalog.indexes.filter((row) => row.ofConstraint || !ids.has(classId(row.oid))),
    domains: kept("pg_type", catalog.domains).map((row) => ({
      ...collated(`pg_type:${row.oid}`, row),
      checks: kept("pg_constraint", row.checks ?? []),
    })),
  };
}
