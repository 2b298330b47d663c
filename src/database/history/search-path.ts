// A connection's search_path, and the one that Tablewright works under.
import { quoteName, quoteText } from "../../schema/sql-quote";

export interface SearchPath {
  /** As it is written, such as `"$user", public`. */
  readonly setting: string;
  /** Those of its schemas that exist, in order. */
  readonly schemas: readonly string[];
  readonly role: string;
}

/** A select-list item that gives a `SearchPath`. */
export const SEARCH_PATH_SQL = `pg_catalog.json_build_object(
  'setting', pg_catalog.current_setting('search_path'),
  'schemas', pg_catalog.current_schemas(false), 'role', current_user)`;

/** The names in a setting, whether or not such schemas exist. */
export function namesOnPath(setting: string): string[] {
  return [...setting.matchAll(/"((?:[^"]|"")*)"|[^\s,]+/g)]
    .map(
      ([word, quoted]) =>
        quoted?.replaceAll('""', '"') ?? word.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
    )
    .filter((name) => name !== "");
}

/** Whether a schema is on the path only because it is named like the role. */
export function isRoleSchema({ setting, role }: SearchPath, schema: string): boolean {
  return schema === role && !namesOnPath(setting).includes(schema);
}

/** The setting with `schema` first, so that no schema created later can get ahead of it. */
export function startingWith(schema: string, setting: string): string {
  const names = namesOnPath(setting);
  if (names[0] === schema) return setting;
  return [schema, ...names.filter((name) => name !== schema)].map(quoteName).join(", ");
}

export function setPathSql(setting: string, until: "transaction" | "session"): string {
  // Unlike a SELECT, SET takes no snapshot, so SET TRANSACTION may still follow it.
  const names = namesOnPath(setting).map(quoteText).join(", ") || "''";
  return `SET ${until === "transaction" ? "LOCAL " : ""}search_path = ${names}`;
}
