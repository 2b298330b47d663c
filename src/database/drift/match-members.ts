// Compares what belongs to one table or view.
import { type TableConstraint, constraintsOf } from "../../schema/constraints";
import { type MemberKind, membersOf, type Relation, withMembers } from "../../schema/kinds";
import { type Named, sqlNameOf } from "../../schema/names";
import type { Constraint, Field, FieldOverride, Table } from "../../schema/schema";
import { fieldOf, ownsSequence, isRequired, primaryKeyOf } from "../../schema/table-parts";
import { present } from "../introspection/build/context";
import { naturalName } from "../introspection/build/naming";
import { withShortForms } from "../introspection/build/short-forms";
import { addressKindOf, memberAddress } from "../introspection/object-address";
import type { AspectsOf, InSchema } from "./aspect";
import { OVERRIDE_ASPECTS } from "./field-aspects";
import { type Group, type Owners, match } from "./matcher";
import { CONSTRAINT_ASPECTS, MEMBER_ASPECTS } from "./member-aspects";

function matchMembers<Owner extends Relation, Member extends Named>(
  { expected, actual, relation, comparer }: Owners<Owner>,
  kind: MemberKind,
  aspects: AspectsOf<Member>,
  membersIn: (owner: InSchema<Owner>) => readonly Member[],
): Member[] {
  const sides = (owner: InSchema<Owner>): InSchema<Member>[] =>
    membersIn(owner).map((object) => ({ ...owner, object }));
  const group: Group<Member> = {
    kind,
    model: expected.object.name,
    expected: sides(expected),
    actual: sides(actual),
    aspects,
    keyOf: kind === "field" ? undefined : sqlNameOf,
    addressOf: (member) => memberAddress(addressKindOf(kind), relation.address, sqlNameOf(member)),
    relationOf: () => relation,
  };
  return match(group, comparer);
}

/** Compares all members but fields and constraints. */
export function withOtherMembers<Owner extends Relation>(
  merged: Owner,
  owners: Owners<Owner>,
): Owner {
  const { differences } = owners.comparer;
  const before = differences.length;
  const matched = withMembers(merged, (kind, members) =>
    kind === "field" || kind === "constraint"
      ? members
      : matchMembers(owners, kind, MEMBER_ASPECTS[kind], ({ object }) => membersOf(object, kind)),
  );
  return differences.length === before ? merged : matched;
}

/** Fields and constraints are compared together, since a field's options can declare constraints. */
export function withTableMembers(merged: Table, owners: Owners<Table>): Table {
  const { expected, actual, comparer } = owners;
  const before = comparer.differences.length;
  const fields = matchMembers(owners, "field", MEMBER_ASPECTS.field, ({ object }) => object.fields);
  const overrides = matchOverrides(owners);
  const constraints = matchMembers(owners, "constraint", CONSTRAINT_ASPECTS, ({ schema, object }) =>
    constraintsOf(schema, object),
  );
  // A new name for the table changes the names that its fields would give their constraints.
  if (comparer.differences.length === before && merged.sqlName === expected.object.sqlName) {
    return withOtherMembers(merged, owners);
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
    const stated = fields.find(({ name }) => name === field.name);
    const found = fieldOf(actual.schema, actual.object, field.name);
    const differs = comparer.differences.slice(before).some(({ name }) => name === field.name);
    const isImplied = ownsSequence(field) || primaryKeyOf(table).includes(field.name);
    const wasImplied = stated && isRequired(expected.object, stated);
    const mustBeStated =
      !isImplied && (differs || wasImplied) && found && isRequired(actual.object, found);
    return present({ ...field, notNull: mustBeStated || stated?.notNull });
  };
  return withOtherMembers({ ...table, fields: table.fields.map(withNullability) }, owners);
}

/** Every column that either side overrides is compared, so that none is missing or extra. */
function matchOverrides(owners: Owners<Table>): Table["overrides"] {
  const { expected, actual } = owners;
  const all = [...(expected.object.overrides ?? []), ...(actual.object.overrides ?? [])];
  const names = [...new Set(all.map(({ name }) => name))].filter((name) =>
    fieldOf(actual.schema, actual.object, name),
  );
  const padded = ({ object }: InSchema<Table>): FieldOverride[] =>
    names.map((name) => object.overrides?.find((one) => one.name === name) ?? { name });
  const overrides = matchMembers(owners, "field", OVERRIDE_ASPECTS, padded);
  const stated = overrides.filter((one) => Object.keys(one).length > 1);
  return stated.length > 0 ? stated : undefined;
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
