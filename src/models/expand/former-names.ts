// How derived objects follow a rename: the trait also runs on the former names, and the two
// results, which have the same shape, are compared position by position.
import { MEMBER_KINDS, membersOf } from "../../schema/kinds";
import type { Name, Named } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { declarerOf } from "../declarer";
import type { Expansion, TraitContext } from "../traits/trait";
import { addRename, renameKey, type SchemaDraft } from "./draft";

export function underFormerNames({ renames }: SchemaDraft, context: TraitContext): TraitContext {
  const fieldName = (table: Name, name: Name): Name =>
    renames.get(renameKey("field", name, table))?.from ?? name;
  const formerField = (table: Name, field: Field): Field => ({
    ...field,
    name: fieldName(table, field.name),
  });
  const formerTable = (table: Table): Table => ({
    ...table,
    name: renames.get(renameKey("table", table.name))?.from ?? table.name,
    fields: table.fields.map((field) => formerField(table.name, field)),
    constraints: table.constraints.map((constraint) =>
      constraint.kind === "primary-key"
        ? { ...constraint, fields: constraint.fields.map((name) => fieldName(table.name, name)) }
        : constraint,
    ),
  });
  // An inherited field is renamed in the table that declares it.
  const own = (field: Field): Field =>
    formerField(declarerOf(context.schema, context.table, field.name).name, field);
  return {
    ...context,
    table: formerTable(context.table),
    fields: context.fields.map(own),
    field(name) {
      const field = context.field(name);
      return field && own(field);
    },
    model(name) {
      const table = context.model(name);
      return table && formerTable(table);
    },
  };
}

export function addDerivedRenames(
  draft: SchemaDraft,
  table: Name,
  former: Expansion,
  current: Expansion,
): void {
  const pairs = <Item extends Named>(
    before: readonly Item[] = [],
    after: readonly Item[] = [],
  ): [Item, Item][] => after.map((item, index) => [before[index] ?? item, item]);
  const members = (owner: Name, before: Expansion, after: Expansion): void => {
    for (const kind of MEMBER_KINDS) {
      for (const [from, to] of pairs(membersOf(before, kind), membersOf(after, kind)))
        addRename(draft, { kind, table: owner, from: from.name, to: to.name });
    }
  };
  members(table, former, current);
  for (const [from, to] of pairs(former.functions, current.functions)) {
    addRename(draft, { kind: "function", from: from.name, to: to.name });
  }
  for (const [from, to] of pairs(former.tables, current.tables)) {
    addRename(draft, { kind: "table", from: from.name, to: to.name });
    members(to.name, from, to);
  }
}
