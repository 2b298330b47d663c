// The questions that a change raises. Answers become hints, as if they stood in the models.
import type { Problem } from "../../edn/node";
import { fieldsNeedingBackfill, likelyRenames } from "../../migrations/questions";
import type { Expression } from "../../schema/expression";
import type { FieldHint, Rename } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import { toKeyword } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { type Questioner, renameQuestion } from "../questioner";
import { inModels, type PendingChanges, withAnswers } from "./pending-changes";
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
  if (!stated.actions.some(({ verb }) => verb === "drop")) return { changes: stated, warnings: [] };
  let changes = stated;
  const declined: Rename[] = [];
  // A table's rename raises questions about its columns, and rules out others for the same name.
  const open = (): Rename[] =>
    likelyRenames(changes.before, changes.after, changes.hints).filter(
      (one) => ![...declined, ...changes.answers.renames].some((old) => isSame(old, one)),
    );
  if (!questioner) return { changes, warnings: open().map((one) => unasked(stated, one)) };

  for (let [rename, ...others] = open(); rename; [rename, ...others] = others) {
    if (await questioner.isRename(rename, others)) {
      changes = withAnswers(changes, { renames: [rename] });
      others = open();
    } else declined.push(rename);
  }
  return { changes, warnings: [] };
}

export async function askBackfills(
  stated: PendingChanges,
  questioner: Questioner | undefined,
): Promise<Answered> {
  const { models, before, after, hints } = stated;
  const warnings: Problem[] = [];
  const fields: FieldHint[] = [];
  const changed = new Set(stated.actions.map(({ model }) => model));
  const tables = new Map([...after.tables].filter(([name]) => changed.has(name)));
  for (const subject of fieldsNeedingBackfill(before, { ...after, tables }, hints)) {
    const table = after.tables.get(subject.table);
    const field = table?.fields.find(({ name }) => name === subject.field);
    const backfill = questioner && table && field && (await askValue(questioner, table, field));
    if (backfill) fields.push({ ...subject, backfill });
    else {
      const message =
        `${subject.table}.${subject.field} is required and has no value for existing rows, so ` +
        "the migration fails if any lacks one. Give it :migrate {:backfill …}, or if it is new, a :default.";
      const code = "needs-backfill";
      warnings.push(inModels(models, { severity: "warning", code, message, subject }));
    }
  }
  return { changes: withAnswers(stated, { fields }), warnings };
}

async function askValue(
  questioner: Questioner,
  table: Table,
  field: Field,
): Promise<Expression | undefined> {
  const question = `${table.name}.${field.name} is required. What do existing rows that have no value get?`;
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
