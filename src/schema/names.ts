/**
 * The identity of an object: its keyword with `_` for `-` and ASCII letters in lower case.
 * A top-level object outside the default schema keeps its dot, as in `billing.invoice`.
 */
export type Name = string;

export interface Named {
  readonly name: Name;
  /** The exact name in SQL, without its schema, where it differs from `name`. */
  readonly sqlName?: string;
  /** The keyword as written, kept only where it has capitals: Automigrate tells them apart. */
  readonly spelling?: string;
}

export interface TopLevel extends Named {
  /** The exact name of the schema in SQL, where it differs from the one in `name`. */
  readonly sqlSchema?: string;
}

/** PostgreSQL cuts every identifier at this many bytes. */
export const MAX_NAME_BYTES = 63;

const CAPITAL_OR_DOT = /[A-Z.]/;
const ASCII = /^[ -~]*$/;

export function toName(keyword: string): Name {
  const plain = keyword.replaceAll("-", "_");
  if (!CAPITAL_OR_DOT.test(plain)) return plain;
  const name = plain.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return name.startsWith("public.") ? name.slice("public.".length) : name;
}

/** The usual spelling of a name in a file, without the colon. A leading `_` stays. */
export function toKeyword(name: Name): string {
  return name.replace(/(?<!^_*)_/g, "-");
}

export function splitName(name: Name): { readonly schema?: string; readonly local: string } {
  const dot = name.indexOf(".");
  return dot < 0 ? { local: name } : { schema: name.slice(0, dot), local: name.slice(dot + 1) };
}

function utf8Length(character: string): number {
  const point = character.codePointAt(0) ?? 0;
  if (point < 0x80) return 1;
  if (point < 0x800) return 2;
  return point < 0x10000 ? 3 : 4;
}

export function byteLength(text: string): number {
  if (ASCII.test(text)) return text.length;
  let bytes = 0;
  for (const character of text) bytes += utf8Length(character);
  return bytes;
}

/** Cuts a name as PostgreSQL does: by bytes, but never inside a character. */
export function cutName(name: string, limit = MAX_NAME_BYTES): string {
  if (name.length * 3 <= limit) return name;
  if (ASCII.test(name)) return name.slice(0, limit);
  let bytes = 0;
  let end = 0;
  for (const character of name) {
    bytes += utf8Length(character);
    if (bytes > limit) break;
    end += character.length;
  }
  return name.slice(0, end);
}

/** The unquoted name in SQL of a field, index, constraint or trigger. */
export function sqlNameOf(object: Named): string {
  return cutName(object.sqlName ?? object.name);
}

/** Where a top-level object is in SQL, unquoted. Without `schema` it is in the default one. */
export interface SqlPath {
  readonly schema?: string;
  readonly name: string;
}

export function sqlPathOf(object: TopLevel): SqlPath {
  const { schema, local } = splitName(object.name);
  const name = cutName(object.sqlName ?? local);
  const exactSchema = object.sqlSchema ?? schema;
  return exactSchema === undefined ? { name } : { schema: cutName(exactSchema), name };
}

/** Orders text by code unit, so that the result is the same in every locale. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}

/** The name in SQL with any schema, and without quotes. */
export function dottedName(object: TopLevel): string {
  const { schema, name } = sqlPathOf(object);
  return schema === undefined ? name : `${schema}.${name}`;
}
