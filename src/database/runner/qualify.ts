// Qualifies names in a statement where the search_path would find the wrong object.
import type { RangeVar } from "libpg-query";
import { quoteName, quoteText } from "../../schema/sql-quote";
import { isNameToken, isToken, sqlTokens } from "../../schema/sql-tokens";
import { enterSql } from "../history/default-schema";
import type { ScriptStatement } from "../migration";
import type { SqlNode } from "../sql/parser";
import type { Run } from "./run";

const KINDS = ["table", "index", "view", "sequence", "type", "domain", "function", "procedure"];
const MODIFIERS = ["materialized", "foreign", "concurrently", "if", "exists", "only"];

interface Mention {
  readonly name: string;
  readonly start: number;
}

/**
 * IF EXISTS on a missing object must not find another tenant's object of that name instead.
 * Statements that set their own search_path are left as they are.
 */
export function withinTenant(
  { defaultSchema: { name: schema, tenantsNames } }: Run,
  statements: readonly ScriptStatement[],
): string[] {
  const texts = statements.map(({ sql }) => sql);
  if (schema === undefined || tenantsNames.length === 0) return texts;
  const ownPath = texts.findIndex((sql) =>
    /^(set|select\s+\S*set_config)\b.*search_path/is.test(sql),
  );
  return texts.map((sql, index) => {
    if (ownPath >= 0 && index > ownPath) return sql;
    const { names, mayBeMissing } = targetsOf(sql);
    return qualified(sql, mayBeMissing ? names : [], (name) =>
      tenantsNames.includes(name) ? schema : undefined,
    );
  });
}

/** The statement with the schema of each table and index, as the runner's search_path finds it. */
export async function withSchemas(run: Run, sql: string, node: SqlNode): Promise<string> {
  const bytes = Buffer.from(sql);
  const mentions =
    "DropStmt" in node
      ? targetsOf(sql).names
      : relationsIn(node).map(({ name, start }) => ({
          name,
          start: bytes.toString("utf8", 0, start).length,
        }));
  const schemas = new Map<string, string | undefined>();
  for (const { name } of mentions) {
    const rows = await run.session.batch([
      ...enterSql(run.defaultSchema),
      `SELECT nspname FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
       WHERE c.oid = to_regclass(${quoteText(quoteName(name))})`,
    ]);
    schemas.set(name, rows.at(-1)?.[0]?.nspname as string | undefined);
  }
  return qualified(sql, mentions, (name) => schemas.get(name));
}

/** The unqualified relations in a parse tree, with their offsets in bytes. */
function relationsIn(value: unknown): Mention[] {
  if (typeof value !== "object" || value === null) return [];
  if (!("relname" in value)) return Object.values(value).flatMap(relationsIn);
  const { schemaname, relname = "", location = 0 } = value as RangeVar;
  return schemaname === undefined ? [{ name: relname, start: location }] : [];
}

/** The unqualified targets of a DROP or an ALTER, from tokens: its parse tree has no offsets. */
function targetsOf(sql: string): { names: Mention[]; mayBeMissing: boolean } {
  const [verb, ...tokens] = /^(drop|alter)\b/i.test(sql) ? sqlTokens(sql) : [];
  const kind = tokens.findIndex((token) => !isToken(token, ...MODIFIERS));
  if (!isToken(tokens[kind], ...KINDS)) return { names: [], mayBeMissing: false };
  const first = tokens.findIndex((token, index) => index > kind && !isToken(token, ...MODIFIERS));
  const names: Mention[] = [];
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (isToken(token, "(")) depth++;
    if (isToken(token, ")")) depth--;
    const isListed = isToken(verb, "drop") && depth === 0 && isToken(tokens[index - 1], ",");
    if ((index === first || isListed) && isNameToken(token) && !isToken(tokens[index + 1], ".")) {
      names.push({ name: token.value, start: token.start });
    }
  }
  return { names, mayBeMissing: tokens.slice(0, first).some((token) => isToken(token, "exists")) };
}

function qualified(
  sql: string,
  mentions: readonly Mention[],
  schemaOf: (name: string) => string | undefined,
): string {
  return mentions
    .toSorted((left, right) => right.start - left.start)
    .reduce((text, { name, start }) => {
      const schema = schemaOf(name);
      if (schema === undefined) return text;
      return `${text.slice(0, start)}${quoteName(schema)}.${text.slice(start)}`;
    }, sql);
}
