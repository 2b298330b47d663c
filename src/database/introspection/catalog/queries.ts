// One query for each list of the catalog. They read only what every role may read.
import type { ObjectAddress } from "../object-address";
import {
  FIRST_USER_OID,
  USER_RELATIONS,
  flag,
  joinComment,
  standsAlone,
  userSchema,
} from "./query-parts";
import type { ObjectList, RowOf } from "./rows";

const joinType = (type: string): string => `join pg_type used on used.oid = ${type}`;

const typeUse = (modifier: string, collation: string): string => `
  format_type(used.oid, ${modifier}) as "typeSql",
  case when ${collation} <> used.typcollation
    then (select collname from pg_collation where oid = ${collation}) end as collation`;

const schemas = `
  select n.oid, n.nspname as name, note.description as comment
  from pg_namespace n ${joinComment("pg_namespace", "n.oid")}
  where ${userSchema("n")} and ${standsAlone("pg_namespace", "n.oid")}
  order by n.nspname`;

const relations = `
  select c.oid, c.nspname as schema, c.relname as name, c.relkind as kind,
    c.relpersistence = 'u' as unlogged, note.description as comment,
    c.reloptions || (select array_agg('toast.' || option) from unnest(toast.reloptions) option)
      as options,
    (select array_agg(inhparent order by inhseqno) from pg_inherits where inhrelid = c.oid)
      as parents,
    pg_get_expr(c.relpartbound, c.oid) as bounds,
    case when c.relkind = 'p' then pg_get_partkeydef(c.oid) end as "partitionKey",
    f.ftserver as server, f.ftoptions as "foreignOptions",
    case when c.relkind in ('v', 'm') then pg_get_viewdef(c.oid) end as query,
    case when c.relkind in ('v', 'm') then pg_get_viewdef(c.oid, 80) end as "prettyQuery"
  from ${USER_RELATIONS} c ${joinComment("pg_class", "c.oid")}
  left join pg_class toast on toast.oid = c.reltoastrelid
  left join pg_foreign_table f on f.ftrelid = c.oid
  where c.relkind <> 'S'
  order by c.nspname is distinct from current_schema(), c.nspname, c.relname`;

const columns = `
  select a.attrelid as relation, a.attnum as number, a.attname as name,
    ${typeUse("a.atttypmod", "a.attcollation")},
    ${flag("a.attnotnull")} as "notNull", ${flag("not a.attislocal")} as inherited,
    nullif(a.attidentity, '') as identity, nullif(a.attgenerated, '') as generated,
    pg_get_expr(d.adbin, d.adrelid) as default, d.oid as "defaultOid",
    a.attfdwoptions as options, note.description as comment
  from ${USER_RELATIONS} c
  join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
  ${joinType("a.atttypid")} ${joinComment("pg_class", "a.attrelid", "a.attnum")}
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  where c.relkind <> 'S'
  order by a.attrelid, a.attnum`;

// A partition's copies of its parent's constraints, indexes and triggers follow from the parent.
const constraints = `
  select k.oid, k.conrelid as relation, k.conname as name, k.contype as kind,
    k.conkey as columns, note.description as comment,
    case when k.condeferred then 'deferred' when k.condeferrable then 'immediate' end as deferrable,
    ${flag("not k.convalidated")} as "notValid",
    ${flag("k.contype = 'c' and k.connoinherit")} as "noInherit",
    pg_get_expr(k.conbin, k.conrelid) as check, nullif(k.conindid, 0) as index,
    (select array_agg(case when pg_operator_is_visible(o.oid) then o.oprname::text
        else format('operator(%s.%s)', o.oprnamespace::regnamespace, o.oprname) end order by place)
      from unnest(k.conexclop) with ordinality used (oid, place) join pg_operator o using (oid))
      as operators,
    nullif(k.confrelid, 0) as target, k.confkey as "targetColumns",
    nullif(k.confdeltype, ' ') as "onDelete", nullif(k.confupdtype, ' ') as "onUpdate",
    k.confdelsetcols as "onDeleteColumns", ${flag("k.confmatchtype = 'f'")} as "matchFull"
  from ${USER_RELATIONS} c
  join pg_constraint k on k.conrelid = c.oid ${joinComment("pg_constraint", "k.oid")}
  where k.contype in ('p', 'u', 'f', 'c', 'x') and k.conparentid = 0 and k.conislocal
  order by array_position('{p,u,f,c,x}', k.contype::text), k.conname`;

const indexes = `
  select x.oid, i.indrelid as relation, x.relname as name, note.description as comment,
    ${flag("k.oid is not null")} as "ofConstraint",
    m.amname as method, ${flag("i.indisunique")} as unique,
    case when k.oid is null or k.contype = 'x' then pg_get_indexdef(x.oid) end as definition,
    i.indkey::int2[] as columns, i.indnkeyatts as "keyCount",
    case when i.indexprs is not null then array(
      select pg_get_indexdef(x.oid, place, false) from generate_series(1, i.indnkeyatts) place)
      end as keys,
    pg_get_expr(i.indpred, i.indrelid) as where,
    ${flag("i.indnullsnotdistinct")} as "nullsNotDistinct", x.reloptions as options
  from ${USER_RELATIONS} c
  join pg_index i on i.indrelid = c.oid
  join pg_class x on x.oid = i.indexrelid ${joinComment("pg_class", "x.oid")}
  join pg_am m on m.oid = x.relam
  left join pg_constraint k on k.conindid = x.oid and k.contype in ('p', 'u', 'x')
  where not x.relispartition
  order by x.relname`;

const triggers = `
  select g.oid, g.tgrelid as relation, g.tgname as name, pg_get_triggerdef(g.oid) as definition,
    p.oid as routine, n.nspname as "routineSchema", p.proname as "routineName"
  from ${USER_RELATIONS} c
  join pg_trigger g on g.tgrelid = c.oid
  join pg_proc p on p.oid = g.tgfoid join pg_namespace n on n.oid = p.pronamespace
  where not g.tgisinternal and g.tgparentid = 0
  order by g.tgname`;

const sequences = `
  select c.oid, c.nspname as schema, c.relname as name, note.description as comment,
    format_type(s.seqtypid, null) as type, s.seqstart::text as start,
    s.seqincrement::text as increment, s.seqmin::text as min, s.seqmax::text as max,
    s.seqcache::text as cache, s.seqcycle as cycle,
    d.refobjid as "ownerRelation", d.refobjsubid as "ownerColumn",
    ${flag("d.deptype = 'i'")} as "ofIdentity", c.relpersistence = 'u' as unlogged,
    'nextval(''' || replace(c.oid::regclass::text, '''', '''''') || '''::regclass)' as "nextValue"
  from ${USER_RELATIONS} c
  join pg_sequence s on s.seqrelid = c.oid ${joinComment("pg_class", "c.oid")}
  left join pg_depend d on d.classid = 'pg_class'::regclass and d.objid = c.oid
    and d.refclassid = 'pg_class'::regclass and d.deptype in ('a', 'i')
  order by c.nspname, c.relname`;

const userTypes = (kind: string, more: string, joins = ""): string => `
  select t.oid, n.nspname as schema, t.typname as name, note.description as comment,
    ${flag("not pg_type_is_visible(t.oid)")} as hidden, ${more}
  from pg_type t join pg_namespace n on n.oid = t.typnamespace
  ${joinComment("pg_type", "t.oid")} ${joins}
  where t.typtype = '${kind}' and ${userSchema("n")} and ${standsAlone("pg_type", "t.oid")}
  order by n.nspname, t.typname`;

const enums = userTypes(
  "e",
  "(select array_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = t.oid) as choices",
);

const domains = userTypes(
  "d",
  `${typeUse("t.typtypmod", "t.typcollation")},
  ${flag("t.typnotnull")} as "notNull", pg_get_expr(t.typdefaultbin, 0) as default,
  (select json_agg(
      json_build_object('oid', oid, 'name', conname, 'check', pg_get_expr(conbin, 0))
      order by conname)
    from pg_constraint where contypid = t.oid and contype = 'c') as checks`,
  joinType("t.typbasetype"),
);

const routines = `
  select p.oid, n.nspname as schema, p.proname as name, note.description as comment,
    pg_get_function_arguments(p.oid) as args, pg_get_function_result(p.oid) as returns,
    array(select format_type(type, null) from unnest(p.proargtypes) type) as "argTypes",
    l.lanname as language, p.prosrc as body, pg_get_function_sqlbody(p.oid) as "standardBody",
    p.provolatile as volatility, p.proparallel as parallel, p.proisstrict as strict,
    p.prosecdef as "securityDefiner", p.proconfig as settings
  from pg_proc p join pg_namespace n on n.oid = p.pronamespace
  join pg_language l on l.oid = p.prolang ${joinComment("pg_proc", "p.oid")}
  where p.prokind in ('f', 'p') and ${userSchema("n")} and ${standsAlone("pg_proc", "p.oid")}
  order by n.nspname, p.proname, p.pronargs, oidvectortypes(p.proargtypes) collate "C"`;

// In the order they were made, which puts each after those that it requires.
const extensions = `
  select e.oid, n.nspname as schema, e.extname as name,
    n.nspname = 'pg_catalog' and not e.extrelocatable
      or not ${standsAlone("pg_namespace", "n.oid")} as "fixedSchema"
  from pg_extension e join pg_namespace n on n.oid = e.extnamespace
  where e.extname <> 'plpgsql'
  order by e.oid`;

const servers = `
  select s.oid, s.srvname as name, w.fdwname as wrapper, s.srvoptions as options
  from pg_foreign_server s join pg_foreign_data_wrapper w on w.oid = s.srvfdw
  where ${standsAlone("pg_foreign_server", "s.oid")}
  order by s.srvname`;

const defaultOpclasses = `
  select m.amname as method, o.opcname as name
  from pg_opclass o join pg_am m on m.oid = o.opcmethod where o.opcdefault`;

// Nothing needs the triggers of a foreign key or a not-null constraint, and they are half of all.
const dependencies = `
  select concat_ws(':', classid::regclass, objid, nullif(objsubid, 0)) as dependant,
    concat_ws(':', refclassid::regclass, refobjid, nullif(refobjsubid, 0)) as needs,
    deptype as kind
  from pg_depend
  where objid >= ${FIRST_USER_OID} and refobjid >= ${FIRST_USER_OID}
    and (classid, deptype) <> ('pg_trigger'::regclass, 'i')
    and not exists (select from pg_constraint k
      where classid = 'pg_constraint'::regclass and k.oid = objid
        and k.contype = 'n' and k.convalidated)`;

const RELATION_NOUNS = {
  r: "table",
  p: "table",
  f: "foreign table",
  v: "view",
  m: "materialized view",
};

interface Source<Row> {
  readonly kind: ObjectAddress["kind"];
  /** The system catalog, which is the first part of an `ObjectId`. */
  readonly from: string;
  readonly query: string;
  /** What messages call it, if not by its kind. */
  readonly noun?: (row: Row) => string;
  /** Its definition, where that is an expression or a query. */
  readonly sql?: (row: Row) => string | undefined;
}

/** Messages list objects in this order. An owner comes before its members. */
export const SOURCES: { readonly [List in ObjectList]: Source<RowOf<List>> } = {
  relations: {
    kind: "relation",
    from: "pg_class",
    query: relations,
    noun: (row) => RELATION_NOUNS[row.kind],
    sql: (row) => row.query,
  },
  constraints: {
    kind: "constraint",
    from: "pg_constraint",
    query: constraints,
    sql: (row) => row.check,
  },
  indexes: { kind: "index", from: "pg_class", query: indexes, sql: (row) => row.definition },
  triggers: { kind: "trigger", from: "pg_trigger", query: triggers, sql: (row) => row.definition },
  sequences: { kind: "sequence", from: "pg_class", query: sequences },
  enums: { kind: "type", from: "pg_type", query: enums, noun: () => "enum" },
  domains: { kind: "type", from: "pg_type", query: domains, noun: () => "domain" },
  routines: { kind: "function", from: "pg_proc", query: routines },
  schemas: { kind: "schema", from: "pg_namespace", query: schemas },
  extensions: { kind: "extension", from: "pg_extension", query: extensions },
  servers: { kind: "server", from: "pg_foreign_server", query: servers },
};

export const OBJECT_LISTS = Object.keys(SOURCES) as readonly ObjectList[];

export const CATALOG_QUERIES = {
  ...Object.fromEntries(OBJECT_LISTS.map((list) => [list, SOURCES[list].query])),
  columns,
  defaultOpclasses,
  dependencies,
};
