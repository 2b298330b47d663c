import { type Definitions, type MemberKind, membersOf } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import { type DeclaredForeignKey, type ForeignKey, foreignKeysOf } from "../../schema/references";
import type { Schema, Table, View } from "../../schema/schema";
import {
  columnsOf,
  fieldsOf,
  isRequired,
  parentsOf,
  primaryKeyOf,
  uniqueSetsOf,
} from "../../schema/table-parts";
import { type Card, type CardEdge, type Row, tableId, typeId } from "../cards";
import { constraintLabel, defaultLabel, elementsLabel, typeLabel } from "./labels";

type RowKind = Exclude<MemberKind, "field">;

/** What the rows under the columns show, in their order. `undefined` is no row. */
const MEMBER_ROWS: {
  readonly [Kind in RowKind]: (member: Definitions[Kind]) => Omit<Row, "kind" | "name"> | undefined;
} = {
  constraint: (constraint) => ({
    detail: constraintLabel(constraint),
    ...present({
      unique: constraint.kind === "unique",
      foreign: constraint.kind === "foreign-key",
      comment: constraint.comment,
      derivedFrom: constraint.derivedFrom,
    }),
  }),
  index({ method, elements, unique, comment, derivedFrom }) {
    // `:index true` is shown on its column, and needs no row of its own.
    if (derivedFrom === "index") return undefined;
    const detail = `${method === "btree" ? "" : `${method} `}${elementsLabel(elements)}`;
    return { detail, unique, comment, derivedFrom };
  },
  trigger: ({ timing, events, derivedFrom }) =>
    derivedFrom === undefined ? { detail: `${timing} ${events.join(", ")}` } : undefined,
};

export function memberRows(model: Table | View): Row[] {
  const rowsOf = <Kind extends RowKind>(kind: Kind): Row[] =>
    membersOf(model, kind).flatMap((member) => {
      const shown = MEMBER_ROWS[kind](member);
      return shown ? { kind, name: member.name, ...shown } : [];
    });
  return (Object.keys(MEMBER_ROWS) as RowKind[]).flatMap(rowsOf);
}

function columnRows(schema: Schema, table: Table, foreignKeys: readonly ForeignKey[]): Row[] {
  const key = primaryKeyOf(table);
  const unique = new Set(uniqueSetsOf(table).flatMap((set) => (set.length === 1 ? set : [])));
  const foreign = new Set(foreignKeys.flatMap(({ fields }) => fields));
  const indexed = new Set(table.indexes.map((index) => columnsOf(index)[0]));
  // A partition has exactly its parent's columns, so repeating them would say nothing.
  const fields = table.partitionOf ? table.fields : fieldsOf(schema, table);
  return fields.map((field) => ({
    kind: table.fields.includes(field) ? "field" : "inherited",
    name: field.name,
    detail: typeLabel(field.type),
    ...present({
      default: defaultLabel(field),
      primary: key.includes(field.name),
      foreign: foreign.has(field.name),
      unique: unique.has(field.name),
      indexed: indexed.has(field.name) && !unique.has(field.name),
      required: isRequired(table, field) || field.primaryKey,
      comment: field.comment,
      derivedFrom: field.derivedFrom,
    }),
  }));
}

/** Leaves out false and undefined values, which halves the size of a patch. */
function present<Marks extends object>(marks: Marks): Partial<Marks> {
  const kept: Partial<Marks> = {};
  for (const key in marks) {
    if (marks[key] !== undefined && marks[key] !== false) kept[key] = marks[key];
  }
  return kept;
}

function foreignKeyRelation(
  table: Table,
  key: DeclaredForeignKey,
  columns: readonly Row[],
): CardEdge {
  const { fields, references, onDelete, onUpdate } = key;
  const address = { kind: key.declaredBy, model: table.name, name: key.name };
  const isOneToOne = [primaryKeyOf(table), ...uniqueSetsOf(table)].some(
    (set) => set.length > 0 && set.every((name) => fields.includes(name)),
  );
  const optional = columns.some(({ name, required }) => !required && fields.includes(name));
  const side = (name: Name, names: readonly Name[]): string =>
    names.length === 1 ? `${name}.${names[0]}` : `${name} (${names.join(", ")})`;
  const words = [
    `${side(table.name, fields)} references ${side(references.table, references.fields)}`,
    `${isOneToOne ? "one" : "many"} to ${optional ? "one or none" : "one"}`,
    onDelete && `on delete ${onDelete.replace("-", " ")}`,
    onUpdate && `on update ${onUpdate.replace("-", " ")}`,
  ];
  return {
    id: `${table.name} ${address.kind} ${address.name}`,
    kind: "foreign-key",
    from: tableId(table.name),
    fromFields: fields,
    to: tableId(references.table),
    toFields: references.fields,
    many: !isOneToOne,
    optional,
    address,
    description: words.filter(Boolean).join(", "),
  };
}

function otherRelations(table: Table): CardEdge[] {
  const from = tableId(table.name);
  const toParents = parentsOf(table).map((parent): CardEdge => ({
    id: `${table.name} parent ${parent}`,
    kind: table.partitionOf ? "partition" : "inherits",
    from,
    fromFields: [],
    to: tableId(parent),
    toFields: [],
    description: `${table.name} ${table.partitionOf ? "is a partition of" : "inherits from"} ${parent}`,
  }));
  const toTypes = table.fields.flatMap(({ name, type }): CardEdge[] => {
    if (type.kind !== "enum" && type.kind !== "domain") return [];
    const description = `${table.name}.${name} is of the ${type.kind} ${type.name}`;
    const [id, to] = [`${table.name} type ${name}`, typeId(type.name)];
    return [{ id, kind: "type", from, fromFields: [name], to, toFields: [], description }];
  });
  return [...toParents, ...toTypes];
}

function tagOf({
  partitionBy,
  partitionOf,
  foreign,
  unlogged,
  derivedFrom,
}: Table): string | undefined {
  if (foreign) return `foreign: ${foreign.server}`;
  if (partitionBy) return `by ${partitionBy.strategy}`;
  if (partitionOf) return "partition";
  return derivedFrom ?? (unlogged && "unlogged");
}

export function tableCard(schema: Schema, table: Table): Card {
  const { name, comment, derivedFrom, partitionOf } = table;
  const foreignKeys = foreignKeysOf(table);
  const columns = columnRows(schema, table, foreignKeys);
  const bounds: Row[] = partitionOf
    ? [{ kind: "note", name: partitionOf.bounds ?? "all other rows", detail: "" }]
    : [];
  return {
    id: tableId(name),
    kind: "table",
    name,
    tag: tagOf(table),
    comment,
    derivedFrom,
    rows: [...columns, ...bounds, ...memberRows(table)],
    relations: [
      ...foreignKeys.map((key) => foreignKeyRelation(table, key, columns)),
      ...otherRelations(table),
    ],
  };
}
