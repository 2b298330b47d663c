import type { Outside } from "./outside";
import { type Catalog, type ObjectId, type TypeUse, classId, columnId } from "./rows";

/** The catalog as far as it is inside the models. */
export function withoutOutside(catalog: Catalog, { ids, uncollated }: Outside): Catalog {
  const inside = <Row extends { readonly oid: string }>(
    table: string,
    rows: readonly Row[],
  ): Row[] => rows.filter((row) => !ids.has(`${table}:${row.oid}`));
  const collated = <Row extends TypeUse>(id: ObjectId, row: Row): Row =>
    uncollated.has(id) ? { ...row, collation: undefined } : row;
  return {
    ...catalog,
    schemas: inside("pg_namespace", catalog.schemas),
    relations: inside("pg_class", catalog.relations),
    columns: catalog.columns.flatMap((row) => {
      const id = columnId(row.relation, row.number);
      if (ids.has(id)) return [];
      const losesDefault = row.defaultOid !== undefined && ids.has(`pg_attrdef:${row.defaultOid}`);
      return [collated(id, losesDefault ? { ...row, default: undefined } : row)];
    }),
    constraints: inside("pg_constraint", catalog.constraints),
    indexes: catalog.indexes.filter((row) => row.ofConstraint || !ids.has(classId(row.oid))),
    triggers: inside("pg_trigger", catalog.triggers),
    sequences: inside("pg_class", catalog.sequences),
    enums: inside("pg_type", catalog.enums),
    domains: inside("pg_type", catalog.domains).map((row) => ({
      ...collated(`pg_type:${row.oid}`, row),
      checks: inside("pg_constraint", row.checks ?? []),
    })),
    routines: inside("pg_proc", catalog.routines),
    extensions: inside("pg_extension", catalog.extensions),
    servers: inside("pg_foreign_server", catalog.servers),
  };
}
