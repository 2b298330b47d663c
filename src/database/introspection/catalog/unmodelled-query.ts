// Finds what a database has that the models language cannot say.
import { FIRST_USER_OID, USER_RELATIONS, standsAlone, userSchema } from "./query-parts";

const VERSION_18 = 180000;

/** Catalogs of which the models can say nothing at all. */
const FOREIGN_CATALOGS = [
  "pg_am",
  "pg_cast",
  "pg_collation",
  "pg_conversion",
  "pg_event_trigger",
  "pg_foreign_data_wrapper",
  "pg_language",
  "pg_opclass",
  "pg_operator",
  "pg_opfamily",
  "pg_policy",
  "pg_publication",
  "pg_publication_rel",
  "pg_rewrite",
  "pg_statistic_ext",
  "pg_transform",
  "pg_ts_config",
  "pg_ts_dict",
  "pg_ts_parser",
  "pg_ts_template",
];

const named = (catalog: string, oid: string): string =>
  `pg_describe_object('${catalog}'::regclass, ${oid}, 0)`;

const row = (extent: string, id: string, description: string, removal = "null"): string =>
  `select ${id} as id, ${description} as description, '${extent}' as extent, ${removal} as removal`;

const object = (catalog: string, oid: string, description: string, removal?: string): string =>
  row("object", `'${catalog}:' || ${oid}`, description, removal);

/** One row for each `[what, condition]` that holds of the object `o` of a catalog. */
const details = (catalog: string, from: string, cases: readonly (readonly string[])[]): string => `
  ${row("detail", `'${catalog}:' || o.oid`, `what || ' ' || ${named(catalog, "o.oid")}`)}
  from ${from} o, unnest(array[${cases.map(([what, when]) => `case when ${when} then '${what}' end`).join(", ")}]) what
  where what is not null`;

const ofUser = (catalog: string, where = "true"): string =>
  `(select * from ${catalog} x
    where x.oid >= ${FIRST_USER_OID} and ${where} and ${standsAlone(catalog, "x.oid")})`;

const onUserRelation = (column: string): string => `${column} in (select oid from relations)`;

const hasComment = (catalog: string): string => `obj_description(o.oid, '${catalog}') is not null`;

const objects = [
  ...FOREIGN_CATALOGS.map((catalog) => {
    const where = catalog === "pg_rewrite" ? onUserRelation("x.ev_class") : undefined;
    const onRelation = catalog === "pg_policy" ? onUserRelation("x.polrelid") : where;
    return `${object(catalog, "o.oid", named(catalog, "o.oid"))} from ${ofUser(catalog, onRelation)} o`;
  }),
  `${object("pg_user_mapping", "umid", "format('user mapping for %s on server %I', usename, srvname)")}
   from pg_user_mappings`,
  `${object("pg_subscription", "oid", "format('subscription %I', subname)")} from pg_subscription
   where subdbid = (select oid from pg_database where datname = current_database())`,
  `${object(
    "pg_proc",
    "o.oid",
    `case o.prokind when 'a' then 'aggregate ' when 'w' then 'window function '
      else 'C function ' end || o.oid::regprocedure`,
  )} from ${ofUser("pg_proc", "(x.prokind in ('a', 'w') or x.probin is not null)")} o`,
  `${object(
    "pg_type",
    "o.oid",
    `case o.typtype when 'c' then 'composite' when 'r' then 'range' else 'base' end
      || ' type ' || o.oid::regtype`,
  )} from ${ofUser("pg_type", "x.typtype in ('b', 'c', 'p', 'r')")} o
   join pg_namespace n on n.oid = o.typnamespace where ${userSchema("n")}`,
  `${object(
    "pg_class",
    "indexrelid",
    "'invalid index ' || indexrelid::regclass",
    "'DROP INDEX ' || indexrelid::regclass",
  )} from pg_index join pg_class x on x.oid = indexrelid
   where not indisvalid and not x.relispartition and ${onUserRelation("indrelid")}`,
  `${object(
    "pg_trigger",
    "oid",
    `case tgenabled when 'D' then 'disabled ' else 'replica ' end || ${named("pg_trigger", "oid")}`,
    "format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass)",
  )} from pg_trigger
   where tgenabled in ('D', 'R') and not tgisinternal and tgparentid = 0
     and ${onUserRelation("tgrelid")}`,
];

const newConstraints = `${object(
  "pg_constraint",
  "oid",
  `case when conperiod then 'temporal ' else 'unenforced ' end || ${named("pg_constraint", "oid")}`,
  "format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname)",
)} from pg_constraint
  where (conperiod or not conenforced) and conislocal and ${onUserRelation("conrelid")}`;

const objectDetails = [
  details("pg_class", "relations", [
    ["row-level security of", "o.relrowsecurity or o.relforcerowsecurity"],
    ["the replica identity of", "o.relkind in ('r', 'p') and o.relreplident <> 'd'"],
    ["the tablespace of", "o.reltablespace <> 0"],
    ["the access method of", "o.relam not in (0, (select oid from pg_am where amname = 'heap'))"],
    ["the row type of", "o.reloftype <> 0"],
  ]),
  details(
    "pg_class",
    `(select x.oid, x.reltablespace, i.indisclustered, i.indisexclusion,
        x.reloptions is not null or i.indnatts > i.indnkeyatts as tuned
      from pg_index i join pg_class x on x.oid = i.indexrelid
      where ${onUserRelation("i.indrelid")})`,
    [
      ["clustering on", "o.indisclustered"],
      ["the tablespace of", "o.reltablespace <> 0"],
      ["the included columns and storage parameters of", "o.indisexclusion and o.tuned"],
    ],
  ),
  details("pg_proc", ofUser("pg_proc", "x.prokind in ('f', 'p') and x.probin is null"), [
    ["the cost of", "o.procost not in (1, 100)"],
    ["the row estimate of", "o.prorows not in (0, 1000)"],
    ["LEAKPROOF on", "o.proleakproof"],
    ["the support function of", "o.prosupport <> 0"],
  ]),
  details("pg_trigger", ofUser("pg_trigger", "not x.tgisinternal and x.tgparentid = 0"), [
    ["ENABLE ALWAYS on", "o.tgenabled = 'A'"],
    ["the FROM table of", "o.tgconstrrelid <> 0"],
    ["the comment on", hasComment("pg_trigger")],
  ]),
  details("pg_constraint", ofUser("pg_constraint", "x.contypid <> 0"), [
    ["NOT VALID on", "not o.convalidated"],
    ["the comment on", hasComment("pg_constraint")],
  ]),
  details("pg_constraint", "(select * from pg_constraint where contype = 'n' and conislocal)", [
    ["NOT VALID on", "not o.convalidated"],
  ]),
  details("pg_foreign_server", ofUser("pg_foreign_server"), [
    ["the type and version of", "o.srvtype is not null or o.srvversion is not null"],
    ["the comment on", hasComment("pg_foreign_server")],
  ]),
];

const columnDetails = `
  ${row("detail", "concat_ws(':', 'pg_class', c.oid, a.attnum)", "what || ' ' || pg_describe_object('pg_class'::regclass, c.oid, a.attnum)")}
  from relations c
  join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
  join pg_type t on t.oid = a.atttypid,
  unnest(array[
    case when a.attstorage <> t.typstorage or a.attcompression <> '' then 'the storage of' end,
    case when a.attstattarget >= 0 or a.attoptions::text ~ 'n_distinct' then 'the statistics of' end,
    case when c.relkind in ('v', 'm') and col_description(c.oid, a.attnum) is not null
      then 'the comment on' end,
    case when c.relkind = 'v' and a.atthasdef then 'the default of' end]) what
  where what is not null`;

const privileges = [
  `${row("unlisted", "'pg_class:' || o.oid", named("pg_class", "o.oid"))} from relations o
   where o.relacl is not null
     or exists (select from pg_attribute where attrelid = o.oid and attacl is not null)`,
  ...(
    [
      ["pg_proc", "proacl"],
      ["pg_type", "typacl"],
      ["pg_namespace", "nspacl"],
      ["pg_foreign_server", "srvacl"],
    ] as const
  ).map(
    ([catalog, column]) =>
      `${row("unlisted", `'${catalog}:' || o.oid`, named(catalog, "o.oid"))}
       from ${ofUser(catalog, `x.${column} is not null`)} o`,
  ),
];

export function unmodelledQuery(serverVersion: number): string {
  const parts = [
    ...objects,
    ...(serverVersion >= VERSION_18 ? [newConstraints] : []),
    ...objectDetails,
    columnDetails,
    ...privileges,
  ];
  return `with relations as ${USER_RELATIONS}
    select * from (${parts.join("\nunion all\n")}) found order by description collate "C"`;
}
