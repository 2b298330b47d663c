// What others do to a database between its migrations. Whatever they make is named hand_ and a number.
import type pg from "pg";
import { ownedSequenceSql, type Entry } from "./inventory";
import type { Pick } from "./scene";

interface Deed {
  pick: Pick;
  entry: Entry;
  /** A name for something new. */
  name: string;
  column?: string;
}

const STATES = ["enable", "disable", "enable replica", "enable always"];
const TABLES = ["table", "foreign table"];
const RELATIONS = [...TABLES, "view", "materialized view"];

const grantee = (pick: Pick) =>
  pick(["public", "pg_monitor", "pg_signal_backend with grant option"]);

function sequenceSql({ name, field }: Entry, sql: string) {
  const sequence = field ? ownedSequenceSql(`'${name}'`, `'${field}'`) : `'${name}'`;
  return `do $$ begin execute format('${sql}', ${sequence}); end $$`;
}

function addTrigger({ entry, name, column, pick }: Deed) {
  const event = pick(["update", "update", "update", `update of ${column}`]);
  const when = pick(["", "", "", `when (old.${column} is null or true)`]);
  return `create trigger ${name} before ${event} on ${entry.name} for each row ${when}
      execute function hand.${pick(["skip", "undo"])}();
    alter table ${entry.name} ${pick(["enable", ...STATES])} trigger ${name}`;
}

function hideRows({ entry, name, column, pick }: Deed) {
  return `alter table ${entry.name} enable row level security, ${pick(["force", "force", "no force"])} row level security;
    create policy ${name} on ${entry.name} using (${pick(["false", "false", `${column} is null`])})`;
}

function addIndex({ entry, name, column, pick }: Deed) {
  // No other index is like it, or that of a partitioned table would take it over as its part.
  const key = column ? pick([column, `(${column} is null)`]) : "(1)";
  return `create index ${name} on ${entry.name} (${key}, ('${name}'::text))`;
}

function switchTrigger({ entry, pick }: Deed) {
  const trigger = pick(Object.keys(entry.triggers ?? {}));
  return trigger && `alter table ${entry.name} ${pick(STATES.slice(1))} trigger ${trigger}`;
}

/** Each with the kinds of object that it applies to. */
const DEEDS: [string[], (deed: Deed) => string | undefined][] = [
  [["table"], hideRows],
  [["table"], hideRows],
  [TABLES, addTrigger],
  [TABLES, addTrigger],
  [TABLES, switchTrigger],
  [TABLES, switchTrigger],
  [["table"], addIndex],
  [["table"], addIndex],
  [["materialized view"], addIndex],
  [
    ["table"],
    ({ entry, name, column }) =>
      `alter table ${entry.name} add constraint ${name} check (${column} is null or true) no inherit`,
  ],
  [
    ["view"],
    ({ entry, name }) =>
      `create trigger ${name} instead of delete on ${entry.name} for each row execute function hand.skip()`,
  ],
  [["view"], ({ entry }) => `alter view ${entry.name} set (security_invoker = true)`],
  [
    RELATIONS,
    ({ entry, name, column }) =>
      `create view hand.${name} as select ${column ?? 1} from ${entry.name}`,
  ],
  [
    RELATIONS,
    ({ entry, pick }) => `grant ${pick(["select", "all"])} on ${entry.name} to ${grantee(pick)}`,
  ],
  [
    ["view", "materialized view"],
    ({ entry, pick }) => `grant select on ${entry.name} to ${grantee(pick)}`,
  ],
  [
    RELATIONS,
    ({ entry, column, pick }) =>
      column && `grant update (${column}) on ${entry.name} to ${grantee(pick)}`,
  ],
  [
    ["sequence"],
    ({ entry, pick }) => sequenceSql(entry, `grant usage on sequence %s to ${grantee(pick)}`),
  ],
  ...["type", "function"].map((kind): (typeof DEEDS)[number] => [
    [kind],
    ({ entry, pick }) =>
      pick([
        `revoke all on ${kind} ${entry.name} from public`,
        `grant all on ${kind} ${entry.name} to ${grantee(pick)}`,
      ]),
  ]),
];

/** What PostgreSQL offers on some tables and columns only, such as an index on a virtual column. */
const NOT_OFFERED = ["0A000", "42809", "42P16"];

/** Does one thing to one of the objects, and gives its SQL unless there was nothing to do. */
export async function touch(client: pg.Client, inventory: Entry[], pick: Pick, number: number) {
  const [kinds, write] = pick(DEEDS);
  const entry = pick(inventory.filter(({ kind }) => kinds.includes(kind)));
  const column = pick(Object.keys(entry?.columns ?? {}));
  const sql = entry && write({ pick, entry, column, name: `hand_${number}` });
  if (!sql) return undefined;
  return client.query(sql).then(
    () => sql,
    (error) => {
      // A child that is no partition has none of its parent's triggers.
      const lacksTrigger =
        write === switchTrigger && entry.key.startsWith("child") && error.code === "42704";
      if (!NOT_OFFERED.includes(error.code) && !lacksTrigger)
        throw new Error(sql, { cause: error });
    },
  );
}

/** The SQL that drops what was made by hand. */
export async function removalOf(client: pg.Client, name: string) {
  const { rows } = await client.query(`
    select format('drop %s %s', case relkind when 'v' then 'view' else 'index' end, oid::regclass) as sql
      from pg_class where relname = '${name}'
    union all select format('drop trigger ${name} on %s', tgrelid::regclass)
      from pg_trigger where tgname = '${name}' and tgparentid = 0
    union all select format('drop policy ${name} on %s', polrelid::regclass)
      from pg_policy where polname = '${name}'
    union all select format('alter table %s drop constraint ${name}', conrelid::regclass)
      from pg_constraint where conname = '${name}'`);
  return rows[0].sql;
}

/** The facts of a catalog that the models account for. */
export function modelled(catalog: string[]) {
  return catalog
    .filter((fact) => !/\bhand(\b|_\d)/.test(fact))
    .map((fact) => fact.replace(/,?security_invoker=true/, ""))
    .sort();
}
