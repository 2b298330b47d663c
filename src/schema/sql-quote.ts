import type { SqlPath } from "./names";

export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** The keywords that cannot name a table or column, in any version of PostgreSQL from 15 on. */
export const RESERVED_WORDS = words(`
  all analyse analyze and any array as asc asymmetric authorization binary both case cast check
  collate collation column concurrently constraint create cross current_catalog current_date
  current_role current_schema current_time current_timestamp current_user default deferrable desc
  distinct do else end except false fetch for foreign freeze from full grant group having ilike in
  initially inner intersect into is isnull join lateral leading left like limit localtime
  localtimestamp natural not notnull null offset on only or order outer overlaps placing primary
  references returning right select session_user similar some symmetric system_user table
  tablesample then to trailing true union unique user using variadic verbose when where window
  with
`);

/** The keywords that can name a table or column, but not a type or function. */
const COLUMN_NAME_KEYWORDS = words(`
  between bigint bit boolean char character coalesce dec decimal exists extract float graph_table
  greatest grouping inout int integer interval json json_array json_arrayagg json_exists
  json_object json_objectagg json_query json_scalar json_serialize json_table json_value least
  merge_action national nchar none normalize nullif numeric out overlay position precision real
  row setof smallint substring time timestamp treat trim values varchar xmlattributes xmlconcat
  xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable
`);

/** Whether a name stands for a table, column or index without quotes. */
export function isBareColumnName(name: string): boolean {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !RESERVED_WORDS.has(name);
}

/** Quotes an identifier, only where it needs it. */
export function quoteName(name: string): string {
  if (isBareColumnName(name) && !COLUMN_NAME_KEYWORDS.has(name)) return name;
  return `"${name.replaceAll('"', '""')}"`;
}

export function quotePath({ schema, name }: SqlPath): string {
  return schema === undefined ? quoteName(name) : `${quoteName(schema)}.${quoteName(name)}`;
}

/** The E'' form means the same whatever `standard_conforming_strings` is set to. */
export function quoteText(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  if (!/[\\\r\n]/.test(text)) return quoted;
  return `E${quoted.replaceAll("\\", "\\\\").replaceAll("\r", "\\r").replaceAll("\n", "\\n")}`;
}

/** Dollar-quotes a body of code with a tag that it does not contain. */
export function quoteBody(body: string): string {
  let tag = "$$";
  for (let attempt = 1; (body + tag).indexOf(tag) < body.length; attempt++)
    tag = `$body${attempt}$`;
  return tag + body + tag;
}
