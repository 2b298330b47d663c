// An object has the same id before and after a change, whatever it is called. So everything that
// refers to objects by id is untouched by renames.
import type { Rename } from "../schema/hints";
import type { TopLevelKind } from "../schema/kinds";
import type { Name } from "../schema/names";
import type { Schema, Table } from "../schema/schema";
import { ancestorsOf } from "../schema/table-parts";

export type Id = string;

export interface Identity {
  readonly schema: Schema;
  readonly of: (kind: TopLevelKind, name: Name) => Id;
  /** An inherited field has the id of the ancestor's column, unless the table is detached. */
  readonly column: (table: Table, field: Name) => Id;
}

export interface IdentityRules {
  /** From this schema's names to those that the ids are made of. */
  readonly renames?: readonly Rename[];
  /** Objects that keep their name, but are dropped and recreated. */
  readonly superseded?: ReadonlySet<Id>;
  /** Tables that are detached meanwhile, so all their columns are their own. */
  readonly detached?: ReadonlySet<Id>;
}

const GONE = " (gone)";
const SUPERSEDED = " (superseded)";

export function identify(schema: Schema, rules: IdentityRules = {}): Identity {
  const { renames = [], superseded, detached } = rules;
  const newNames = new Map<string, Name>();
  const scopeOf = (rename: Rename): string =>
    "table" in rename ? `${rename.kind} table ${rename.table}` : rename.kind;
  // An object whose name is taken by a rename is dropped, unless it is renamed too.
  for (const rename of renames) newNames.set(`${scopeOf(rename)} ${rename.to}`, rename.to + GONE);
  for (const rename of renames) newNames.set(`${scopeOf(rename)} ${rename.from}`, rename.to);

  const newName = (scope: string, name: Name): Name =>
    newNames.size === 0 ? name : (newNames.get(`${scope} ${name}`) ?? name);
  const unlessSuperseded = (id: Id): Id => (superseded?.has(id) ? id + SUPERSEDED : id);
  const of = (kind: TopLevelKind, name: Name): Id =>
    unlessSuperseded(`${kind} ${newName(kind, name)}`);

  const column = (table: Table, field: Name): Id => {
    const line = [...ancestorsOf(schema, table), table];
    const declaring = declaringTable(schema, table, field);
    const holder = line
      .slice(line.indexOf(declaring))
      .findLast(({ name }) => detached?.has(of("table", name)));
    const name = newName(`field table ${newName("table", declaring.name)}`, field);
    return unlessSuperseded(`${of("table", (holder ?? declaring).name)} column ${name}`);
  };
  return { schema, of, column };
}

/** The id of the object that replaces a superseded one. Any other id is returned unchanged. */
export function successorId(id: Id): Id {
  return id.replaceAll(SUPERSEDED, "");
}

/** The farthest ancestor that has the field, or else the table itself. */
export function declaringTable(schema: Schema, table: Table, field: Name): Table {
  const declares = ({ fields }: Table): boolean => fields.some(({ name }) => name === field);
  return ancestorsOf(schema, table).find(declares) ?? table;
}

/** The same renames, leading from the new names back to the old. */
export function reverseRenames(renames: readonly Rename[]): Rename[] {
  const oldTableNames = new Map(
    renames.filter(({ kind }) => kind === "table").map(({ from, to }) => [to, from]),
  );
  return renames.map((rename) => ({
    ...rename,
    from: rename.to,
    to: rename.from,
    ...("table" in rename && { table: oldTableNames.get(rename.table) ?? rename.table }),
  }));
}
