import type { Document, Span } from "../edn/node";
import type { Name } from "../schema/names";
import type { Table } from "../schema/schema";
import type { DeclarationPath } from "./finding";
import type { ModelSource } from "./read/source";

/**
 * What one read of a models file leaves for the next. An edit touches one model of many, and the
 * others keep their `Table` objects, so that whatever is memoized by table is not computed again.
 */
export class ReadCache {
  /** The latest text without a syntax error. The next one is most likely an edit of it. */
  document?: Document;
  /** The models of that text that have no mistake, by their keyword. */
  models: ReadonlyMap<string, CachedModel> = new Map();
  /** The tables that expansion changed in the last read. */
  expanded: ReadonlyMap<Name, ExpandedTable> = new Map();
  /** Where advice points, counted from the start of its model. */
  readonly spans = new WeakMap<DeclarationPath, Span & { readonly source: ModelSource }>();
}

export interface CachedModel {
  readonly text: string;
  readonly source: ModelSource;
}

export interface ExpandedTable {
  /** The models that declare it and its members. A table that a trait adds has no model. */
  readonly sources: readonly (ModelSource | undefined)[];
  readonly table: Table;
}
