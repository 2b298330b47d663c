// From what the user wrote to what it became in the schema.
import { membersOf, withMembers } from "../schema/kinds";
import type { Name } from "../schema/names";
import type { Routine, Table } from "../schema/schema";
import { traitKey } from "./expand/draft";
import type { Address } from "./model-edit";
import type { ModelsFile } from "./models-file";

/** The table that a model's members are in. It differs from the model only with `:extends`. */
export function tableNameOf(file: ModelsFile, model: Name): Name {
  return file.sourceMap.tableOf(model);
}

/** The address with its table in the place of a model that `:extends` another. */
export function inSchema(file: ModelsFile, address: Address): Address {
  if ("model" in address) return { ...address, model: tableNameOf(file, address.model) };
  return address.kind === "model" ? { ...address, name: tableNameOf(file, address.name) } : address;
}

/** What a trait adds to its own table, and beside it. */
export interface TraitExpansion {
  /** Its own table, with only the members that it adds. */
  readonly own: Table;
  readonly functions: readonly Routine[];
  readonly tables: readonly Table[];
}

/** `index` is the trait's position in `:traits`. A trait with a mistake expands to nothing. */
export function traitExpansion(
  file: ModelsFile,
  model: Name,
  index: number,
): TraitExpansion | undefined {
  const added = file.sourceMap.origins.expansions.get(traitKey(model, index));
  const { tables, functions } = file.schema;
  const table = tables.get(tableNameOf(file, model));
  if (!added || !table) return undefined;
  // Types and names are final only after expansion, so the members are taken from the schema.
  const own = withMembers(table, (kind, all) =>
    all.filter(({ name }) => membersOf(added, kind).some((member) => member.name === name)),
  );
  return {
    own,
    functions: (added.functions ?? []).flatMap(({ name }) => functions.get(name) ?? []),
    tables: [...(added.sharedTables ?? []), ...(added.tables ?? [])]
      .flatMap(({ name }) => tables.get(name) ?? [])
      .filter(({ derivedFrom }) => derivedFrom),
  };
}
