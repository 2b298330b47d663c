import type { EdnText } from "../models/model-edit";
import type { Rename } from "../schema/hints";
import type { Name } from "../schema/names";
import type { Field } from "../schema/schema";

/**
 * Answers a use case's questions: by a quick pick, a prompt, or a script's flags. To stop the use
 * case with nothing changed, throw `Cancelled` or another `ProjectError`.
 */
export interface Questioner {
  /** Is this a rename, rather than a drop and an add? `others` are those still to be asked. */
  isRename(rename: Rename, others: readonly Rename[]): Promise<boolean>;
  /** The value for existing rows, or nothing to go on without one. */
  backfill(question: BackfillQuestion): Promise<EdnText | undefined>;
  confirm(question: Confirmation): Promise<boolean>;
}

export interface BackfillQuestion {
  readonly table: Name;
  readonly field: Field;
  readonly message: string;
  /** Says what is wrong with an answer, if anything. */
  readonly validate: (answer: EdnText) => string | undefined;
}

export interface Confirmation {
  /** The question in words. It names the database. */
  readonly message: string;
  /** The target is a protected connection. */
  readonly protected: boolean;
  /** The data that would be lost, a sentence each. */
  readonly losses: readonly string[];
}

/** `person.surname`, or the name of a table, as the old side of a rename. */
export function renameSource(rename: Rename): string {
  return "table" in rename ? `${rename.table}.${rename.from}` : rename.from;
}

export function renameQuestion(rename: Rename): string {
  const kind = rename.kind === "field" ? "column" : rename.kind;
  return `Was the ${kind} ${renameSource(rename)} renamed to ${rename.to}?`;
}
