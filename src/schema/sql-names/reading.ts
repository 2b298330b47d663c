// The state of reading one text, and the lookup of a written name in the schema.
import { cutName, type SqlPath } from "../names";
import { type SqlToken, sqlTokens, isNameToken } from "../sql-tokens";
import type { Mention, MentionTarget, Nameable } from "./mention";
import { type Declared, isSamePath, type SchemaNames } from "./schema-names";

export interface Reading {
  readonly names: SchemaNames;
  /** The text is from before the renames. Otherwise a former name counts only if no other fits. */
  readonly isOld: boolean;
  /** How many views and functions were entered to reach this text. */
  readonly depth: number;
  /** How many expressions are open. */
  nesting: number;
  readonly mentions: Mention[];
  /** The aliases and the names of WITH queries. */
  readonly localNames: Set<string>;
  /** The relations that the text reads or writes, as written, even if the schema lacks them. */
  readonly relations: SqlPath[];
}

export function startReading(names: SchemaNames, isOld = false, depth = 0): Reading {
  return { names, isOld, depth, nesting: 0, mentions: [], localNames: new Set(), relations: [] };
}

export type Kinds = readonly MentionTarget["kind"][];
export const RELATIONS: Kinds = ["table", "view", "sequence", "owned-sequence"];
export const TYPES: Kinds = ["type", "table", "view"];

export function nameOf(token: SqlToken): string {
  return cutName(token.value);
}

export function pathOf(parts: readonly SqlToken[]): SqlPath {
  const [name = "", schema] = parts.map(nameOf).reverse();
  return { schema, name };
}

/** The ways in which a name is matched. A later one is tried only if the earlier found nothing. */
export function spellings({ isOld, names }: Reading): ((one: Nameable) => SqlPath)[] {
  const current = ({ path }: Nameable): SqlPath => path;
  const old = ({ path, former }: Nameable): SqlPath => former ?? path;
  if (names.former.size === 0) return [current];
  return isOld ? [old] : [current, old];
}

export interface Found {
  readonly objects: readonly Declared[];
  readonly isFormer: boolean;
  readonly isDoubtful: boolean;
}

export function findObjects(reading: Reading, path: SqlPath, kinds: Kinds): Found {
  const all = (reading.names.objects.get(path.name) ?? []).filter(({ target }) =>
    kinds.includes(target.kind),
  );
  for (const spelling of spellings(reading)) {
    const objects = all.filter((one) => isSamePath(spelling(one), path));
    const isFormer = objects.some((one) => !isSamePath(one.path, path));
    // Models that spell out public do so because another schema comes first on the path.
    const isHidden =
      path.schema === undefined &&
      all.length > objects.length &&
      objects.every((one) => spelling(one).schema !== undefined);
    if (objects.length > 0 && !isHidden) return { objects, isFormer, isDoubtful: false };
  }
  // An unqualified name may be in any schema on the search_path.
  const objects = path.schema === undefined ? all : [];
  return { objects, isFormer: false, isDoubtful: true };
}

/** Notes the objects that these names stand for. */
export function noteObjects(reading: Reading, parts: readonly SqlToken[], kinds: Kinds): Found {
  const found = findObjects(reading, pathOf(parts), kinds);
  const [start, end] = [parts.slice(-2)[0]?.start ?? 0, parts.at(-1)?.end ?? 0];
  noteFound(reading, found, { start, end, form: "path" });
  return found;
}

/** Notes the object that a string names, as in `'book'::regclass`. */
export function noteObjectsInText(reading: Reading, text: SqlToken, kinds: Kinds): void {
  const tokens = sqlTokens(text.value.replace(/\(.*/s, ""));
  const found = findObjects(reading, pathOf(tokens.filter(isNameToken)), kinds);
  // Only a bare name can be replaced whole.
  const isDoubtful = found.isDoubtful || /[([]/.test(text.value);
  noteFound(reading, { ...found, isDoubtful }, { start: text.start, end: text.end, form: "text" });
}

export function noteFound(
  reading: Reading,
  { objects, isFormer, isDoubtful }: Found,
  span: Pick<Mention, "start" | "end" | "form">,
): void {
  for (const of of objects) {
    reading.mentions.push({ ...span, of, isFormer: isFormer && !!of.former, isDoubtful });
  }
}

/** Adds facts to the mentions that end at an offset, of those from the index `from` on. */
export function amendMentions(
  reading: Reading,
  from: number,
  end: number,
  facts: Partial<Mention>,
): void {
  const { mentions } = reading;
  for (let at = from; at < mentions.length; at++) {
    const mention = mentions[at];
    if (mention?.end === end) mentions[at] = { ...mention, ...facts };
  }
}

/** For syntax that is not understood: marks all mentions that `read` finds as doubtful. */
export function doubting<T>(reading: Reading, read: () => T): T {
  const count = reading.mentions.length;
  const result = read();
  for (const mention of reading.mentions.splice(count)) {
    reading.mentions.push({ ...mention, isDoubtful: true });
  }
  return result;
}
