// Gives objects their new names, in every place that refers to them.
import type { ColumnType } from "../schema/column-type";
import { type Expression, mapExpression } from "../schema/expression";
import type { Rename } from "../schema/hints";
import { isSame } from "../schema/is-same";
import type { Name, Named } from "../schema/names";
import type {
  Constraint,
  Field,
  Index,
  IndexElement,
  Schema,
  Table,
  Trigger,
  UserType,
  View,
} from "../schema/schema";
import { ancestorsOf } from "../schema/table-parts";

interface Renamer {
  readonly top: (kind: Rename["kind"], name: Name) => Name;
  /** `model` goes by its old name. */
  readonly member: (kind: Rename["kind"], model: Name, name: Name) => Name;
}

/** All at once, so that names can swap. Whatever is untouched stays the identical object. */
export function applyRenames(schema: Schema, renames: readonly Rename[]): Schema {
  if (renames.length === 0) return schema;
  const names = new Map(
    renames.map((one) => [`${one.kind} ${"table" in one ? one.table : ""} ${one.from}`, one.to]),
  );
  const top: Renamer["top"] = (kind, name) => names.get(`${kind}  ${name}`) ?? name;
  const member: Renamer["member"] = (kind, model, name) => {
    const table = schema.tables.get(model);
    const ancestors = table && kind === "field" ? ancestorsOf(schema, table) : [];
    const models = [
      top(table ? "table" : "view", model),
      ...ancestors.map((one) => top("table", one.name)),
    ];
    return models.map((owner) => names.get(`${kind} ${owner} ${name}`)).find(Boolean) ?? name;
  };
  const renamer = { top, member };
  const all = <Value extends Named>(
    objects: ReadonlyMap<Name, Value>,
    rename: (value: Value) => Value,
  ): Map<Name, Value> =>
    new Map(
      [...objects.values()].map((value) => {
        const renamed = rename(value);
        return [renamed.name, isSame(value, renamed) ? value : renamed];
      }),
    );
  return {
    ...schema,
    tables: all(schema.tables, (table) => renameTable(table, renamer)),
    views: all(schema.views, (view) => renameView(view, renamer)),
    types: all(schema.types, (type) => renameUserType(type, renamer)),
    functions: all(schema.functions, (routine) => called(routine, top("function", routine.name))),
    sequences: all(schema.sequences, ({ ownedBy, ...sequence }) => ({
      ...called(sequence, top("sequence", sequence.name)),
      ...(ownedBy && { ownedBy: renameTarget(ownedBy, renamer) }),
    })),
  };
}

function called<Value extends Named>(value: Value, name: Name): Value {
  return name === value.name ? value : { ...value, name, spelling: undefined };
}

function renameTarget(
  { table, field }: { table: Name; field: Name },
  renamer: Renamer,
): { table: Name; field: Name } {
  return { table: renamer.top("table", table), field: renamer.member("field", table, field) };
}

function renameType(type: ColumnType, renamer: Renamer): ColumnType {
  return type.kind === "enum" || type.kind === "domain"
    ? { ...type, name: renamer.top("type", type.name) }
    : type;
}

/** What renames the parts of one model's members. */
function within(
  model: Name,
  renamer: Renamer,
): {
  field: (name: Name) => Name;
  expression: (expression: Expression) => Expression;
  element: <Element extends IndexElement>(element: Element) => Element;
} {
  const field = (name: Name): Name => renamer.member("field", model, name);
  const expression = (whole: Expression): Expression =>
    mapExpression(whole, (part) => {
      if (part.kind === "column") return { ...part, name: field(part.name) };
      if (part.kind === "call") return { ...part, name: renamer.top("function", part.name) };
      return part.kind === "cast" ? { ...part, type: renameType(part.type, renamer) } : part;
    });
  return {
    field,
    expression,
    element: (element) => ({ ...element, expression: expression(element.expression) }),
  };
}

function renameField(field: Field, model: Name, renamer: Renamer): Field {
  const { field: name, expression } = within(model, renamer);
  return {
    ...called(field, name(field.name)),
    type: renameType(field.type, renamer),
    default: field.default && expression(field.default),
    check: field.check && expression(field.check),
    generated: field.generated && expression(field.generated),
    foreignKey: field.foreignKey && renameTarget(field.foreignKey, renamer),
  };
}

function renameIndex(index: Index, model: Name, renamer: Renamer): Index {
  const { field, expression, element } = within(model, renamer);
  return {
    ...called(index, renamer.member("index", model, index.name)),
    elements: index.elements.map(element),
    where: index.where && expression(index.where),
    include: index.include?.map(field),
  };
}

function renameConstraint(old: Constraint, model: Name, renamer: Renamer): Constraint {
  const { field, expression, element } = within(model, renamer);
  const constraint = called(old, renamer.member("constraint", model, old.name));
  switch (constraint.kind) {
    case "check":
      return { ...constraint, check: expression(constraint.check) };
    case "exclude":
      return {
        ...constraint,
        elements: constraint.elements.map(element),
        where: constraint.where && expression(constraint.where),
      };
    case "foreign-key": {
      const { table, fields } = constraint.references;
      return {
        ...constraint,
        fields: constraint.fields.map(field),
        onDeleteFields: constraint.onDeleteFields?.map(field),
        references: {
          table: renamer.top("table", table),
          fields: fields.map(within(table, renamer).field),
        },
      };
    }
    default:
      return {
        ...constraint,
        fields: constraint.fields.map(field),
        include: constraint.include?.map(field),
      };
  }
}

function renameTrigger(trigger: Trigger, model: Name, renamer: Renamer): Trigger {
  const { field, expression } = within(model, renamer);
  return {
    ...called(trigger, renamer.member("trigger", model, trigger.name)),
    execute: renamer.top("function", trigger.execute),
    fields: trigger.fields?.map(field),
    when: trigger.when && expression(trigger.when),
  };
}

function renameTable(table: Table, renamer: Renamer): Table {
  const { name, partitionBy, partitionOf } = table;
  const { field, expression } = within(name, renamer);
  return {
    ...called(table, renamer.top("table", name)),
    fields: table.fields.map((one) => renameField(one, name, renamer)),
    indexes: table.indexes.map((one) => renameIndex(one, name, renamer)),
    constraints: table.constraints.map((one) => renameConstraint(one, name, renamer)),
    triggers: table.triggers.map((one) => renameTrigger(one, name, renamer)),
    partitionBy: partitionBy && { ...partitionBy, keys: partitionBy.keys.map(expression) },
    partitionOf: partitionOf && { ...partitionOf, table: renamer.top("table", partitionOf.table) },
    inherits: table.inherits?.map((parent) => renamer.top("table", parent)),
    overrides: table.overrides?.map((one) => ({
      ...one,
      name: field(one.name),
      default: one.default && expression(one.default),
    })),
  };
}

function renameView(view: View, renamer: Renamer): View {
  return {
    ...called(view, renamer.top("view", view.name)),
    indexes: view.indexes.map((one) => renameIndex(one, view.name, renamer)),
    triggers: view.triggers.map((one) => renameTrigger(one, view.name, renamer)),
  };
}

function renameUserType(old: UserType, renamer: Renamer): UserType {
  const type = {
    ...called(old, renamer.top("type", old.name)),
    model: old.model && renamer.top("table", old.model),
  };
  if (type.kind === "enum") return type;
  const { expression } = within("", renamer);
  return {
    ...type,
    type: renameType(type.type, renamer),
    default: type.default && expression(type.default),
    check: type.check && expression(type.check),
    moreChecks: type.moreChecks?.map((more) => ({ ...more, check: expression(more.check) })),
  };
}
