// Compares what belongs to one table or view.
import { type TableConstraint, constraintsOf } from "../../schema/constraints";
import { type Named, sqlNameOf } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import type { Constraint, Field, FieldOverride, Schema, Table, View } from "../../schema/schema";
import { fieldOf, ownsSequence, isRequired, primaryKeyOf } from "../../schema/table-parts";
import { present } from "../introspection/build/context";
import type { DbRelation } from "../introspection/build/names";
import { naturalName } from "../introspection/build/naming";
import { withShortForms } from "../introspection/build/short-forms";
import { type MemberAddressKind, memberAddress } from "../introspection/object-address";
import type { InSchema } from "./aspect";
import { FIELD_ASPECTS, OVERRIDE_ASPECTS } from "./field-aspects";
import { type Family, type Comparer, match } from "./matcher";
import { INDEX_ASPECTS, TRIGGER_ASPECTS, constraintAspects } from "./member-aspects";

export interface ComparedRelation<Object extends Table | View> {
  readonly schema: Schema;
  readonly object: Object;
}

export interface Owners<Object extends Table | View> {
  readonly expected: ComparedRelation<Object>;
  readonly actual: ComparedRelation<Object>;
  readonly relation: DbRelation;
}

function family<Object extends Table | View, Member extends Named>(
  { expected, actual, relation }: Owners<Object>,
  placeKind: MemberAddressKind,
  membersOf: (owner: ComparedRelation<Object>) => readonly Member[],
): Omit<Family<Member>, "kind" | "aspectsOf"> {
  const sides = (owner: ComparedRelation<Object>): InSchema<Member>[] => {
    const { schema } = owner;
    const table = schema.tables.get(owner.object.name);
    const naming = sqlNaming(schema, table);
    return membersOf(owner).map((object) => ({ object, schema, table, naming }));
  };
  return {
    model: expected.object.name,
    expected: sides(expected),
    actual: sides(actual),
    keyOf: placeKind === "column" ? undefined : sqlNameOf,
    placeOf: (member) => memberAddress(placeKind, relation.address, sqlNameOf(member)),
    relationOf: () => relation,
  };
}

export function withViewMembers<Object extends Table | View>(
  merged: Object,
  owners: Owners<Object>,
  comparer: Comparer,
): Object {
  const before = comparer.differences.length;
  const indexes = match(
    {
      ...family(owners, "index", ({ object }) => object.indexes),
      kind: "index",
      aspectsOf: () => INDEX_ASPECTS,
    },
    comparer,
  );
  const triggers = match(
    {
      ...family(owners, "trigger", ({ object }) => object.triggers),
      kind: "trigger",
      aspectsOf: () => TRIGGER_ASPECTS,
    },
    comparer,
  );
  return comparer.differences.length === before ? merged : { ...merged, indexes, triggers };
}

export function withTableMembers(merged: Table, owners: Owners<Table>, comparer: Comparer): Table {
  const { expected, actual } = owners;
  const before = comparer.differences.length;
  const fields = match(
    {
      ...family(owners, "column", ({ object }) => object.fields),
      kind: "field",
      aspectsOf: () => FIELD_ASPECTS,
    },
    comparer,
  );
  const overrides = matchOverrides(owners, comparer);
  const declared = family(owners, "constraint", ({ schema, object }) =>
    constraintsOf(schema, object),
  );
  const constraints = match<TableConstraint>(
    { ...declared, kind: "constraint", aspectsOf: constraintAspects },
    comparer,
  );
  // A new name for the table changes the names that its fields would give their constraints.
  if (comparer.differences.length === before && merged.sqlName === expected.object.sqlName) {
    return withViewMembers(merged, owners, comparer);
  }

  const long = new Map(expected.object.constraints.map((one) => [sqlNameOf(one), one]));
  const table = withShortForms(
    present({
      ...merged,
      fields: fields.map(withoutConstraints),
      overrides,
      constraints: constraints.map(asDeclared),
    }),
    (constraint) => long.has(sqlNameOf(constraint)),
  );
  const withNullability = (field: Field): Field => {
    const said = fields.find(({ name }) => name === field.name);
    const found = fieldOf(actual.schema, actual.object, field.name);
    const differs = comparer.differences.slice(before).some(({ name }) => name === field.name);
    const isImplied = ownsSequence(field) || primaryKeyOf(table).includes(field.name);
    const wasImplied = said && isRequired(expected.object, said);
    const needsSaying =
      !isImplied && (differs || wasImplied) && found && isRequired(actual.object, found);
    return present({ ...field, notNull: needsSaying || said?.notNull });
  };
  return withViewMembers({ ...table, fields: table.fields.map(withNullability) }, owners, comparer);
}

/** Every column that either side overrides is compared, so that none is missing or extra. */
function matchOverrides(owners: Owners<Table>, comparer: Comparer): Table["overrides"] {
  const { expected, actual } = owners;
  const all = [...(expected.object.overrides ?? []), ...(actual.object.overrides ?? [])];
  const names = [...new Set(all.map(({ name }) => name))].filter((name) =>
    fieldOf(actual.schema, actual.object, name),
  );
  const padded = ({ object }: ComparedRelation<Table>): FieldOverride[] =>
    names.map((name) => object.overrides?.find((one) => one.name === name) ?? { name });
  const overrides = match(
    { ...family(owners, "column", padded), kind: "field", aspectsOf: () => OVERRIDE_ASPECTS },
    comparer,
  );
  const said = overrides.filter((one) => Object.keys(one).length > 1);
  return said.length > 0 ? said : undefined;
}

function withoutConstraints({
  primaryKey,
  unique,
  check,
  foreignKey,
  onDelete,
  onUpdate,
  ...rest
}: Field): Field {
  return rest;
}

function asDeclared({ field, sqlName, ...rest }: TableConstraint): Constraint {
  const name =
    field === undefined && naturalName(rest.name) === rest.name ? rest.name : naturalName(sqlName);
  return name === sqlName ? { ...rest, name } : { ...rest, name, sqlName };
}
