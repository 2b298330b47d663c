import type { Document, KeywordNode, Node, Problem, Span } from "../edn/node";
import type { Hints } from "../schema/hints";
import type { Schema } from "../schema/schema";
import type { Address } from "./model-edit";
import type { ReadCache } from "./read-cache";
import type { SourceMap } from "./source-map/source-map";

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

/** Something that the user wrote down by name. A view is a `model`. */
export interface Declaration {
  readonly address: Address;
  readonly nameNode: KeywordNode;
  /** A model's vector or map, or the `[name kind options]` vector of anything else. */
  readonly form: Node;
}

/** A use of a name. The span is the name alone: `:author/id` holds two references. */
export interface Reference extends Span {
  readonly target: Address;
  /** The declaration that the use stands in. */
  readonly owner: Address;
}
