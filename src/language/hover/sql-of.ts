// The SQL that one thing becomes, from the planner itself. It is given only the thing and its
// neighbours, so that a hover costs the same in any size of schema.
import type { Address } from "../../models/model-edit";
import type { TraitExpansion } from "../../models/lookup";
import { isUnknownType } from "../../models/read/source";
import { planMigration } from "../../plan/plan";
import { statementsOf } from "../../plan/stage";
import { NO_HINTS } from "../../schema/hints";
import {
  MEMBER_LISTS,
  type MemberList,
  type Relation,
  TOP_LEVEL_LISTS,
  withMembers,
} from "../../schema/kinds";
import type { Name, Named } from "../../schema/names";
import type { Field, Schema, Table, View } from "../../schema/schema";
import { ancestorsOf, columnsOf, primaryKeyOf, referencedTables } from "../../schema/table-parts";

/** For a member, `address.model` is the table that it ends up in. */
export function sqlOf(schema: Schema, address: Address): string {
  const { name } = address;
  const owner = "model" in address ? address.model : name;
  const table = schema.tables.get(owner);
  const view = schema.views.get(owner);
  const near = table ? around(schema, [table]) : view ? withView(schema, view) : around(schema, []);
  if (address.kind === "model")
    return between({ ...near, tables: without(near.tables, [name]), views: new Map() }, near);
  if (address.kind === "field") return table ? fieldSql(near, table, name) : "";
  if ("model" in address) {
    const gone = { [MEMBER_LISTS[address.kind]]: [address] };
    if (table) return between(withTable(near, withoutMembers(table, gone)), near);
    return view ? between(withView(near, withoutMembers(view, gone)), near) : "";
  }
  const list = TOP_LEVEL_LISTS[address.kind];
  const alone = around(schema, []);
  return between({ ...alone, [list]: without<Named>(alone[list], [name]) }, alone);
}

export function sqlOfTrait(schema: Schema, table: Table, added: TraitExpansion): string {
  const after = around(schema, [table, ...added.tables]);
  const names = (objects: readonly Named[]): Name[] => objects.map(({ name }) => name);
  const before = {
    ...after,
    tables: without(after.tables, names(added.tables)),
    functions: without(after.functions, names(added.functions)),
  };
  return between(withTable(before, withoutMembers(table, added.own)), after);
}

/** The other fields are reduced to what this one can need of them. */
function fieldSql(near: Schema, table: Table, name: Name): string {
  const field = table.fields.find((one) => one.name === name);
  if (!field || isUnknownType(field.type)) return "";
  const others = table.fields
    .filter((other) => other !== field)
    .map(({ name, sqlName, type }): Field => ({ name, sqlName, type }));
  const { primaryKey, ...unkeyed } = field;
  const isPartOfKey = primaryKey && primaryKeyOf(table).length > 1;
  const own: Field = isPartOfKey ? { ...unkeyed, notNull: true } : field;
  const bare = { ...withMembers(table, () => []), fields: others };
  const indexes = table.indexes.filter((one) => one.derivedFrom && columnsOf(one)[0] === name);
  return between(
    withTable(near, bare),
    withTable(near, { ...bare, indexes, fields: [...others, own] }),
  );
}

/** These tables, with just enough of the tables that they inherit from or refer to. */
function around(schema: Schema, tables: readonly Table[]): Schema {
  const near = new Map(tables.map((table) => [table.name, table]));
  const referred = tables
    .flatMap(referencedTables)
    .flatMap((name) => schema.tables.get(name) ?? []);
  for (const table of [...tables, ...referred]) {
    for (const other of [table, ...ancestorsOf(schema, table)]) {
      if (!near.has(other.name)) near.set(other.name, withoutForeignKeys(other));
    }
  }
  return { ...schema, tables: near, views: new Map() };
}

function withoutForeignKeys(table: Table): Table {
  return {
    ...table,
    fields: table.fields.map(({ foreignKey, ...field }) => field),
    constraints: table.constraints.filter(({ kind }) => kind !== "foreign-key"),
  };
}

function withoutMembers<Owner extends Relation>(
  owner: Owner,
  gone: Partial<Record<MemberList, readonly Named[]>>,
): Owner {
  return withMembers(owner, (kind, members) =>
    members.filter(({ name }) => !gone[MEMBER_LISTS[kind]]?.some((one) => one.name === name)),
  );
}

function withTable(schema: Schema, table: Table): Schema {
  return { ...schema, tables: new Map(schema.tables).set(table.name, table) };
}

function withView(schema: Schema, view: View): Schema {
  return { ...schema, tables: new Map(), views: new Map([[view.name, view]]) };
}

function without<Item>(items: ReadonlyMap<Name, Item>, names: readonly Name[]): Map<Name, Item> {
  return new Map([...items].filter(([name]) => !names.includes(name)));
}

function between(before: Schema, after: Schema): string {
  return statementsOf(planMigration(before, after, NO_HINTS))
    .filter(({ sql }) => !sql.startsWith("SET "))
    .map(({ sql }) => `${sql};`)
    .join("\n");
}
