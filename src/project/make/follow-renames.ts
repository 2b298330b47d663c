// Updates the models' SQL after a rename that was not made with F2, and so left the old name there.
import type { Problem, TextEdit } from "../../edn/node";
import { amend, draftOf } from "../../models/edit/draft";
import { editsInFile, renameInSql } from "../../models/edit/sql/rename-in-sql";
import type { SqlText } from "../../models/edit/sql/sql-texts";
import type { ModelsFile } from "../../models/models-file";
import type { Rename } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import type { Schema } from "../../schema/schema";
import { formerNames } from "../../schema/sql-names/former-names";
import { targetKey } from "../../schema/sql-names/mention";
import { exists } from "../object-ref";
import {
  functionWarnings,
  oldNames,
  reusedNameWarnings,
  unfollowedProblems,
} from "./rename-warnings";

export interface FollowedRenames {
  readonly edits: readonly TextEdit[];
  readonly text: string;
  /** Their spans are in the text before the edits. */
  readonly problems: readonly Problem[];
}

/** `answers` are those of the renames that came by a flag or by an answer. */
export function followRenamesInSql(
  models: ModelsFile,
  before: Schema,
  renames: readonly Rename[],
  answers: readonly Rename[] = [],
): FollowedRenames {
  const all = formerNames(before, models.schema, renames);
  // If a hint's old name is in use again, SQL with that name is valid, and may be intended.
  const reusedKeys = renames
    .filter(({ from, ...ref }) => exists(models.schema, { ...ref, name: from }))
    .filter((rename) => !answers.some((answer) => isSame(answer, rename)))
    .map(keyOf);
  const former = new Map([...all].filter(([key]) => !reusedKeys.includes(key)));

  const oldTexts = all.size > 0 ? textsIn(before) : new Set();
  const isOld = ({ node }: SqlText): boolean => oldTexts.has(node.value);
  const byAll = former.size < all.size ? renameInSql(models, all, isOld) : [];
  const byFormer = renameInSql(models, former, isOld);
  // An unchanged text that has a name which is gone predates the renames, so all of them apply.
  const texts = byFormer.map((one, index) =>
    isOld(one.text) && one.edits.length > 0 ? (byAll[index] ?? one) : one,
  );
  const { edits, file } = amend(draftOf(models), editsInFile(models, former, texts));
  const names = oldNames(before, models.schema, renames);
  const problems = [
    ...texts.flatMap((text) => unfollowedProblems(models, text)),
    ...texts.flatMap((text) => functionWarnings(text, names)),
    ...byAll.filter((_, index) => !texts[index]?.edits.length).flatMap(reusedNameWarnings),
  ];
  return { edits, text: file.document.text, problems };
}

function keyOf(rename: Rename): string {
  const name = rename.to;
  if (!("table" in rename)) return targetKey({ kind: rename.kind, name });
  return rename.kind === "field" ? targetKey({ kind: "field", table: rename.table, name }) : "";
}

/** Every text of SQL in a schema, among its other strings. */
function textsIn(schema: Schema): Set<unknown> {
  const texts = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (value instanceof Map) value.forEach(visit);
    else if (typeof value === "object" && value) Object.values(value).forEach(visit);
    else texts.add(value);
  };
  visit(schema);
  return texts;
}
