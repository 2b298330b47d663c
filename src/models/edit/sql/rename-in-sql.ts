import type { TextEdit } from "../../../edn/node";
import type { SqlPath } from "../../../schema/names";
import { quoteName, quotePath, quoteText } from "../../../schema/sql-quote";
import { isNameToken, isToken, sqlTokens } from "../../../schema/sql-tokens";
import type { Address } from "../../model-edit";
import type { ModelsFile } from "../../models-file";
import { type Mention, mentionsOf, pathOf } from "./mentions";
import { samePath } from "./query-outline";
import { editInFile } from "./sql-texts";

/** The edits of `file` that make its SQL follow a rename, which `after` has in its keywords. */
export function renameInSql(
  file: ModelsFile,
  target: Address,
  after: ModelsFile,
  renamed: Address,
): TextEdit[] {
  const [from, to] = [pathOf(file, target), pathOf(after, renamed)];
  if (!from || !to || samePath(from, to)) return [];
  return mentionsOf(file, target).map((mention) =>
    editInFile(file.document.text, mention.in.node, rewritten(mention, to)),
  );
}

function rewritten({ in: { node, role }, start, end, as }: Mention, to: SqlPath): TextEdit {
  const name = quoteName(to.name);
  if (as === "path") return { start, end, text: quotePath(to) };
  if (as === "text") return { start, end, text: quoteText(quotePath(to)) };

  // A view's columns keep their names, as they do when PostgreSQL renames one underneath.
  if (as === "item") return { start, end, text: `${name} as ${node.value.slice(start, end)}` };
  const [next, alias] = sqlTokens(node.value.slice(end));
  const isOwnAlias =
    role === "view" && isToken(next, "as") && isNameToken(alias) && alias?.value === to.name;
  const before = sqlTokens(node.value.slice(0, start));
  const isWholeItem = isToken(
    before.at(isToken(before.at(-1), ".") ? -3 : -1),
    "select",
    "distinct",
    ",",
  );
  return { start, end: isOwnAlias && isWholeItem ? end + alias.end : end, text: name };
}
