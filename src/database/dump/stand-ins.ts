// Stands in for extensions that the embedded database lacks, so that their users can be read.
import type { CreateExtensionStmt } from "libpg-query";
import type { Extension, Field, Schema } from "../../schema/schema";
import { inParentheses, isWord, textOf, tokenTree } from "../../schema/sql-names/nodes";
import { quoteName } from "../../schema/sql-quote";
import { sqlTokens } from "../../schema/sql-tokens";
import type { Session } from "../connection/session";
import { present } from "../introspection/build/context";
import { naturalName } from "../introspection/build/naming";
import { walk } from "../introspection/expressions/syntax";

/** Introspection skips an extension's members, and every database has plpgsql. */
const hidden = (object: string): string => `ALTER EXTENSION plpgsql ADD ${object}`;

export async function standInExtension(
  session: Session,
  { extname = "", options }: CreateExtensionStmt,
): Promise<Extension> {
  if (extname.endsWith("_fdw")) {
    const wrapper = `FOREIGN DATA WRAPPER ${quoteName(extname)}`;
    await session.batch([`CREATE ${wrapper}`, hidden(wrapper)]);
  }
  let schema: string | undefined;
  walk(
    options?.find((one) => "DefElem" in one && one.DefElem.defname === "schema"),
    (key, value) => {
      if (key === "sval" && value !== "public") schema = String(value);
    },
  );
  const name = naturalName(extname);
  return present({ name, sqlName: name === extname ? undefined : extname, schema });
}

/**
 * Makes a type for the unknown one that starts at `offset`, and gives the statement that uses it.
 * A domain takes no sizes, so they become a part of its name: `"vector(3)"`.
 */
export async function standInType(
  session: Session,
  sql: string,
  offset: number,
): Promise<{ sql: string; name: string }> {
  const rest = sql.slice(offset);
  const pieces = tokenTree(rest);
  const start = isWord(pieces[1], ".") ? 2 : 0;
  const written = pieces.slice(start, inParentheses(pieces[start + 1]) ? start + 2 : start + 1);
  const [word] = sqlTokens(textOf(rest, written));
  const name = `${word?.value}${textOf(rest, written.slice(1))}`;
  const path = textOf(rest, pieces.slice(0, start)) + quoteName(name);
  const [found] = await session.query("select to_regtype($1) is not null as exists", [path]);
  if (!found?.exists)
    await session.batch([`CREATE DOMAIN ${path} AS text`, hidden(`DOMAIN ${path}`)]);
  return { sql: sql.slice(0, offset) + path + rest.slice(written.at(-1)?.end), name };
}

/** Puts back the extensions, and the sizes of their types. */
export function withoutStandIns(
  schema: Schema,
  extensions: readonly Extension[],
  types: ReadonlySet<string>,
): Schema {
  const restored = (field: Field): Field => {
    const { type } = field;
    const last = type.kind === "raw" ? sqlTokens(type.sql).at(-1) : undefined;
    if (type.kind !== "raw" || !last?.value.endsWith(")") || !types.has(last.value)) return field;
    return { ...field, type: { ...type, sql: type.sql.slice(0, last.start) + last.value } };
  };
  const tables = [...schema.tables].map(
    ([name, table]) => [name, { ...table, fields: table.fields.map(restored) }] as const,
  );
  return {
    ...schema,
    tables: new Map(tables),
    extensions: new Map([
      ...schema.extensions,
      ...extensions.map((one) => [one.name, one] as const),
    ]),
  };
}
