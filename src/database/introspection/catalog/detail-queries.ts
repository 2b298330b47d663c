// Finds the details that the models cannot express, of objects that are otherwise modelled.
import { findings, named, ofUser, onUserRelation } from "./query-parts";

type Cases = readonly (readonly [what: string, condition: string])[];

/** One row for each case that holds of the object `o` of a catalog, or of its `column`. */
function details(catalog: string, from: string, cases: Cases, column?: string): string {
  const id = `concat_ws(':', '${catalog}', o.oid, ${column ?? "null"})`;
  const found = cases.map(([what, when]) => `case when ${when} then '${what}' end`);
  return `${findings("detail", id, `what || ' ' || ${named(catalog, "o.oid", column)}`)}
    from ${from} o, unnest(array[${found.join(", ")}]) what
    where what is not null and (${cases.map(([, when]) => `(${when})`).join(" or ")})`;
}

const hasComment = (catalog: string): string =>
  `o.oid in (select objoid from pg_description where classoid = '${catalog}'::regclass)`;

const relations = details("pg_class", "relations", [
  ["row-level security of", "o.relrowsecurity or o.relforcerowsecurity"],
  ["the replica identity of", "o.relkind in ('r', 'p') and o.relreplident <> 'd'"],
  ["the tablespace of", "o.reltablespace <> 0"],
  ["the access method of", "o.relam not in (0, (select oid from pg_am where amname = 'heap'))"],
  ["the row type of", "o.reloftype <> 0"],
  [
    "the disabled foreign key checks of",
    "o.oid in (select tgrelid from pg_trigger where tgenabled <> 'O' and tgisinternal)",
  ],
]);

const columns = details(
  "pg_class",
  `(select c.oid, c.relkind, t.typstorage, a.*
    from relations c
    join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
    join pg_type t on t.oid = a.atttypid)`,
  [
    ["the storage of", "o.attstorage <> o.typstorage or o.attcompression <> ''"],
    ["the statistics of", "o.attstattarget >= 0 or o.attoptions::text ~ 'n_distinct'"],
    ["the comment on", "o.relkind in ('v', 'm') and col_description(o.oid, o.attnum) is not null"],
    ["the default of", "o.relkind = 'v' and o.atthasdef"],
    ["the options of", "o.attfdwoptions is not null and not o.attislocal"],
  ],
  "o.attnum",
);

const indexes = details(
  "pg_class",
  `(select x.*, i.* from pg_index i join pg_class x on x.oid = i.indexrelid
    where ${onUserRelation("i.indrelid")})`,
  [
    ["clustering on", "o.indisclustered"],
    ["the tablespace of", "o.reltablespace <> 0"],
    [
      "the included columns and storage parameters of",
      "o.indisexclusion and (o.reloptions is not null or o.indnatts > o.indnkeyatts)",
    ],
    [
      "the storage parameters of",
      `o.relispartition and o.reloptions is distinct from
        (select reloptions from pg_inherits join pg_class on oid = inhparent where inhrelid = o.oid)`,
    ],
    [
      "the statistics of",
      `o.indexprs is not null
        and exists (select from pg_attribute where attrelid = o.oid and attstattarget >= 0)`,
    ],
    [
      "the comment on",
      `${hasComment("pg_class")} and (o.relispartition or exists
        (select from pg_constraint where conindid = o.oid and contype in ('p', 'u', 'x')))`,
    ],
  ],
);

const routines = details(
  "pg_proc",
  ofUser("pg_proc", "x.prokind in ('f', 'p') and x.probin is null"),
  [
    ["the cost of", "o.procost not in (1, 100)"],
    ["the row estimate of", "o.prorows not in (0, 1000)"],
    ["LEAKPROOF on", "o.proleakproof"],
    ["the support function of", "o.prosupport <> 0"],
  ],
);

const triggers = details(
  "pg_trigger",
  `(select * from pg_trigger where not tgisinternal and ${onUserRelation("tgrelid")})`,
  [
    ["ENABLE ALWAYS on", "o.tgparentid = 0 and o.tgenabled = 'A'"],
    [
      "the enabling or disabling of",
      "o.tgenabled <> (select tgenabled from pg_trigger where oid = o.tgparentid)",
    ],
    ["the FROM table of", "o.tgparentid = 0 and o.tgconstrrelid <> 0"],
    ["the comment on", hasComment("pg_trigger")],
  ],
);

const domainChecks = details("pg_constraint", ofUser("pg_constraint", "x.contypid <> 0"), [
  ["NOT VALID on", "not o.convalidated"],
  ["the comment on", hasComment("pg_constraint")],
]);

/** Not-null constraints, and the copies of a parent's constraints. */
const unnamedConstraints = details(
  "pg_constraint",
  `(select * from pg_constraint
    where (contype = 'n' or conparentid <> 0 or not conislocal) and ${onUserRelation("conrelid")})`,
  [
    ["NOT VALID on", "o.contype = 'n' and o.conislocal and not o.convalidated"],
    ["NO INHERIT on", "o.contype = 'n' and o.connoinherit"],
    ["the comment on", hasComment("pg_constraint")],
  ],
);

const servers = details("pg_foreign_server", ofUser("pg_foreign_server"), [
  ["the type and version of", "o.srvtype is not null or o.srvversion is not null"],
  ["the comment on", hasComment("pg_foreign_server")],
]);

const publicSchema = details(
  "pg_namespace",
  "(select * from pg_namespace where nspname = 'public')",
  [["the comment on", "obj_description(o.oid, 'pg_namespace') <> 'standard public schema'"]],
);

const securityLabels = `
  ${findings(
    "detail",
    "concat_ws(':', classoid::regclass, objoid, nullif(objsubid, 0))",
    "'the security label on ' || pg_describe_object(classoid, objoid, objsubid)",
  )} from pg_seclabel`;

export const DETAIL_QUERIES = [
  relations,
  columns,
  indexes,
  routines,
  triggers,
  domainChecks,
  unnamedConstraints,
  servers,
  publicSchema,
  securityLabels,
];
