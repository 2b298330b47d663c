import type { TextDocument } from "vscode-languageserver-textdocument";
import type { ModelsFile } from "../models/models-file";

/** One version of a models file, read. Every feature is a plain function of it. */
export interface Analysis {
  readonly source: TextDocument;
  readonly file: ModelsFile;
}
