import type { Document, Problem } from "../edn/node";
import type { Hints } from "../schema/hints";
import type { Schema } from "../schema/schema";
import type { ReadCache } from "./read-cache";
import type { Declaration, Reference, SourceMap } from "./source-map/source-map";

export type { Declaration, Reference };

/** All that is known about one text of the models file, however broken. */
export interface ModelsFile {
  readonly document: Document;
  /** With traits and shorthand expanded. Where there are errors, it is what could be read. */
  readonly schema: Schema;
  readonly hints: Hints;
  /** Errors only, syntax included, in the order of the text. Advice is asked for separately. */
  readonly problems: readonly Problem[];
  readonly declarations: readonly Declaration[];
  readonly references: readonly Reference[];
  /** Leads from the schema back to the text. */
  readonly sourceMap: SourceMap;
  /** What it was read with, and what to read an edit of it with. */
  readonly cache: ReadCache;
}
