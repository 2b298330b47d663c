// From what the user wrote to what it became in the schema.
import type { Name, Named } from "../schema/names";
import type { Field, Index, Routine, Table, Trigger } from "../schema/schema";
import { traitKey } from "./expand/draft";
import type { ModelsFile } from "./models-file";

/** The table that a model's members are in. It is another only with `:extends`. */
export function tableNameOf(file: ModelsFile, model: Name): Name {
  return file.sourceMap.tableOf(model);
}

/** What a trait adds to its own table, and beside it. */
export interface TraitExpansion {
  readonly fields: readonly Field[];
  readonly indexes: readonly Index[];
  readonly triggers: readonly Trigger[];
  readonly functions: readonly Routine[];
  readonly tables: readonly Table[];
}

/** `index` is the trait's place in `:traits`. A trait with a mistake expands to nothing. */
export function traitExpansion(
  file: ModelsFile,
  model: Name,
  index: number,
): TraitExpansion | undefined {
  const added = file.sourceMap.origins.expansions.get(traitKey(model, index));
  const { tables, functions } = file.schema;
  const table = tables.get(tableNameOf(file, model));
  if (!added || !table) return undefined;
  // Types and names are settled only after the trait has run, so the schema has the last word.
  const final = <Item extends Named>(all: readonly Item[], own: readonly Named[] = []): Item[] =>
    all.filter(({ name }) => own.some((item) => item.name === name));
  return {
    fields: final(table.fields, added.fields),
    indexes: final(table.indexes, added.indexes),
    triggers: final(table.triggers, added.triggers),
    functions: (added.functions ?? []).flatMap(({ name }) => functions.get(name) ?? []),
    tables: [...(added.sharedTables ?? []), ...(added.tables ?? [])]
      .flatMap(({ name }) => tables.get(name) ?? [])
      .filter(({ derivedFrom }) => derivedFrom),
  };
}
