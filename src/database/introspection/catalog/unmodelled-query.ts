// Finds what a database has that the models language cannot express.
import { DETAIL_QUERIES } from "./detail-queries";
import { SOURCES } from "./queries";
import { USER_RELATIONS, findings, named, ofUser, onUserRelation, userSchema } from "./query-parts";

const VERSION_18 = 180000;

/** Catalogs of which nothing is modelled. The filter takes out any that `SOURCES` comes to read. */
const UNMODELLED_CATALOGS = [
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
].filter((catalog) => !Object.values(SOURCES).some(({ from }) => from === catalog));

const object = (catalog: string, oid: string, description: string, removal?: string): string =>
  findings("object", `'${catalog}:' || ${oid}`, description, removal);

const objects = [
  ...UNMODELLED_CATALOGS.map((catalog) => {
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

const privileges = [
  `${findings("unlisted", "'pg_class:' || o.oid", named("pg_class", "o.oid"))} from relations o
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
      `${findings("unlisted", `'${catalog}:' || o.oid`, named(catalog, "o.oid"))}
       from ${ofUser(catalog, `x.${column} is not null`)} o`,
  ),
];

export function unmodelledQuery(serverVersion: number): string {
  const parts = [
    ...objects,
    ...(serverVersion >= VERSION_18 ? [newConstraints] : []),
    ...DETAIL_QUERIES,
    ...privileges,
  ];
  return `with relations as ${USER_RELATIONS}
    select * from (${parts.join("\nunion all\n")}) found order by description collate "C"`;
}
