// A column's NOT NULL and its default, and where a partition or child has its own.
import { isSerial } from "../../schema/column-type";
import { generatedName } from "../../schema/generated-names";
import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { quoteName, quotePath, quoteText } from "../../schema/sql-quote";
import { renderOperand } from "../../schema/sql-text";
import {
  ancestorsOf,
  fieldOf,
  isRequired,
  parentsOf,
  primaryKeyOf,
} from "../../schema/table-parts";
import { backfillId } from "../backfills";
import { traceDefault } from "../column-traces";
import { declaringTable, type Id } from "../identity";
import { ownedSequenceId } from "../mentions";
import type { Column, Side } from "../side";
import type { Statement } from "../statement";
import { sqlWriter } from "../writer";
import { notNullHazards } from "./column-hazards";
import { commentObject } from "./comment";
import { type DatabaseObject, type Locate, statement } from "./database-object";
import { notNullNameObjects } from "./not-null-names";
import { dropFromChildren, hasChildren } from "./parent";
import type { TableRelation } from "./relation";

export function notNullId(column: Id): Id {
  return `not null of ${column}`;
}

export function defaultId(column: Id): Id {
  return `default of ${column}`;
}

/** An explicit null is what PostgreSQL stores as no default. */
function hasDefault({ default: value, type }: Field): boolean {
  return value === undefined ? isSerial(type) : value.kind !== "null";
}

export function defaultSql({ side, table }: TableRelation, field: Field): string {
  if (field.default) return renderOperand(field.default, sqlWriter(side.schema));
  const declaring = declaringTable(side.schema, table, field.name);
  const name = generatedName(side.schema, declaring, field, "seq");
  return `nextval(${quoteText(quotePath({ ...sqlPathOf(declaring), name }))})`;
}

function alterColumn(
  relation: TableRelation,
  { field }: Column,
  locate: Locate,
  clause: string,
): Statement {
  const sql = `ALTER TABLE ${quotePath(locate(relation.id))} ALTER COLUMN ${quoteName(sqlNameOf(field))} ${clause}`;
  return statement(sql, { subject: { table: relation.name, field: field.name } });
}

export function isRequiredIn(side: Side, table: Table, field: Field): boolean {
  return [table, ...ancestorsOf(side.schema, table)].some((holder) => isRequired(holder, field));
}

function notNullObject(relation: TableRelation, column: Column): DatabaseObject {
  const { id, field } = column;
  return {
    kind: "not-null",
    id: notNullId(id),
    owner: id,
    needs: [id],
    follows: [backfillId(id), ...(isSerial(field.type) ? [ownedSequenceId(id)] : [])],
    create: ({ locate }) => [
      {
        ...alterColumn(relation, column, locate, "SET NOT NULL"),
        hazards: notNullHazards(relation.change, column),
      },
    ],
    drop: (locate) => [
      alterColumn(relation, column, locate, "DROP NOT NULL"),
      ...dropFromChildren(
        relation,
        locate,
        `ALTER COLUMN ${quoteName(sqlNameOf(field))} DROP NOT NULL`,
        (child) => !primaryKeyOf(child).includes(field.name),
      ),
    ],
  };
}

function defaultObject(relation: TableRelation, column: Column): DatabaseObject {
  const { id, field } = column;
  const { definition, objects } = traceDefault(relation.side, relation.table, field);
  const create: DatabaseObject["create"] = ({ locate }) => [
    alterColumn(relation, column, locate, `SET DEFAULT ${defaultSql(relation, field)}`),
  ];
  // A child's column may outlive the parent's, with a default on the sequence that is dropped.
  const goesFirst =
    isSerial(field.type) &&
    relation.change.after.tables.has(relation.id) &&
    hasChildren(relation.side, relation.table);
  return {
    kind: "default",
    id: defaultId(id),
    owner: goesFirst ? undefined : id,
    needs: objects,
    reads: [id],
    // A column stops being an identity before it can have a default.
    follows: [ownedSequenceId(id)],
    definition,
    // One default replaces another in a single step.
    canAlter: () => true,
    create,
    alter: (before, build) => (before.definition === definition ? [] : create(build)),
    drop: (locate) => [alterColumn(relation, column, locate, "DROP DEFAULT")],
  };
}

export function ruleObjects(relation: TableRelation, column: Column): DatabaseObject[] {
  const objects = notNullNameObjects(relation, column);
  if (isRequiredIn(relation.side, relation.table, column.field))
    objects.push(notNullObject(relation, column));
  if (hasDefault(column.field)) objects.push(defaultObject(relation, column));
  return objects;
}

/** A table's own defaults and NOT NULLs on inherited columns, which the parent's changes reset. */
export function overrideObjects(relation: TableRelation): DatabaseObject[] {
  const { change, side, table } = relation;
  const parents = parentsOf(table).flatMap((name) => side.schema.tables.get(name) ?? []);
  if (parents.length === 0 || change.detached.has(relation.id)) return [];
  const declared = [...table.fields, ...(table.overrides ?? [])];
  const names = new Set([...declared.map(({ name }) => name), ...primaryKeyOf(table)]);

  return [...names].flatMap((name) => {
    const field = fieldOf(side.schema, table, name);
    const parent = parents.find((one) => fieldOf(side.schema, one, name));
    const inherited = parent && fieldOf(side.schema, parent, name);
    if (!field || !parent || !inherited) return [];
    const column = { id: side.column(table, name), table, field };
    const own = declared.find((one) => one.name === name);
    const here = (object: DatabaseObject): DatabaseObject => ({
      ...object,
      id: `${object.id} in ${relation.id}`,
      owner: relation.id,
      needs: [...object.needs, relation.id, object.id],
    });

    const objects: DatabaseObject[] = [];
    if (isRequired(table, field) && !isRequiredIn(side, parent, inherited)) {
      objects.push({ ...here(notNullObject(relation, column)), provides: [notNullId(column.id)] });
    }
    if (own?.default) {
      const object = here(defaultObject(relation, column));
      const hasOne = hasDefault(inherited);
      const restored = hasOne ? `SET DEFAULT ${defaultSql(relation, inherited)}` : "DROP DEFAULT";
      const definition = `${object.definition} over ${hasOne && traceDefault(side, parent, inherited).definition}`;
      const drop: DatabaseObject["drop"] = (locate) => [
        alterColumn(relation, column, locate, restored),
      ];
      objects.push({ ...object, definition, canAlter: undefined, alter: undefined, drop });
    }
    if (own?.comment) {
      const target = (locate: Locate): string =>
        `COLUMN ${quotePath(locate(relation.id))}.${quoteName(sqlNameOf(field))}`;
      objects.push(commentObject(relation.id, [relation.id, column.id], own.comment, target));
    }
    return objects;
  });
}
