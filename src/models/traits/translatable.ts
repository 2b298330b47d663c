import { builtin } from "../../schema/builtin-types";
import type { Name } from "../../schema/names";
import { emptyTable, type Field } from "../../schema/schema";
import { UNKNOWN_TYPE } from "../read/source";
import { link, needsKey } from "./link";
import { tableBeside, type Trait } from "./trait";

export function translationTableName(model: Name): Name {
  return `${model}_translation`;
}

export const translatable: Trait = (context) => {
  const { table, options, nameField, nameTable } = context;
  const refusal = needsKey(table);
  if (refusal) return refusal;
  const translation = tableBeside(context, "translation");
  const owner = link(context, translation, table);
  const tag = { table: "locale", field: "tag" };
  const locale: Field = {
    name: "locale_tag",
    type: UNKNOWN_TYPE,
    primaryKey: true,
    foreignKey: tag,
    onUpdate: "cascade",
  };
  return {
    sharedTables: [
      nameTable({
        ...emptyTable(tag.table),
        fields: [{ name: tag.field, type: builtin("text"), primaryKey: true }],
      }),
    ],
    tables: [
      {
        ...translation,
        fields: [...owner.fields, ...[locale, ...(options.declared ?? [])].map(nameField)],
        constraints: owner.constraints,
      },
    ],
    mirrors: [...owner.mirrors, { table: translation.name, field: locale.name, of: tag }],
  };
};
