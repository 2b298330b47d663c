// The SQL that creates a sequence, advances it, and sets its privileges. Names are quoted already.
import type { SequenceOptions } from "../../schema/schema";
import { descends, rangeOf } from "../../schema/sequences";
import { quoteBody, quoteText } from "../../schema/sql-quote";
import { clauses } from "./database-object";

/** The options that differ from PostgreSQL's defaults. */
export function sequenceClauses({
  increment,
  min,
  max,
  start,
  cache,
  cycle,
}: SequenceOptions): string {
  return clauses(
    increment && `INCREMENT BY ${increment}`,
    min && `MINVALUE ${min}`,
    max && `MAXVALUE ${max}`,
    start && `START WITH ${start}`,
    cache && `CACHE ${cache}`,
    cycle && "CYCLE",
  );
}

/** The clauses of ALTER SEQUENCE that lead from one set of options to another, if any. */
export function sequenceChanges(before: SequenceOptions, after: SequenceOptions): string {
  const type = before.type !== after.type && `AS ${after.type ?? "bigint"}`;
  if (sequenceClauses(before) === sequenceClauses(after)) return clauses(type);
  const start = after.start ?? (descends(after) ? (after.max ?? "-1") : (after.min ?? "1"));
  return clauses(
    type,
    `INCREMENT BY ${after.increment ?? 1}`,
    after.min ? `MINVALUE ${after.min}` : "NO MINVALUE",
    after.max ? `MAXVALUE ${after.max}` : "NO MAXVALUE",
    `START WITH ${start} CACHE ${after.cache ?? 1}`,
    after.cycle ? "CYCLE" : "NO CYCLE",
  );
}

export function createSequenceSql(sequence: string, options: SequenceOptions): string {
  return clauses(
    `CREATE SEQUENCE ${sequence}`,
    options.type && `AS ${options.type}`,
    sequenceClauses(options),
  );
}

/** Advances a sequence past the values of a column. It never moves back. */
export function passValuesSql(
  sequence: string,
  options: SequenceOptions,
  table: string,
  column: string,
  isNew = false,
): string {
  const [last, isPast] = descends(options) ? [`min(${column})`, "<="] : [`max(${column})`, ">="];
  // If SQL has reversed the sequence's direction, it is left where it is.
  const isSameWay = `seqrelid = ${quoteText(sequence)}::regclass AND seqincrement ${isPast} 0`;
  const position = isNew ? sequence : `${sequence}, pg_sequence WHERE ${isSameWay}`;
  const condition = `${last} ${isPast} (SELECT last_value FROM ${position})`;
  return `SELECT setval(${quoteText(sequence)}, ${last}) FROM ${table} HAVING ${condition}`;
}

/** Advances a sequence to another's position. It never moves back. */
export function passSequenceSql(sequence: string, options: SequenceOptions, old: string): string {
  const [position, isPast] = descends(options)
    ? ["last_value, NOT is_called", "<"]
    : ["last_value, is_called", ">"];
  const condition = `(${position}) ${isPast} (SELECT ${position} FROM ${sequence})`;
  return `SELECT setval(${quoteText(sequence)}, last_value, is_called) FROM ${old}\n  WHERE ${condition}`;
}

/** LOCK takes no sequence. An ALTER that changes nothing makes `nextval` wait, and `setval` roll back. */
export function lockSequenceSql(sequence: string): string {
  const body = `
BEGIN
  -- Locks the sequence, and changes nothing.
  EXECUTE format('ALTER SEQUENCE %s START WITH %s', seqrelid::regclass, seqstart)
    FROM pg_sequence WHERE seqrelid = ${quoteText(sequence)}::regclass;
END
`;
  return `DO ${quoteBody(body)}`;
}

/** OWNED BY needs the sequence to have the table's owner. The former owner keeps its access. */
export function takeTableOwnerSql(sequence: string, table: string): string {
  const body = `
DECLARE
  counter regclass := ${quoteText(sequence)};
  former regrole := relowner FROM pg_class WHERE oid = counter;
  wanted regrole := relowner FROM pg_class WHERE oid = ${quoteText(table)}::regclass;
BEGIN
  EXECUTE format('ALTER SEQUENCE %s OWNER TO %s', counter, wanted);
  IF NOT pg_has_role(former, wanted, 'USAGE') THEN
    EXECUTE format('GRANT ALL ON SEQUENCE %s TO %s', counter, former);
  END IF;
END
`;
  return `DO ${quoteBody(body)}`;
}

/** Gives a new sequence the privileges of an old one and no others, and its owner unless a column owns it. */
export function copyAccessSql(sequence: string, old: string, isOwned: boolean): string {
  const owner = `EXECUTE format('ALTER SEQUENCE %s OWNER TO %s', made, relowner::regrole) FROM pg_class WHERE oid = former;`;
  const body = `
DECLARE
  former regclass := ${quoteText(old)};
  made regclass := ${quoteText(sequence)};
  one text;
BEGIN${isOwned ? "" : `\n  ${owner}`}
  FOR one IN
    SELECT format(
      CASE oid WHEN made THEN 'REVOKE %s ON SEQUENCE %s FROM %s' ELSE 'GRANT %s ON SEQUENCE %s TO %s %s' END,
      privilege_type, made, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
      CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END)
    FROM pg_class, aclexplode(coalesce(relacl, acldefault('s', relowner)))
    WHERE oid IN (made, former) AND grantee <> (SELECT relowner FROM pg_class WHERE oid = made)
    ORDER BY oid = former
  LOOP
    EXECUTE one;
  END LOOP;
END
`;
  return `DO ${quoteBody(body)}`;
}

const TYPE_LIMITS = "32767, 2147483647, 9223372036854775807";

/** SQL for the clause that copies each option. A limit that is the type's follows the new type. */
const ACTUAL_CLAUSES = {
  increment: "'INCREMENT BY ' || seqincrement",
  min: `CASE WHEN ~seqmin IN (${TYPE_LIMITS}) THEN 'NO MINVALUE' ELSE 'MINVALUE ' || seqmin END`,
  max: `CASE WHEN seqmax IN (${TYPE_LIMITS}) THEN 'NO MAXVALUE' ELSE 'MAXVALUE ' || seqmax END`,
  start: "'START WITH ' || seqstart",
  cache: "'CACHE ' || seqcache",
  cycle: "CASE WHEN seqcycle THEN 'CYCLE' ELSE 'NO CYCLE' END",
} as const;

/** Gives a new sequence the comment of an old one, and each option that the models do not change. */
export function copyOptionsSql(
  sequence: string,
  options: SequenceOptions,
  old: string,
  oldOptions: SequenceOptions,
): string {
  const keys = Object.keys(ACTUAL_CLAUSES) as (keyof typeof ACTUAL_CLAUSES)[];
  // The limits and the start have defaults that depend on each other.
  const isRange = (key: string): boolean => ["min", "max", "start"].includes(key);
  const kept = keys.filter((key) =>
    isRange(key) ? rangeOf(options) === rangeOf(oldOptions) : options[key] === oldOptions[key],
  );
  const restart = `CASE WHEN is_outside THEN 'RESTART' END`;
  const keepsRange = kept.includes("start");
  const alter = `
  EXECUTE concat_ws(' ', 'ALTER SEQUENCE', made,
      ${[...kept.map((key) => ACTUAL_CLAUSES[key]), restart].join(",\n      ")})
    FROM pg_sequence WHERE seqrelid = former;
  IF is_outside THEN PERFORM setval(made, last_value, is_called) FROM ${old}; END IF;`;
  const isOutside = `last_value NOT BETWEEN seqmin AND seqmax FROM ${sequence}, pg_sequence WHERE seqrelid = former`;
  const body = `
DECLARE
  former regclass := ${quoteText(old)};
  made regclass := ${quoteText(sequence)};
  is_outside boolean := ${keepsRange ? isOutside : "false"};
BEGIN${kept.length > 0 ? alter : ""}
  EXECUTE format('COMMENT ON SEQUENCE %s IS %L', made, obj_description(former, 'pg_class'));
END
`;
  return `DO ${quoteBody(body)}`;
}
