import { builtin } from "../../schema/builtin-types";
import { call } from "../../schema/expression";
import { sqlNameOf } from "../../schema/names";
import type { Field } from "../../schema/schema";
import { quoteName } from "../../schema/sql-quote";
import { type Trait, triggerWith } from "./trait";

/** A required moment that is the time of the insert unless one is given. */
export function momentField(name: string): Field {
  return { name, type: builtin("timestamptz"), notNull: true, default: call("now") };
}

export const timestamps: Trait = ({ table, nameField }) => {
  const updated = nameField(momentField("updated_at"));
  return {
    fields: [nameField(momentField("created_at")), updated],
    ...triggerWith(table, { name: "set_updated_at", timing: "before", events: ["update"] }, [
      `new.${quoteName(sqlNameOf(updated))} := now();`,
      "return new;",
    ]),
  };
};
