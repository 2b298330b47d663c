// What a person must look at after a rename, since SQL may still have the old name there.
import type { Problem } from "../../edn/node";
import { describeAddress } from "../../models/edit/addresses";
import type { RenamedText } from "../../models/edit/sql/rename-in-sql";
import { spanInFile } from "../../models/edit/sql/sql-texts";
import type { ModelsFile } from "../../models/models-file";
import { predecessors } from "../../migrations/settle-renames";
import type { Rename } from "../../schema/hints";
import { objectsOf } from "../../schema/kinds";
import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import type { Unfollowed } from "../../schema/sql-names/follow-renames";
import { quoteName } from "../../schema/sql-quote";
import { eachToken, isNameToken, isToken, type SqlToken, sqlTokens } from "../../schema/sql-tokens";
import type { History } from "../history/history";
import { type FileProblem, locateProblems } from "../project-error";

const CODE = "old-name-in-sql";

/** A name that SQL can no longer use. A column's counts only where its table is named too. */
export interface OldName {
  readonly name: string;
  readonly now: string;
  readonly table?: {
    readonly names: readonly string[];
    readonly triggerFunctions: readonly string[];
  };
}

export function oldNames(before: Schema, after: Schema, renames: readonly Rename[]): OldName[] {
  const old = predecessors(before, renames);
  const all = renames.flatMap((rename): OldName[] => {
    if (!("table" in rename)) {
      const from = objectsOf(before, rename.kind).get(rename.from);
      const to = objectsOf(after, rename.kind).get(rename.to);
      return from && to ? [{ name: sqlPathOf(from).name, now: sqlPathOf(to).name }] : [];
    }
    const [oldTable, table] = [old.table(rename.table), after.tables.get(rename.table)];
    const from = rename.kind === "field" ? old.field(rename.table, rename.to) : undefined;
    const to = table?.fields.find(({ name }) => name === rename.to);
    if (!oldTable || !table || !from || !to) return [];
    const names = [oldTable, table].map((one) => sqlPathOf(one).name);
    const triggerFunctions = table.triggers.map(({ execute }) => execute);
    return [{ name: sqlNameOf(from), now: sqlNameOf(to), table: { names, triggerFunctions } }];
  });
  return all.filter(({ name, now }) => name !== now);
}

function hasWord(text: string, word: string): boolean {
  const literal = word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return new RegExp(`(?<![\\p{L}\\d_])${literal}(?![\\p{L}\\d_])`, "iu").test(text);
}

function ownerOf({ text: { owner, use } }: RenamedText): string {
  return use.role === "query"
    ? describeAddress(owner).replace("model", "view")
    : describeAddress(owner);
}

export function unfollowedProblems(models: ModelsFile, renamed: RenamedText): Problem[] {
  const { node, use } = renamed.text;
  return renamed.unfollowed.map((unfollowed) => {
    // A quoted body is not checked when it is created, and may never run that statement.
    const fails = unfollowed.reason === "using" && use.role === "query";
    return {
      ...spanInFile(models.document.text, node, unfollowed.mention),
      severity: fails ? "error" : "warning",
      code: CODE,
      message: `The ${ownerOf(renamed)} ${explain(unfollowed)}`,
    };
  });
}

function explain({ mention: { of }, reason }: Unfollowed): string {
  const [name, now] = [quoteName((of.former ?? of.path).name), quoteName(of.path.name)];
  switch (reason) {
    case "using":
      return `joins with USING (${name}), but one side is now ${now}. Write that join with ON.`;
    case "natural":
      return `has a NATURAL join, which no longer compares ${name}, now ${now} on one side. Write that join with ON.`;
    case "doubt":
      return `names ${name}, which was left as it is. If it means what is now ${now}, change it.`;
    case "taken":
      return `has an alias or a second column called ${now}, so this was left as it is. Give that another name, and check this one.`;
  }
}

/** PostgreSQL does not check a function's body, so a name that is missed fails only when it runs. */
export function functionWarnings(renamed: RenamedText, names: readonly OldName[]): Problem[] {
  const { text, mentions, edits } = renamed;
  if (text.use.role !== "body") return [];
  const { routine } = text.use;
  const sql = text.node.value;
  const tokens = sqlTokens(sql);
  const unexplained = tokens.filter(
    ({ start, end }, at) =>
      !isToken(tokens[at - 1], "as") &&
      !mentions.some((mention) => mention.start <= start && end <= mention.end),
  );
  const concerns = ({ table }: OldName): boolean =>
    !table ||
    table.triggerFunctions.includes(routine?.name ?? "") ||
    table.names.some((name) => hasWord(`${sql} ${routine?.args ?? ""}`, name));
  return names.filter(concerns).flatMap(({ name, now }): Problem[] => {
    const isLeft = unexplained.some((token) =>
      isNameToken(token)
        ? token.value === name
        : token.kind === "string" && hasWord(token.value, name),
    );
    const isChanged = edits.some(({ start }) =>
      mentions.some((mention) => mention.start === start && mention.of.former?.name === name),
    );
    if (!isLeft && !isChanged) return [];
    const wayOut = isLeft
      ? `It is still there in a string or where its meaning is not certain: change that if it means ${now}.`
      : "Its body was changed to match. Check it, since PostgreSQL does so only when it runs.";
    const message = `The ${ownerOf(renamed)} names ${name}, which is now ${now}. ${wayOut}`;
    return [
      { start: text.node.start, end: text.node.end, severity: "warning", code: CODE, message },
    ];
  });
}

export function reusedNameWarnings(renamed: RenamedText): Problem[] {
  const starts = renamed.edits.map(({ start }) => start);
  const of = renamed.mentions.find(({ isFormer, start }) => isFormer && starts.includes(start))?.of;
  if (!of?.former) return [];
  const { start, end } = renamed.text.node;
  const message =
    `The ${ownerOf(renamed)} names ${of.former.name}, which now means what has taken that name. ` +
    `If it is to go on with what it had, write ${of.path.name}.`;
  return [{ start, end, severity: "warning", code: CODE, message }];
}

function* bodiesIn(sql: string): Generator<SqlToken> {
  let previous: SqlToken | undefined;
  for (const token of eachToken(sql)) {
    if (token.kind === "string" && isToken(previous, "as")) yield token;
    previous = token;
  }
}

/** The bodies of functions that SQL migrations create, which no rename can change. */
export function handWrittenWarnings(history: History, names: readonly OldName[]): FileProblem[] {
  const files = names.length > 0 ? history.migrations.filter(({ kind }) => kind === "sql") : [];
  return files.flatMap(({ path, text }) => {
    const bodies = /function|procedure/i.test(text) ? [...bodiesIn(text)] : [];
    const problems = names.flatMap(({ name, now, table }): Problem[] => {
      const body = bodies.find(({ value }) => hasWord(value, name));
      if (!body || (table && !table.names.some((one) => hasWord(text, one)))) return [];
      const message =
        `This function names ${name}, which is now ${now}. If it is still in use, replace it in ` +
        "a new SQL migration.";
      return [{ start: body.start, end: body.end, severity: "warning", code: CODE, message }];
    });
    return locateProblems(path, text, problems);
  });
}
