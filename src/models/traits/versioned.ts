import { builtin } from "../../schema/builtin-types";
import { baseType } from "../../schema/casts";
import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Field } from "../../schema/schema";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { primaryKeyOf } from "../../schema/table-parts";
import { momentField } from "./timestamps";
import { indexOn, memberName, tableBeside, type Trait, triggerWith } from "./trait";

export const versioned: Trait = (context) => {
  const { table, schema, nameField } = context;
  // A trigger cannot read a virtual field.
  const fields = context.fields.filter(({ virtual }) => !virtual);
  const history = tableBeside(context, "version");
  // Old rows need not meet today's rules, so a copy has no constraints, not even a domain's.
  const copies = fields.map(({ name, sqlName, type, collate }): Field => ({
    name,
    type: baseType(type, schema),
    ...(sqlName && { sqlName }),
    ...(collate && { collate }),
  }));
  const key = primaryKeyOf(table).flatMap(
    (name) => copies.find((copy) => copy.name === name) ?? [],
  );
  const { method, elements } = indexOn(history, key);
  // Sorted, so that moving a field is no change to the function.
  const columns = copies.map((copy) => quoteName(sqlNameOf(copy))).sort();
  const values = columns.map((name) => `old.${name}`);
  const insert =
    columns.length > 0
      ? [`(${columns.join(", ")})`, `values (${values.join(", ")});`]
      : ["default values;"];
  return {
    tables: [
      {
        ...history,
        fields: [
          nameField({ name: "version_id", type: builtin("bigserial"), primaryKey: true }),
          nameField(momentField("replaced_at")),
          ...copies,
        ],
        indexes:
          key.length > 0 ? [{ ...memberName(history, [], "row_idx"), method, elements }] : [],
      },
    ],
    mirrors: fields.map(({ name }) => ({
      table: history.name,
      field: name,
      of: { table: table.name, field: name },
      isCopy: true,
    })),
    ...triggerWith(table, { name: "keep_version", timing: "after", events: ["update", "delete"] }, [
      `insert into ${quotePath(sqlPathOf(history))} ${insert[0]}`,
      ...insert.slice(1),
      "return null;",
    ]),
  };
};
