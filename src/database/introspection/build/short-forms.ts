// Moves keys and checks onto their fields, wherever that gives the same name in SQL.
import { partsOf } from "../../../schema/expression";
import { type Suffix, generatedName } from "../../../schema/generated-names";
import { type Name, sqlNameOf } from "../../../schema/names";
import { type Constraint, EMPTY_SCHEMA, type Field, type Table } from "../../../schema/schema";
import { isRequired, primaryKeyOf } from "../../../schema/table-parts";
import { present } from "./context";

/** The properties of each kind of constraint that a field's options can express. */
const FIELD_OPTIONS: Readonly<Record<Constraint["kind"], readonly string[]>> = {
  "primary-key": ["fields"],
  unique: ["fields"],
  "foreign-key": ["fields", "references", "onDelete", "onUpdate"],
  check: ["check"],
  exclude: [],
};
const IDENTITY = ["kind", "name", "sqlName"];

/** `staysLong` picks constraints to keep under `:constraints` in any case. */
export function withShortForms(
  table: Table,
  staysLong: (constraint: Constraint) => boolean = () => false,
): Table {
  const options = new Map<Name, Partial<Field>>();
  const constraints = table.constraints.filter((constraint) => {
    const moved = staysLong(constraint) ? [] : asFieldOptions(constraint, table);
    for (const [name, more] of moved) options.set(name, { ...options.get(name), ...more });
    return moved.length === 0;
  });
  const key = primaryKeyOf(table);
  const fields = table.fields.map((field) => {
    const more = options.get(field.name);
    if (!key.includes(field.name)) return more ? { ...field, ...more } : field;
    return present({ ...field, ...more, notNull: undefined });
  });
  return { ...table, fields, constraints };
}

function asFieldOptions(constraint: Constraint, table: Table): [Name, Partial<Field>][] {
  const allowed = [...IDENTITY, ...FIELD_OPTIONS[constraint.kind]];
  if (!Object.keys(constraint).every((key) => allowed.includes(key))) return [];
  const isNamedAfter = (field: Field | undefined, suffix: Suffix): boolean =>
    generatedName(EMPTY_SCHEMA, table, field, suffix) === sqlNameOf(constraint);
  const onField = (
    names: readonly Name[],
    suffix: Suffix,
    more: Partial<Field>,
  ): [Name, Partial<Field>][] => {
    const field = table.fields.find((one) => names.includes(one.name) && isNamedAfter(one, suffix));
    return field ? [[field.name, present(more)]] : [];
  };

  switch (constraint.kind) {
    case "primary-key": {
      const inOrder = table.fields
        .map(({ name }) => name)
        .filter((name) => constraint.fields.includes(name));
      const fits = isNamedAfter(undefined, "pkey") && inOrder.join() === constraint.fields.join();
      return fits ? inOrder.map((name) => [name, { primaryKey: true }]) : [];
    }
    case "unique": {
      // On the field that is the primary key, `:unique true` adds nothing.
      const { fields } = constraint;
      const fits = fields.length === 1 && primaryKeyOf(table).join() !== fields.join();
      return fits ? onField(fields, "key", { unique: true }) : [];
    }
    case "foreign-key": {
      const { fields, references, onDelete, onUpdate } = constraint;
      const [field, ...more] = references.fields;
      // PostgreSQL allows this contradiction, and the models refuse it on a field.
      const clearsRequired =
        [onDelete, onUpdate].includes("set-null") &&
        table.fields.some((one) => fields.includes(one.name) && isRequired(table, one));
      if (field === undefined || more.length > 0 || clearsRequired) return [];
      return onField(fields, "fkey", {
        foreignKey: { table: references.table, field },
        onDelete,
        onUpdate,
      });
    }
    case "check": {
      const parts = partsOf(constraint.check);
      const named = parts.some(({ kind }) => kind === "raw")
        ? table.fields
        : parts.filter((part) => part.kind === "column");
      return onField(
        named.map(({ name }) => name),
        "check",
        { check: constraint.check },
      );
    }
    case "exclude":
      return [];
  }
}
