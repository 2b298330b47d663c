import { builtin } from "../../schema/builtin-types";
import { call } from "../../schema/expression";
import { toName } from "../../schema/names";
import { column, memberName, text, type Trait } from "./trait";

export const schemaless: Trait = ({ table, options, nameField }) => {
  const body = nameField({
    name: "body",
    type: builtin("jsonb"),
    notNull: true,
    default: text("{}"),
  });
  const indexes = (options.index ?? []).map((key) => ({
    ...memberName(table, [body], `${toName(key.replace(/[^\p{L}\p{N}]/gu, "_"))}_idx`),
    method: "btree",
    elements: [{ expression: call("->>", column(body.name), text(key)) }],
  }));
  return { fields: [body], indexes };
};
