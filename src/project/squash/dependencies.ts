// What the result of some SQL depends on, through the functions and views that it names. Any word
// counts as a name, so this errs towards too much, which at worst refuses a squash.
import type { ColumnType } from "../../schema/column-type";
import { domainChecksOf } from "../../schema/domains";
import { sqlPathOf, type TopLevel } from "../../schema/names";
import type { Routine, Schema, UserType } from "../../schema/schema";
import { expressionSql, typeSql } from "../../schema/sql-text";
import { isNameToken, isToken, normalizeSql, sqlTokens } from "../../schema/sql-tokens";
import { READS_NO_TABLE } from "./built-in-functions";

export interface Dependencies {
  /** The text itself, and the definitions of the functions, types and views that it uses. */
  readonly definitions: readonly string[];
  /** The names and symbols in `definitions`. */
  readonly words: ReadonlySet<string>;
  /** The sequences that it takes numbers from, by their names in SQL without a schema. */
  readonly sequences: readonly string[];
  /** Whether it is known to read nothing else: no table, and no function that the models lack. */
  readonly isComplete: boolean;
}

const REACH_TABLES = ["from", "table", "insert", "update", "merge", "truncate", "execute", "call"];

export function dependenciesOf(schema: Schema, sql: string): Dependencies {
  const definitions: string[] = [];
  const words = new Set<string>();
  const sequences: string[] = [];
  let isComplete = true;
  const named = <Value extends TopLevel>(all: ReadonlyMap<string, Value>, word: string): Value[] =>
    [...all.values()].filter((one) => sqlPathOf(one).name === word);

  function visitName(word: string): void {
    words.add(word);
    for (const type of named(schema.types, word)) visit(typeDefinition(schema, type));
    for (const view of named(schema.views, word)) visit(view.query);
    for (const routine of named(schema.functions, word)) {
      const { args = "", returns = "", body, language } = routine;
      isComplete &&= ["sql", "plpgsql"].includes(language);
      definitions.push(optionsOf(routine));
      [args, returns, body].forEach(visit);
    }
  }

  function visit(text: string): void {
    definitions.push(normalizeSql(text));
    const tokens = sqlTokens(text);
    for (const [index, token] of tokens.entries()) {
      if (token.kind === "symbol") words.add(token.value);
      if (!isNameToken(token)) continue;
      if (!words.has(token.value)) visitName(token.value);
      if (isToken(token, ...REACH_TABLES) && !isToken(tokens[index - 1], "distinct")) {
        // As in `extract(year from …)`, where no query has begun.
        isComplete &&= token.value === "from" && isToken(tokens[index - 3], "extract");
      }
      if (!isToken(tokens[index + 1], "(")) continue;
      isComplete &&=
        READS_NO_TABLE.has(token.value) || named(schema.functions, token.value).length > 0;
      if (token.value !== "nextval") continue;
      const argument = tokens[index + 2];
      const name = argument?.kind === "string" ? sqlTokens(argument.value).at(-1) : undefined;
      sequences.push(name?.value ?? "");
    }
  }

  visit(sql);
  return { definitions, words, sequences, isComplete };
}

function optionsOf({ language, volatility, strict, securityDefiner, set }: Routine): string {
  return JSON.stringify([language, volatility, strict, securityDefiner, set]);
}

function typeDefinition(schema: Schema, type: UserType): string {
  if (type.kind === "enum") return JSON.stringify(type.choices);
  return `${typeSql(type.type, schema)} ${JSON.stringify(type.collate ?? "")}`;
}

/** The rules that values of this type must meet, through all of its domains. */
export function domainRulesOf(schema: Schema, type: ColumnType): string[] {
  const domain = type.kind === "domain" ? schema.types.get(type.name) : undefined;
  if (domain?.kind !== "domain") return [];
  const checks = domainChecksOf(domain).map(({ check }) =>
    dependenciesOf(schema, expressionSql(check, schema)).definitions.join(),
  );
  return [
    ...(domain.notNull ? ["not null"] : []),
    ...checks,
    ...domainRulesOf(schema, domain.type),
  ];
}
