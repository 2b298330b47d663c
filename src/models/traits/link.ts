// The columns and the foreign key by which a derived table refers to a model's primary key.
import { toKeyword } from "../../schema/names";
import type { Constraint, Field, Table } from "../../schema/schema";
import { primaryKeyOf } from "../../schema/table-parts";
import { UNKNOWN_TYPE } from "../read/source";
import {
  fitted,
  localName,
  memberName,
  type Mirror,
  type TraitContext,
  type TraitError,
} from "./trait";

export interface Link {
  readonly fields: readonly Field[];
  readonly constraints: readonly Constraint[];
  readonly mirrors: readonly Mirror[];
}

export function needsKey(table: Table): TraitError | undefined {
  if (primaryKeyOf(table).length > 0) return undefined;
  return { refusal: `It needs a primary key in :${toKeyword(table.name)} to refer to. Add one.` };
}

/** The columns are called `<target>_<key>`. They are part of the primary key of `from`. */
export function link({ nameField }: TraitContext, from: Table, target: Table, prefix = ""): Link {
  const key = primaryKeyOf(target);
  const mirrors = key.map((field) => ({
    table: from.name,
    field: `${prefix}${localName(target)}_${field}`,
    of: { table: target.name, field },
  }));
  const fields = mirrors.map(({ field, of }) =>
    nameField({
      name: field,
      type: UNKNOWN_TYPE,
      primaryKey: true,
      ...(key.length === 1 && { foreignKey: of, onDelete: "cascade" }),
    }),
  );
  if (key.length === 1) return { fields, constraints: [], mirrors };

  const { name, sqlName = name } = memberName(from, fields, "fkey");
  const constraint: Constraint = {
    kind: "foreign-key",
    name,
    ...(fitted(sqlName) !== name && { sqlName: fitted(sqlName) }),
    fields: fields.map((field) => field.name),
    references: { table: target.name, fields: key },
    onDelete: "cascade",
  };
  return { fields, constraints: [constraint], mirrors };
}
