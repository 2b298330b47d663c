// The tables and columns that are visible in a part of a query, and the lookup of a column.
import type { SqlToken } from "../sql-tokens";
import type { Mention, Nameable } from "./mention";
import { type Found, nameOf, noteFound, type Reading, spellings } from "./reading";
import type { Column, Row } from "./schema-names";

/** An item of FROM, or a variable that holds a row. */
export interface Source {
  readonly name: string;
  readonly row: Row;
  /** The objects that its name refers to, unless the name is an alias. */
  readonly named?: Found;
}

/** What a FROM clause, or a part of one, makes visible. `row` has the unqualified columns. */
export interface Sources {
  readonly sources: readonly Source[];
  readonly row: Row;
}

export interface Scope extends Sources {
  readonly outer?: Scope;
  /** A recursive one gets its columns only once its first branch is read. */
  readonly withQueries?: ReadonlyMap<string, Row>;
  /** The scope's columns are PL/pgSQL variables, which a column of the same name does not hide. */
  readonly conflicts?: boolean;
  /** What `$1`, `$2` and so on stand for. */
  readonly parameters?: readonly Column[];
}

export const NO_SOURCES: Scope = { sources: [], row: { columns: [] } };

export function within(outer: Scope, { sources, row }: Sources): Scope {
  return { sources, row, outer, parameters: outer.parameters };
}

export function combined(parts: readonly Sources[]): Sources {
  return {
    sources: parts.flatMap(({ sources }) => sources),
    row: {
      columns: parts.flatMap(({ row }) => row.columns),
      isOpen: parts.some(({ row }) => row.isOpen),
    },
  };
}

export function levelsOf(scope: Scope): Scope[] {
  return scope.outer ? [scope, ...levelsOf(scope.outer)] : [scope];
}

export function columnsNamed(reading: Reading, { columns }: Row, name: string): Column[] {
  for (const spelling of spellings(reading)) {
    const found = columns.filter((column) => spelling(column).name === name);
    if (found.length > 0) return found;
  }
  return [];
}

export function noteColumns(
  reading: Reading,
  columns: readonly Column[],
  token: SqlToken,
  facts: Partial<Mention> = {},
): void {
  const { start, end } = token;
  for (const column of columns.flatMap((one) => one.merged ?? one)) {
    reading.mentions.push({
      start,
      end,
      form: "name",
      ...facts,
      of: column,
      isFormer: column.path.name !== nameOf(token),
      isDoubtful: facts.isDoubtful || column.isDoubtful,
    });
  }
}

/** Notes the column that a name has in a row, and gives it. */
export function noteColumnOf(reading: Reading, row: Row, token: SqlToken): Column | undefined {
  const columns = columnsNamed(reading, row, nameOf(token));
  noteColumns(reading, columns, token);
  return columns[0];
}

export function noteUnwritten(
  reading: Reading,
  columns: readonly Column[],
  { start, end }: Pick<Mention, "start" | "end">,
  form: "implied" | "natural" = "implied",
): void {
  for (const column of columns.flatMap((one) => one.merged ?? one)) {
    if (column.target) reading.mentions.push({ of: column, start, end, form });
  }
}

/** Notes the column that an unqualified name refers to. `others` would take precedence. */
export function noteBareColumn(
  reading: Reading,
  scope: Scope,
  token: SqlToken,
  others: readonly Column[] = [],
): Column | undefined {
  const [name, levels] = [nameOf(token), levelsOf(scope)];
  for (const spelling of spellings(reading)) {
    const isIt = (column: Column): boolean => spelling(column).name === name;
    const depth = levels.findIndex(({ row }) => row.columns.some(isIt));
    const level = levels[depth];
    if (!level) continue;
    const columns = level.row.columns.filter(isIt);
    const variables = levels.filter((other) => other.conflicts && other !== level);
    // A namesake at the same level would be an error, so only nearer levels make it doubtful.
    const isDoubtful =
      levels.slice(0, depth).some(({ row }) => row.isOpen) ||
      variables.some(({ row }) => row.columns.some(isIt));
    const rivals = (): Column[] =>
      [...levels.slice(0, depth + 1), ...variables]
        .flatMap(({ row }) => row.columns)
        .concat(others)
        .filter((column) => !columns.includes(column));
    noteColumns(reading, columns, token, {
      isDoubtful,
      bare: { rivals, qualifier: qualifierOf(level, columns) },
    });
    return columns[0];
  }
  return undefined;
}

export function qualifierOf({ sources }: Scope, columns: readonly Column[]): Nameable | undefined {
  const source = sources.find(({ row }) => row.columns.some((one) => columns.includes(one)));
  return source && (source.named?.objects[0] ?? { path: { name: source.name } });
}

/** Notes the table that `table` or `schema.table` stands for before a column, and gives it. */
export function noteSource(
  reading: Reading,
  scope: Scope,
  parts: readonly SqlToken[],
): Source | undefined {
  const last = parts.at(-1);
  if (!last) return undefined;
  const source = levelsOf(scope)
    .flatMap(({ sources }) => sources)
    .find(({ name, named }) => name === nameOf(last) && (parts.length === 1 || named));
  const form = parts.length === 1 ? "name" : "path";
  const start = parts[0]?.start ?? 0;
  if (source?.named) noteFound(reading, source.named, { start, end: last.end, form });
  return source;
}
