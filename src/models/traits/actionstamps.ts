import { sqlNameOf, toKeyword } from "../../schema/names";
import type { Field } from "../../schema/schema";
import { quoteName } from "../../schema/sql-quote";
import { primaryKeyOf } from "../../schema/table-parts";
import { UNKNOWN_TYPE } from "../read/source";
import { type Trait, triggerWith } from "./trait";

export const actionstamps: Trait = ({ table, options: { by = "" }, model, nameField }) => {
  const actor = model(by);
  if (!actor) return { unknown: { kind: "model", name: by } };
  const [key, ...more] = primaryKeyOf(actor);
  if (key === undefined || more.length > 0) {
    return {
      refusal: `The setting app.actor_id holds one value, so :${toKeyword(by)} needs a primary key of one field.`,
    };
  }
  const foreignKey = { table: actor.name, field: key };
  const created = nameField({ name: "created_by", type: UNKNOWN_TYPE, foreignKey });
  const updated = nameField({ name: "updated_by", type: UNKNOWN_TYPE, foreignKey });
  const inRow = (field: Field): string => `new.${quoteName(sqlNameOf(field))}`;
  return {
    fields: [created, updated],
    mirrors: [created, updated].map(({ name }) => ({
      table: table.name,
      field: name,
      of: foreignKey,
    })),
    ...triggerWith(table, { name: "set_actor", timing: "before", events: ["insert", "update"] }, [
      // Once a transaction has set it, the setting stays behind as an empty string.
      `${inRow(updated)} := nullif(current_setting('app.actor_id', true), '');`,
      `if tg_op = 'INSERT' then ${inRow(created)} := ${inRow(updated)}; end if;`,
      "return new;",
    ]),
  };
};
