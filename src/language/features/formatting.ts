import type * as lsp from "vscode-languageserver";
import type { Span } from "../../edn/node";
import { formattingEdits } from "../../models/format/format-models";
import { touches } from "../../models/source-map/narrowing";
import type { Analysis } from "../analysis";
import { protocolEdits } from "../ranges";

export function formatting({ source, file }: Analysis, within?: Span): lsp.TextEdit[] {
  const edits = formattingEdits(file.document);
  return protocolEdits(source, within ? edits.filter((edit) => touches(edit, within)) : edits);
}
