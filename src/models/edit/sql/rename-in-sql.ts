import { replacement } from "../../../edn/edit";
import type { TextEdit } from "../../../edn/node";
import { MEMBER_KINDS, membersOf } from "../../../schema/kinds";
import { toKeyword } from "../../../schema/names";
import { type Followed, followRenames } from "../../../schema/sql-names/follow-renames";
import type { Mention } from "../../../schema/sql-names/mention";
import { columnsOfView, resolveSql } from "../../../schema/sql-names/resolve";
import { type FormerNames, schemaNames } from "../../../schema/sql-names/schema-names";
import type { ModelsFile } from "../../models-file";
import { editInFile, type SqlText, sqlTextsOf } from "./sql-texts";

export interface RenamedText extends Followed {
  readonly text: SqlText;
  readonly mentions: readonly Mention[];
}

/**
 * The edits that update each SQL text for the renames that `file`'s keywords already have. `isOld`
 * says whether a text is known to be from before those renames.
 */
export function renameInSql(
  file: ModelsFile,
  former: FormerNames,
  isOld: (text: SqlText) => boolean,
): RenamedText[] {
  const texts = former.size === 0 ? [] : sqlTextsOf(file);
  if (texts.length === 0) return [];
  const names = schemaNames(file.schema, former);
  return texts.map((text) => {
    const sql = text.node.value;
    const resolution = resolveSql(names, sql, text.use, isOld(text));
    return { text, mentions: resolution.mentions, ...followRenames(sql, resolution) };
  });
}

/** The edits of the texts, and those of the keywords that name a view's columns. */
export function editsInFile(
  file: ModelsFile,
  former: FormerNames,
  texts: readonly RenamedText[],
): TextEdit[] {
  const inTexts = texts.flatMap(({ text, edits }) =>
    edits.map((edit) => editInFile(file.document.text, text.node, edit)),
  );
  return [...inTexts, ...viewColumnEdits(file, former)];
}

/** A column that a view takes by `*` is renamed too, so its indexes and triggers must follow. */
function viewColumnEdits(file: ModelsFile, former: FormerNames): TextEdit[] {
  const views = [...file.schema.views.values()].filter((view) =>
    MEMBER_KINDS.some((kind) => membersOf(view, kind).length > 0),
  );
  if (former.size === 0 || views.length === 0) return [];
  const names = schemaNames(file.schema, former);
  return views.flatMap((view) => {
    const columns = columnsOfView(names, view);
    return columns.flatMap(({ path, former: old }) => {
      if (!old || columns.some((other) => !other.former && other.path.name === old.name)) return [];
      return file.sourceMap
        .referencesTo({ kind: "field", model: view.name, name: old.name })
        .map((use) => replacement(use, toKeyword(path.name)));
    });
  });
}
