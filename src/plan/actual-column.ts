// SQL may have changed a column's type, so that it differs from the models. These statements check
// the catalog, and read no rows if the column is as the models say.
import { baseType, isOneOf, MOMENT_TYPES, TEXT_TYPES } from "../schema/casts";
import { type ColumnType, storedType } from "../schema/column-type";
import { type Name, sqlNameOf } from "../schema/names";
import { sqlNaming } from "../schema/naming";
import { quoteName, quotePath, quoteText } from "../schema/sql-quote";
import { renderType, typeSql } from "../schema/sql-text";
import { isZoned } from "../schema/time-zones";
import { widens } from "../schema/widening";
import type { Change } from "./change";
import type { Guarded } from "./conversion-guard";
import { columnLabel } from "./hazards";
import type { Locate } from "./objects/database-object";
import { tableSql } from "./probes";
import { safeguard } from "./safeguard";
import { SETTINGS } from "./session-settings";
import type { Column } from "./side";
import type { LatentHazard, Statement } from "./statement";
import { raise } from "./stop";

type Builtin = Extract<ColumnType, { kind: "builtin" }>;

/** How `format_type` spells a type, before and after its size. */
const CATALOG_NAMES: Readonly<Record<string, readonly [string, string?]>> = {
  varchar: ["character varying"],
  char: ["character"],
  varbit: ["bit varying"],
  double_precision: ["double precision"],
  time: ["time", " without time zone"],
  timetz: ["time", " with time zone"],
  timestamp: ["timestamp", " without time zone"],
  timestamptz: ["timestamp", " with time zone"],
};

function catalogName({ name, sizes, array }: Builtin): string {
  const [start, end = ""] = CATALOG_NAMES[name] ?? [name];
  return `${start}${sizes.length > 0 ? `(${sizes.join()})` : ""}${end}${array === undefined ? "" : "[]"}`;
}

function actualTypeSql(column: Column): string {
  return `SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE ${isColumn(column)}`;
}

function isColumn({ table, field }: Column): string {
  return `attrelid = ${quoteText(tableSql(table))}::regclass AND attname = ${quoteText(sqlNameOf(field))}`;
}

/**
 * SQL for whether `actual` is a type that the plan's own checks do not cover. Without `locate`, it
 * is written for the database before the migration.
 */
function isUnexpected(change: Change, { old, pair }: Guarded, locate?: Locate): string {
  const { before } = change;
  const type = storedType(old.field.type);
  if (type.kind === "builtin") {
    if (widens(type, pair.to)) {
      const expected = [type, pair.to as Builtin].map((one) => quoteText(catalogName(one)));
      return `actual NOT IN (${[...new Set(expected)].join(", ")})`;
    }
    if (!isOneOf(type, TEXT_TYPES)) return `actual <> ${quoteText(catalogName(type))}`;
    // Text is checked value by value, whatever its length.
    const texts = TEXT_TYPES.map((name) => quoteText(catalogName({ ...type, name, sizes: [] })));
    return `actual::regtype <> ALL (ARRAY[${texts.join(", ")}]::regtype[])`;
  }
  const plain = sqlNaming(before.schema);
  const naming = locate
    ? { ...plain, type: (name: Name) => quotePath(locate(before.of("type", name))) }
    : plain;
  const differs = `actual::regtype <> ${quoteText(renderType(type, naming))}::regtype`;
  const domain =
    type.kind === "domain" && !type.array ? before.schema.types.get(type.name) : undefined;
  if (domain?.kind !== "domain" || domain.type.kind !== "builtin") return differs;
  const base =
    "(SELECT format_type(typbasetype, typtypmod) FROM pg_type WHERE oid = actual::regtype)";
  return `${differs}\n    OR ${base} <> ${quoteText(catalogName(domain.type))}`;
}

/** A column of another type is converted only if each of its values would convert back. */
export function actualTypeGuard(
  change: Change,
  guarded: Guarded,
  { locate, hasZone }: { readonly locate: Locate; readonly hasZone: boolean },
): Statement {
  const { old, column, pair, converted } = guarded;
  const { table, field } = column;
  const name = quoteName(sqlNameOf(field));
  const [wasArray, isArray] = [pair.from.array !== undefined, pair.to.array !== undefined];
  const alike =
    wasArray === isArray ? converted : isArray ? `(${converted})[1]` : `ARRAY[${converted}]`;
  const forth = `SELECT bool_or(to_jsonb((${alike})${pair.to.kind === "enum" ? "::text" : ""}::`;
  const back = `) IS DISTINCT FROM to_jsonb(${name})) FROM ${tableSql(table)} WHERE ${name} IS NOT NULL`;

  // These types would survive the round trip, but the converted value would mean something else.
  const isTime = isOneOf(pair.to, [...MOMENT_TYPES, "time", "timetz"]);
  const misread = [
    ...(isTime && !hasZone
      ? [`actual ${isZoned(pair.to) ? "NOT LIKE" : "LIKE"} '%with time zone%'`]
      : []),
    ...(wasArray === isArray ? [] : [`actual ${wasArray ? "NOT LIKE" : "LIKE"} '%[]'`]),
  ].map((condition) => ` OR (is_harmed IS NOT NULL AND ${condition})`);
  const becomesText = isOneOf(pair.to, TEXT_TYPES) && !hasZone;
  const settings = [
    ...SETTINGS.floats,
    ...(becomesText ? [...SETTINGS.times.slice(0, 3), ...SETTINGS.bytes] : []),
  ];

  const oldType = typeSql(storedType(old.field.type), change.before.schema);
  const type = typeSql(storedType(field.type), change.after.schema);
  const hint = change.direction === "forward" ? ":using" : ":using-back";
  const cause = ` in this database, not ${oldType}, and ${type} would change its values.`;
  const wayOut = `Change those rows first, or give the field a type that holds them, or a ${hint}.`;
  const label = columnLabel(table, field);
  const body = `DECLARE
  actual text := (${actualTypeSql(column)});
  is_harmed boolean;
BEGIN
  IF ${isUnexpected(change, guarded, locate)} THEN
    ${settings.join("; ")};
    EXECUTE ${quoteText(forth)} || actual || ${quoteText(back)} INTO is_harmed;
  END IF;
  IF is_harmed${misread.join("")} THEN
    ${raise("EXCEPTION", `${label} is `, { sql: "actual" }, `${cause} ${wayOut}`)}
  END IF;
END`;
  const hazard: LatentHazard = {
    kind: "can-fail",
    message: `Fails if ${type} would change a value of ${label}, which is not ${oldType} here.`,
    advice: wayOut,
    isUncertain: true,
    sql: `SELECT 'the type ' || actual AS name FROM (${actualTypeSql(old)}) AS found (actual)
WHERE ${isUnexpected(change, guarded)}`,
  };
  return safeguard("Checks the column's real type.", body, {
    subject: { table: table.name, field: field.name },
    latentHazards: [hazard],
  });
}

/** Where this setting is `on`, a `:using` runs even on a column that has its new type already. */
export const REPEAT_HINTS = "tablewright.repeat_hints";

/** Stops a `:using` on a column that has its new type already, which would be converted twice. */
export function convertedAlreadyGuard(change: Change, column: Column): Statement[] {
  const { id, table, field } = column;
  const old = change.before.columns.get(id);
  if (!old || table.foreign || !change.hintOf(id)?.using) return [];
  const [from, to] = [storedType(old.field.type), storedType(field.type)];
  if (from.kind !== "builtin" || to.kind !== "builtin") return [];
  if (catalogName(from) === catalogName(to)) return [];
  const hasNewType = (one: Column): string =>
    `(${actualTypeSql(one)}) = ${quoteText(catalogName(to))}`;
  const values = `SELECT FROM ${tableSql(table)} WHERE ${quoteName(sqlNameOf(field))} IS NOT NULL`;

  const hint = change.direction === "forward" ? ":using" : ":using-back";
  const type = typeSql(to, change.after.schema);
  const cause = `${columnLabel(table, field)} is ${type} already, so its ${hint} may convert its values a second time.`;
  const advice =
    "If they are converted, record the migration with `migrate --fake`, or remove the hint. If not, run `migrate --repeat-hints`.";
  const body = `BEGIN
  IF ${hasNewType(column)}
    AND current_setting('${REPEAT_HINTS}', true) IS DISTINCT FROM 'on' THEN
    IF EXISTS (${values}) THEN
      ${raise("EXCEPTION", `${cause} ${advice}`)}
    END IF;
  END IF;
END`;
  const hazard: LatentHazard = {
    kind: "can-fail",
    message: `Fails if it holds values: ${cause}`,
    advice,
    isUncertain: true,
    sql: `SELECT ${quoteText(`the type ${type}`)} AS name WHERE ${hasNewType(old)}`,
  };
  return [
    safeguard("Checks that it is not converted yet.", body, {
      subject: { table: table.name, field: field.name },
      latentHazards: [hazard],
    }),
  ];
}

/** A change of type resets the collation. One that SQL gave the column is noted, and set again. */
export function keepingCollations(
  change: Change,
  columns: readonly Column[],
  statements: readonly Statement[],
): Statement[] {
  const { before, after } = change;
  const texts = columns.filter(({ id, table, field }) => {
    const old = before.columns.get(id)?.field;
    if (!old || table.foreign || old.collate !== field.collate) return false;
    return (
      isOneOf(baseType(old.type, before.schema), TEXT_TYPES) &&
      isOneOf(baseType(field.type, after.schema), TEXT_TYPES)
    );
  });
  const [first] = texts;
  if (!first) return [...statements];
  const queries = texts.map((column) => {
    const { table, field } = column;
    const type = typeSql(field.type, after.schema);
    const alter = `ALTER TABLE ${tableSql(table)} ALTER COLUMN ${quoteName(sqlNameOf(field))} TYPE ${type} COLLATE `;
    const expected = field.collate
      ? `${quoteText(quoteName(field.collate))}::regcollation`
      : "typcollation";
    return (
      `(SELECT ${quoteText(alter)} || attcollation::regcollation FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid\n` +
      `      WHERE ${isColumn(column)} AND attcollation NOT IN (0, ${expected}))`
    );
  });
  const subject = {
    table: first.table.name,
    ...(texts.length === 1 && { field: first.field.name }),
  };
  const note = `BEGIN
  PERFORM set_config('tablewright.collations', concat_ws('; ',
    ${queries.join(",\n    ")}), true);
END`;
  const restore = "BEGIN EXECUTE current_setting('tablewright.collations'); END";
  return [
    safeguard("Notes collations that SQL gave.", note),
    ...statements,
    safeguard("Sets those collations again.", restore, { subject }),
  ];
}
