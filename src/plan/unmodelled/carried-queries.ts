// For each kind of thing that SQL may have added to an object, a query for the statements that add
// it to its replacement. They read `rebuilt`, and `objects`, which adds the unmodelled members.
import { stateSql } from "../objects/partition-triggers";
import { HOSTS } from "./members-query";

export interface CarriedQuery {
  /** The kinds of object that the query applies to, by their SQL keywords. */
  readonly labels: readonly string[];
  /** CREATE OR REPLACE resets this too. Anything else is carried only if the old object is gone. */
  readonly isReset?: true;
  /** What follows FROM. It gives `sql`, which is null if the thing cannot be carried. */
  readonly from: string;
  /** The query also gives the statement's `column_name`, which the replacement may lack. */
  readonly isOfColumn?: true;
}

const ROUTINES = ["FUNCTION", "PROCEDURE"];
const VIEWS = ["VIEW", "MATERIALIZED VIEW"];
const RELATIONS = [...VIEWS, "FOREIGN TABLE", "TABLE"];
const WITH_INDEXES = ["INDEX", "CONSTRAINT", "MATERIALIZED VIEW", "TABLE", "COLUMN"];

const GRANTEE = "coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC')";
const GRANT_OPTION = "CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END";

/** A new object starts with default privileges, which the old one may not have had. */
function access(
  labels: readonly string[],
  catalog: string,
  prefix: string,
  kind: string,
  word: string,
): CarriedQuery {
  const [owner, acl] = [`${prefix}owner`, `${prefix}acl`];
  return {
    labels,
    from: `rebuilt JOIN ${catalog} c ON (c.tableoid, c.oid) = (class, id), concat(
  format('ALTER %s OWNER TO %s;', target, ${owner}::regrole),
  (SELECT string_agg(format('REVOKE ALL ON ${word} %s FROM %s;', name, ${GRANTEE}), '')
   FROM (SELECT 0 UNION SELECT ${owner} UNION SELECT (aclexplode(defaclacl)).grantee FROM pg_default_acl) AS roles (grantee)
   WHERE ${acl} IS NOT NULL OR EXISTS (SELECT FROM pg_default_acl)),
  (SELECT string_agg(format('GRANT %s ON ${word} %s TO %s %s;', privilege_type, name, ${GRANTEE}, ${GRANT_OPTION}), '')
   FROM aclexplode(coalesce(${acl}, acldefault('${kind}', ${owner})))
   WHERE ${acl} IS NOT NULL OR EXISTS (SELECT FROM pg_default_acl))) AS sql
WHERE field IS NULL AND parent IS NULL`,
  };
}

const OPTIONS: CarriedQuery = {
  labels: [...VIEWS, "INDEX"],
  isReset: true,
  from: `rebuilt JOIN pg_class c ON (c.tableoid, c.oid) = (class, id), pg_options_to_table(reloptions),
  format('ALTER %s SET (%I = %L)', target, option_name, option_value) AS sql
WHERE field IS NULL AND option_name <> ALL (modelled)`,
};

/** The value of a setting that is a list is stored with its quotes. */
const ATTRIBUTES: CarriedQuery = {
  labels: ROUTINES,
  isReset: true,
  from: `rebuilt JOIN pg_proc c ON (c.tableoid, c.oid) = (class, id), LATERAL (
  VALUES ('SECURITY', CASE WHEN prosecdef THEN 'SECURITY DEFINER' END),
    ('STRICT', CASE WHEN proisstrict THEN 'STRICT' END),
    ('VOLATILITY', CASE provolatile WHEN 'i' THEN 'IMMUTABLE' WHEN 's' THEN 'STABLE' END),
    ('PARALLEL', CASE proparallel WHEN 's' THEN 'PARALLEL SAFE' WHEN 'r' THEN 'PARALLEL RESTRICTED' END),
    ('LEAKPROOF', CASE WHEN proleakproof THEN 'LEAKPROOF' END),
    ('COST', 'COST ' || nullif(procost, 100)),
    ('ROWS', 'ROWS ' || nullif(nullif(prorows, 0), 1000))
  UNION ALL SELECT lower(option_name), format('SET %I TO %s', option_name, CASE
    WHEN option_name IN ('search_path', 'temp_tablespaces') THEN coalesce(nullif(nullif(option_value, '""'), ''), '''''')
    ELSE quote_literal(option_value) END)
  FROM pg_options_to_table(proconfig)
) AS attributes (attribute, clause), format('ALTER %s %s', target, clause) AS sql
WHERE clause IS NOT NULL AND attribute <> ALL (modelled)`,
};

function ofColumns(labels: readonly string[], statements: string, isReset?: true): CarriedQuery {
  return {
    labels,
    isReset,
    isOfColumn: true,
    from: `rebuilt JOIN pg_attribute ON attrelid = id AND attnum > 0 AND NOT attisdropped
  AND attname = coalesce(field, attname),
  coalesce(columns ->> attname, attname) AS column_name, LATERAL (
  ${statements}
) AS statements (sql)
WHERE columns IS NOT NULL AND sql IS NOT NULL`,
  };
}

const COLUMNS = ofColumns(
  [...VIEWS, "COLUMN"],
  `SELECT format('GRANT %s (%I) ON %s TO %s %s', privilege_type, column_name, name, ${GRANTEE}, ${GRANT_OPTION})
  FROM aclexplode(attacl)
  UNION ALL SELECT format('COMMENT ON COLUMN %s.%I IS ', name, column_name) || quote_literal(col_description(id, attnum))
  WHERE field IS NULL OR 'COMMENT' <> ALL (modelled)
  UNION ALL SELECT format('SECURITY LABEL FOR %I ON COLUMN %s.%I IS %L', provider, name, column_name, label)
  FROM pg_seclabel WHERE (classoid, objoid, objsubid) = (class, id, attnum)
  UNION ALL SELECT format('ALTER VIEW %s ALTER %I SET DEFAULT %s', name, column_name, pg_get_expr(adbin, id))
  FROM pg_attrdef WHERE (adrelid, adnum) = (id, attnum) AND field IS NULL`,
);

const SET_COLUMN = "SELECT format('ALTER TABLE ONLY %s ALTER %I SET ', name, column_name) ||";

const STORED_COLUMNS = ofColumns(
  ["MATERIALIZED VIEW", "COLUMN"],
  `${SET_COLUMN} 'STATISTICS ' || nullif(attstattarget, -1)
  UNION ALL ${SET_COLUMN} format('(%s)', option) FROM unnest(attoptions) AS option WHERE option ~ '^n_distinct'
  UNION ALL SELECT format('ALTER TABLE %s ALTER %I SET NOT NULL', name, column_name)
  WHERE attnotnull AND 'NOT NULL' <> ALL (modelled)
  UNION ALL ${SET_COLUMN} 'DEFAULT ' || pg_get_expr(adbin, id)
  FROM pg_attrdef WHERE (adrelid, adnum) = (id, attnum) AND attgenerated = '' AND 'DEFAULT' <> ALL (modelled)`,
);

/** A change of type resets these. */
const STORAGE = ofColumns(
  ["MATERIALIZED VIEW", "COLUMN"],
  `${SET_COLUMN} unnest(ARRAY[
    'STORAGE ' || CASE nullif(attstorage, (SELECT typstorage FROM pg_type WHERE oid = atttypid))
      WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
    'COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END])`,
  true,
);

/** Each value is added before the next one that stays, so that the sort order is kept. */
const ENUM_VALUES: CarriedQuery = {
  labels: ["TYPE"],
  from: `rebuilt, LATERAL (
  SELECT string_agg(format('ALTER %s ADD VALUE %L %s;', target, enumlabel, (
    SELECT 'BEFORE ' || quote_literal(later.enumlabel) FROM pg_enum later
    WHERE later.enumtypid = id AND later.enumsortorder > e.enumsortorder AND 'new ' || later.enumlabel = ANY (modelled)
    ORDER BY later.enumsortorder LIMIT 1)), '' ORDER BY enumsortorder)
  FROM pg_enum e WHERE enumtypid = id AND NOT ARRAY['old ' || enumlabel, 'new ' || enumlabel] && modelled
) AS statements (sql)
WHERE sql IS NOT NULL`,
};

const DOMAIN_RULES: CarriedQuery = {
  labels: ["DOMAIN"],
  from: `rebuilt JOIN pg_type c ON (c.tableoid, c.oid) = (class, id), LATERAL (
  VALUES ('NOT NULL', CASE WHEN typnotnull THEN '' END), ('DEFAULT', pg_get_expr(typdefaultbin, 0))
) AS rules (rule, value), format('ALTER %s SET %s %s', target, rule, value) AS sql
WHERE value IS NOT NULL AND rule <> ALL (modelled)`,
};

const STATISTICS: CarriedQuery = {
  labels: ["MATERIALIZED VIEW", "TABLE", "COLUMN"],
  from: `objects JOIN pg_statistic_ext c ON (c.tableoid, c.oid) = (class, id), concat(
  format('ALTER %s OWNER TO %s;', target, stxowner::regrole),
  'ALTER ' || target || ' SET STATISTICS ' || nullif(stxstattarget, -1)) AS sql`,
};

const MEMBERS: CarriedQuery = { labels: HOSTS, from: "definitions" };

const INDEX_USES: CarriedQuery = {
  labels: WITH_INDEXES,
  from: `objects LEFT JOIN pg_constraint c ON (c.tableoid, c.oid) = (class, id) AND contype <> 'f'
  JOIN pg_index ON indexrelid = coalesce(conindid, id), unnest(ARRAY[
    CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %s', parent, name) END,
    CASE WHEN indisreplident THEN format('ALTER TABLE %s REPLICA IDENTITY USING INDEX %s', parent, name) END]) AS sql
WHERE sql IS NOT NULL`,
};

const DEFERRAL: CarriedQuery = {
  labels: ["CONSTRAINT"],
  from: `rebuilt JOIN pg_constraint c ON (c.tableoid, c.oid) = (class, id),
  format('ALTER TABLE %s ALTER CONSTRAINT %s DEFERRABLE %s', parent, name, CASE WHEN condeferred THEN 'INITIALLY DEFERRED' END) AS sql
WHERE contype = 'f' AND condeferrable AND 'DEFERRABLE' <> ALL (modelled)`,
};

const TABLESPACES: CarriedQuery = {
  labels: WITH_INDEXES,
  from: `objects JOIN pg_class c ON (c.tableoid, c.oid) = (class, id) JOIN pg_tablespace s ON s.oid = reltablespace,
  format('ALTER %s SET TABLESPACE %I', target, spcname) AS sql
WHERE field IS NULL`,
};

/**
 * A partition's copy of a trigger follows the original, unless it was set by itself. The partition
 * is found by its id in the end, since it may be renamed or leave meanwhile.
 */
const TRIGGER_STATES: CarriedQuery = {
  labels: ["TRIGGER", "FOREIGN TABLE", "TABLE"],
  from: `objects JOIN pg_trigger c ON (c.tableoid, c.oid) = (class, id), concat(
  CASE WHEN tgenabled <> 'O' THEN format('ALTER TABLE %s %s TRIGGER %s;', parent, ${stateSql("tgenabled")}, name) END,
  (SELECT string_agg(format('DO %L;', format(
     'BEGIN IF EXISTS (SELECT FROM pg_trigger WHERE tgrelid = %1$s AND tgname = %2$L) THEN EXECUTE %3$L || %1$s::regclass || %4$L; END IF; END',
     p.tgrelid, (parse_ident(name))[1], 'ALTER TABLE ONLY ', concat(' ', ${stateSql("p.tgenabled")}, ' TRIGGER ', name))), '')
   FROM pg_partition_tree(c.tgrelid) JOIN pg_trigger p ON p.tgrelid = relid
   WHERE p.tgname = c.tgname AND p.tgenabled <> c.tgenabled)) AS sql`,
};

const COMMENTS: CarriedQuery = {
  labels: [...HOSTS, ...ROUTINES, "TYPE", "SERVER", "INDEX", "CONSTRAINT", "TRIGGER"],
  from: `objects, LATERAL (
  SELECT format('COMMENT ON %s IS %L', target, description)
  FROM pg_description WHERE (classoid, objoid, objsubid) = (class, id, 0) AND 'COMMENT' <> ALL (modelled)
  UNION ALL SELECT format('SECURITY LABEL FOR %I ON %s IS %L', provider, target, label)
  FROM pg_seclabel WHERE (classoid, objoid, objsubid) = (class, id, 0)
) AS statements (sql)
WHERE field IS NULL`,
};

/** In the order in which their statements run. */
export const CARRIED_QUERIES: readonly CarriedQuery[] = [
  access(RELATIONS, "pg_class", "rel", "r", "TABLE"),
  access(ROUTINES, "pg_proc", "pro", "f", "ROUTINE"),
  access(["TYPE", "DOMAIN"], "pg_type", "typ", "T", "TYPE"),
  access(["SERVER"], "pg_foreign_server", "srv", "S", "FOREIGN SERVER"),
  OPTIONS,
  ATTRIBUTES,
  COLUMNS,
  STORED_COLUMNS,
  STORAGE,
  ENUM_VALUES,
  DOMAIN_RULES,
  MEMBERS,
  STATISTICS,
  INDEX_USES,
  DEFERRAL,
  TABLESPACES,
  TRIGGER_STATES,
  COMMENTS,
];
