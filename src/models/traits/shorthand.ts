// Expansions that no `:traits` asks for, but that work the same way.
import { builtin } from "../../schema/builtin-types";
import { indexOn, type Trait } from "./trait";

/** `:index true`, on the one field in the options. */
export const fieldIndex: Trait = ({ table, options, field }) => ({
  indexes: [
    indexOn(
      table,
      (options.fields ?? []).flatMap((name) => field(name) ?? []),
    ),
  ],
});

/** What a table gets once another model `:extends` it. */
export const discriminator: Trait = ({ table, nameField }) => {
  const type = nameField({ name: "type", type: builtin("varchar", [255]) });
  return { fields: [type], indexes: [indexOn(table, [type])] };
};
