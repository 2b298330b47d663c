import type { Outside } from "./outside";
import { OBJECT_LISTS, SOURCES } from "./queries";
import {
  type Catalog,
  type NamedRow,
  type ObjectId,
  type TypeUse,
  classId,
  columnId,
} from "./rows";

/** The catalog as far as it is inside the models. */
export function withoutOutside(catalog: Catalog, { ids, uncollated }: Outside): Catalog {
  const inside = <Row extends NamedRow>(table: string, rows: readonly Row[]): Row[] =>
    rows.filter((row) => !ids.has(`${table}:${row.oid}`));
  const collated = <Row extends TypeUse>(id: ObjectId, row: Row): Row =>
    uncollated.has(id) ? { ...row, collation: undefined } : row;
  const lists = OBJECT_LISTS.map((list) => [
    list,
    inside<NamedRow>(SOURCES[list].from, catalog[list]),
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
    domains: inside("pg_type", catalog.domains).map((row) => ({
      ...collated(`pg_type:${row.oid}`, row),
      checks: inside("pg_constraint", row.checks ?? []),
    })),
  };
}
