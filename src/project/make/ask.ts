// The questions that a change raises. Answers become hints, as if they stood in the models.
import { isDeepStrictEqual } from "node:util";
import type { Problem } from "../../edn/node";
import { fieldsNeedingBackfill, likelyRenames } from "../../migrations/questions";
import type { Expression } from "../../schema/expression";
import type { FieldHint, Rename } from "../../schema/hints";
import { toKeyword } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { type Questioner, renameQuestion } from "../questioner";
import { inModels, type PendingChanges, pendingChanges } from "./pending-changes";
import { readBackfill } from "./read-backfill";

interface Answered {
  readonly changes: PendingChanges;
  /** One for each question that nobody answered. */
  readonly warnings: readonly Problem[];
}

export async function askRenames(
  stated: PendingChanges,
  questioner: Questioner | undefined,
): Promise<Answered> {
  const { models, before, after } = stated;
  let candidates = likelyRenames(before, after, stated.hints);
  if (!questioner) {
    return { changes: stated, warnings: candidates.map((one) => unasked(stated, one)) };
  }

  let { hints } = stated;
  const asked: Rename[] = [];
  for (let [rename] = candidates; rename; [rename] = candidates) {
    asked.push(rename);
    if (await questioner.isRename(rename, candidates.slice(1))) {
      hints = { ...hints, renames: [...hints.renames, rename] };
      // A renamed table raises questions about its columns, and a taken name settles others.
      candidates = likelyRenames(before, after, hints);
    }
    candidates = candidates.filter((one) => !asked.some((old) => isDeepStrictEqual(old, one)));
  }
  const changes = hints === stated.hints ? stated : pendingChanges(models, before, hints);
  return { changes, warnings: [] };
}

export async function askBackfills(
  stated: PendingChanges,
  questioner: Questioner | undefined,
): Promise<Answered> {
  const { models, before, after, hints } = stated;
  const warnings: Problem[] = [];
  let fields: readonly FieldHint[] = hints.fields;
  for (const subject of fieldsNeedingBackfill(before, after, hints)) {
    const table = after.tables.get(subject.table);
    const field = table?.fields.find(({ name }) => name === subject.field);
    const backfill = questioner && table && field && (await askValue(questioner, table, field));
    if (backfill) {
      const own = fields.find((one) => one.table === table.name && one.field === field.name);
      fields = [...fields.filter((one) => one !== own), { ...subject, ...own, backfill }];
    } else {
      const message =
        `${subject.table}.${subject.field} is required and has no value for existing rows, so ` +
        "the migration fails if any lacks one. Give it a :default, or :migrate {:backfill …}.";
      const code = "needs-backfill";
      warnings.push(inModels(models, { severity: "warning", code, message, subject }));
    }
  }
  const changes =
    fields === hints.fields ? stated : pendingChanges(models, before, { ...hints, fields });
  return { changes, warnings };
}

async function askValue(
  questioner: Questioner,
  table: Table,
  field: Field,
): Promise<Expression | undefined> {
  const question = `${table.name}.${field.name} is required. What value do existing rows get?`;
  const validate = (answer: string): string | undefined => readBackfill(answer, table).mistake;
  for (let message = question; ;) {
    const answer = await questioner.backfill({ table: table.name, field, message, validate });
    if (answer === undefined) return undefined;
    const { expression, mistake } = readBackfill(answer, table);
    if (expression) return expression;
    message = `${mistake} ${question}`;
  }
}

function unasked({ models }: PendingChanges, rename: Rename): Problem {
  return inModels(models, {
    severity: "warning",
    code: "likely-rename",
    message:
      `${renameQuestion(rename)} Then add :migrate {:renamed-from :${toKeyword(rename.from)}}. ` +
      "As it stands, it is dropped with its data.",
    subject: "table" in rename ? { table: rename.table, field: rename.to } : { table: rename.to },
  });
}
