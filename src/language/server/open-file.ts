import type { TextDocumentContentChangeEvent } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { offsetAfter } from "../../edn/edit";
import { ReadCache } from "../../models/read-cache";
import { readModels } from "../../models/read-models";
import type { Analysis } from "../analysis";
import type { Mark } from "../pending";
import { spanOf } from "../ranges";

/** A file that the editor has open, whether or not it belongs to a project. */
export class OpenFile {
  /** The last known marks of pending changes. They move with the text until new ones are known. */
  marks: readonly Mark[] = [];
  /** The advice rules that the editor's settings switch off for this file. */
  adviceSwitchedOff: Promise<readonly string[]> = Promise.resolve([]);
  /** Where the user last changed it. */
  editedAt = 0;
  private latest?: Analysis;
  private readonly cache = new ReadCache();

  constructor(
    readonly source: TextDocument,
    readonly path: string,
  ) {}

  /** The text as models. It is read on demand, and once for each version. */
  read(): Analysis {
    const { source, cache } = this;
    this.latest ??= { source, file: readModels(source.getText(), { cache }) };
    return this.latest;
  }

  change(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    for (const change of changes) {
      if ("range" in change) {
        const edit = { ...spanOf(this.source, change.range), text: change.text };
        this.editedAt = edit.start;
        this.marks = this.marks
          .filter((mark) => edit.end <= mark.start || mark.end <= edit.start)
          .map(({ fix, ...mark }) => {
            return {
              ...mark,
              start: offsetAfter([edit], mark.start),
              end: offsetAfter([edit], mark.end),
            };
          });
      } else this.marks = [];
      TextDocument.update(this.source, [change], version);
    }
    this.latest = undefined;
  }
}
