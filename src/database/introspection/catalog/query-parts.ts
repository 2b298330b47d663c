// Pieces of SQL that the catalog queries share.

/** PostgreSQL numbers its own objects below this. */
export const FIRST_USER_OID = 16384;

export const userSchema = (alias: string): string =>
  `${alias}.nspname !~ '^pg_' and ${alias}.nspname <> 'information_schema'`;

/** The object is neither an extension's member nor a part that PostgreSQL made for another. */
export const standsAlone = (catalog: string, oid: string, kinds = "'e', 'i'"): string => `
  not exists (select from pg_depend owned
    where owned.classid = '${catalog}'::regclass and owned.objid = ${oid}
      and owned.objsubid = 0 and owned.deptype in (${kinds}))`;

/** The user's tables, views and sequences, with their schema's name. */
export const USER_RELATIONS = `(
  select c.*, n.nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'f', 'v', 'm', 'S') and ${userSchema("n")}
    and ${standsAlone("pg_class", "c.oid", "'e'")})`;

/** Joins the object's comment as `note.description`. */
export const joinComment = (catalog: string, oid: string, column = "0"): string => `
  left join pg_description note
    on note.classoid = '${catalog}'::regclass and note.objoid = ${oid} and note.objsubid = ${column}`;

/** True or null, so that a flag which is off is absent from the row. */
export const flag = (condition: string): string => `nullif(${condition}, false)`;

/** Such as `policy own on table book`. */
export const named = (catalog: string, oid: string, column = "0"): string =>
  `pg_describe_object('${catalog}'::regclass, ${oid}, ${column})`;

/** The select list of an `UnmodelledRow`. */
export const findings = (
  extent: string,
  id: string,
  description: string,
  removal = "null",
): string =>
  `select ${id} as id, ${description} as description, '${extent}' as extent, ${removal} as removal`;

/** The user's own rows `x` of a catalog. */
export const ofUser = (catalog: string, where = "true"): string =>
  `(select * from ${catalog} x
    where x.oid >= ${FIRST_USER_OID} and ${where} and ${standsAlone(catalog, "x.oid")})`;

/** For a query that has `USER_RELATIONS` as `relations`. */
export const onUserRelation = (column: string): string =>
  `${column} in (select oid from relations)`;
