import { link, needsKey } from "./link";
import { indexOn, localName, tableBeside, type Trait } from "./trait";

export const manyToMany: Trait = (context) => {
  const { table, options, model } = context;
  const other = model(options.with ?? "");
  if (!other) return { unknown: { kind: "model", name: options.with ?? "" } };
  const refusal = needsKey(table) ?? needsKey(other);
  if (refusal) return refusal;

  const join = tableBeside(context, localName(other));
  const near = link(context, join, table);
  const far = link(context, join, other, localName(other) === localName(table) ? "other_" : "");
  return {
    tables: [
      {
        ...join,
        fields: [...near.fields, ...far.fields],
        constraints: [...near.constraints, ...far.constraints],
        // The primary key already indexes the near side.
        indexes: [indexOn(join, far.fields)],
      },
    ],
    mirrors: [...near.mirrors, ...far.mirrors],
  };
};
