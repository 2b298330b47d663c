// What the models don't say about their objects: owners, privileges, states, and hand-made parts.
import type pg from "pg";
import { ownedSequenceSql, type Entry } from "./inventory";

const privileges = (acl: string) => `array(
  select concat_ws(' ', grantee::regrole, privilege_type, is_grantable) from aclexplode(${acl}) order by 1)`;

const FACTS = `
with entries as (
  select * from json_to_recordset($1) as entry (key text, kind text, name text, field text)
), relations as (
  select key, c.* from entries join pg_class c on c.oid = case
    when field is not null then ${ownedSequenceSql("entries.name", "field")}
    when kind not in ('type', 'function') then name::regclass end
), parts (class, object, relation, name, state) as (
  select 'pg_class'::regclass, indexrelid, indrelid, relname, concat('index ', indisvalid, indoption, indexprs is null)
    from pg_index join pg_class on oid = indexrelid where relname like 'hand\\_%'
  union all select 'pg_trigger', oid, tgrelid, tgname, concat('trigger ', tgenabled, tgtype, tgqual is null)
    from pg_trigger where not tgisinternal
  union all select 'pg_policy', oid, polrelid, polname, concat('policy ', polcmd, polroles) from pg_policy
  union all select 'pg_constraint', oid, conrelid, conname, concat('check ', convalidated)
    from pg_constraint where conname like 'hand\\_%'
  union all select distinct 'pg_rewrite'::regclass, w.oid, refobjid, relname, 'view'
    from pg_class c join pg_rewrite w on ev_class = c.oid join pg_depend on (classid, objid) = ('pg_rewrite'::regclass, w.oid)
    where relname like 'hand\\_%' and refobjid <> c.oid
)
select key, null as part, null as column, oid::text as storage,
    concat_ws(' ', relowner::regrole, relrowsecurity, relforcerowsecurity,
      ${privileges(`coalesce(relacl, acldefault(case relkind when 'S' then 's' else 'r' end::"char", relowner))`)}) as text
  from relations
union all
select key, 'security_invoker', null, oid::text, 'option' from relations where 'security_invoker=true' = any (reloptions)
union all
select key, null, attname, concat_ws(' ', attrelid, attnum, atttypid, atttypmod, attcollation, relfilenode),
    ${privileges("attacl")}::text
  from relations join pg_attribute on attrelid = oid where attnum > 0 and not attisdropped
union all
select key, name,
    (select min(attname::text) from pg_depend join pg_attribute on (attrelid, attnum) = (refobjid, refobjsubid)
      where (classid, objid, refobjid) = (class, object, relation) and name like 'hand\\_%'),
    null, state
  from relations join parts on relation = oid
union all
select key, null, null, oid::text, concat_ws(' ', typowner::regrole, ${privileges("coalesce(typacl, acldefault('T', typowner))")})
  from entries join pg_type on oid = case kind when 'type' then name::regtype end
union all
select key, null, null, oid::text, concat_ws(' ', proowner::regrole, ${privileges("coalesce(proacl, acldefault('f', proowner))")})
  from entries join pg_proc on oid = case kind when 'function' then name::regprocedure end
`;

export interface Fact {
  /** The key of the object, column or modelled trigger that it hangs on. */
  on: string;
  text: string;
  /** The name of what was made by hand. */
  name?: string;
  /** Changes when the object or column is made anew or converted. */
  storage?: string;
}

export async function factsOf(client: pg.Client, inventory: Entry[]): Promise<Fact[]> {
  const { rows } = await client.query({
    name: "facts",
    text: FACTS,
    values: [JSON.stringify(inventory)],
  });
  return rows.flatMap(({ key, part, column, storage, text }) => {
    const { columns = {}, triggers = {} } = inventory.find((entry) => entry.key === key)!;
    const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;
    const isModelled = part && !/^hand_|^security_invoker$/.test(part);
    if (isModelled) {
      const trigger = triggers[quoted(part)];
      return trigger ? { on: `${key} ${trigger}`, text } : [];
    }
    // The columns that traits add, and those of `select *`, have no key.
    const on = column ? `${key} ${columns[quoted(column)]}` : key;
    return part ? { on, name: part, text: `${part} ${text}` } : { on, text, storage };
  });
}

export function linesOf(facts: Fact[], keys?: Set<string>) {
  return facts
    .filter(({ on }) => keys?.has(on) ?? true)
    .map(({ on, text }) => `${on}: ${text}`)
    .sort();
}
