import type pg from "pg";

// Everything that a schema can say, as sorted lines. Column order is left out, since PostgreSQL
// can only add a column at the end, and so is the order of the words in a view, which may follow it.
const FACTS = `
with spaces as (
  select oid, nspname from pg_namespace where nspname !~ '^(pg_|information_schema$)'
), foreign_objects as (
  select objid from pg_depend where deptype = 'e'
), relations as (
  select c.*, c.oid::regclass::text as name from pg_class c
  where relnamespace in (select oid from spaces) and c.oid not in (table foreign_objects)
    and relname !~ '^automigrate_migrations'
)
select format('schema %s %L', nspname, obj_description(oid, 'pg_namespace'))
  from spaces where nspname <> 'public'
union all
select format('extension %s in %s', extname, extnamespace::regnamespace)
  from pg_extension where extname <> 'plpgsql'
union all
select format('server %s %s', srvname, array(select unnest(srvoptions) order by 1))
  from pg_foreign_server
union all
select concat_ws(' ', 'relation', name, relkind, relpersistence,
    array(select unnest(reloptions) order by 1), pg_get_partkeydef(oid), pg_get_expr(relpartbound, oid),
    (select array_agg(inhparent::regclass order by inhseqno) from pg_inherits where inhrelid = r.oid),
    (select array(select unnest(ftoptions) order by 1) from pg_foreign_table where ftrelid = r.oid),
    array(select regexp_split_to_table(pg_get_viewdef(oid), '[\\s,]+') order by 1), obj_description(oid, 'pg_class'))
  from relations r where relkind in ('r', 'p', 'f', 'v', 'm')
union all
select concat_ws(' ', 'column', name, attname, format_type(atttypid, atttypmod), attnotnull,
    nullif(attcollation, 0)::regcollation, attidentity, attgenerated, pg_get_expr(adbin, adrelid),
    attfdwoptions, col_description(attrelid, attnum))
  from relations r join pg_attribute on attrelid = r.oid
  left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
  where relkind in ('r', 'p', 'f', 'v', 'm') and attnum > 0 and not attisdropped
union all
select concat_ws(' ', 'constraint', nullif(conrelid, 0)::regclass, nullif(contypid, 0)::regtype, conname,
    replace(pg_get_constraintdef(oid), case when coninhcount > 0 then ' NOT VALID' else '' end, ''),
    obj_description(oid, 'pg_constraint'))
  from pg_constraint where contype <> 'n' and conparentid = 0
    and (conrelid in (select oid from relations) or contypid <> 0 and connamespace in (select oid from spaces))
union all
select concat_ws(' ', 'index', pg_get_indexdef(indexrelid), indisvalid, obj_description(indexrelid, 'pg_class'))
  from pg_index where indrelid in (select oid from relations)
    and indexrelid not in (select inhrelid from pg_inherits)
union all
select concat_ws(' ', 'sequence', name, seqtypid::regtype, seqstart, seqincrement, seqmin, seqmax, seqcache,
    seqcycle, obj_description(seqrelid, 'pg_class'),
    (select pg_describe_object(refclassid, refobjid, refobjsubid) from pg_depend
      where objid = seqrelid and classid = 'pg_class'::regclass and deptype in ('a', 'i')))
  from relations join pg_sequence on seqrelid = oid
union all
select concat_ws(' ', 'type', t.oid::regtype, format_type(nullif(typbasetype, 0), typtypmod), typnotnull,
    pg_get_expr(typdefaultbin, 0), obj_description(t.oid, 'pg_type'),
    (select array_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = t.oid))
  from pg_type t where typtype in ('d', 'e') and typnamespace in (select oid from spaces)
    and t.oid not in (table foreign_objects)
union all
select concat_ws(' ', pg_get_functiondef(oid), obj_description(oid, 'pg_proc'))
  from pg_proc where pronamespace in (select oid from spaces) and oid not in (table foreign_objects)
union all
select pg_get_triggerdef(oid) from pg_trigger
  where tgrelid in (select oid from relations) and not tgisinternal and tgparentid = 0
`;

export async function catalogOf(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query({ name: "catalog", text: FACTS, rowMode: "array" });
  return rows.map(([fact]) => fact).sort();
}
