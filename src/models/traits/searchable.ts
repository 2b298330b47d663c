import { builtin } from "../../schema/builtin-types";
import { baseType, isOneOf } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import { call, type Expression } from "../../schema/expression";
import { toKeyword } from "../../schema/names";
import { column, indexOn, text, type Trait } from "./trait";

/** PostgreSQL has four weights. Fields after the fourth share the last. */
const WEIGHTS = ["A", "B", "C"];

export const searchable: Trait = ({ table, options, schema, field, nameField }) => {
  const language = text(options.language ?? "english");
  const vectors: Expression[] = [];
  for (const [index, name] of (options.fields ?? []).entries()) {
    const source = field(name);
    if (!source) return { unknown: { kind: "field", name } };
    const words = wordsOf(column(source.name), baseType(source.type, schema));
    if (!words) {
      return {
        refusal: `PostgreSQL cannot generate search text from the type of :${toKeyword(name)}. List only text, numbers, UUIDs and JSON.`,
      };
    }
    vectors.push(
      call("setweight", call("to_tsvector", language, words), text(WEIGHTS[index] ?? "D")),
    );
  }
  const generated = vectors.length === 1 ? vectors[0] : call("||", ...vectors);
  const search = nameField({ name: "search", type: builtin("tsvector"), generated });
  return { fields: [search], indexes: [indexOn(table, [search], "gin")] };
};

/** A value that is never null, if the type has a text form that no setting changes. */
function wordsOf(value: Expression, type: ColumnType): Expression | undefined {
  if (type.array !== undefined) return undefined;
  if (isOneOf(type, ["text", "varchar", "char"])) return call("coalesce", value, text(""));
  if (isOneOf(type, ["json", "jsonb"])) return call("coalesce", value, text("{}"));
  if (type.kind !== "raw" && !isOneOf(type, ["smallint", "integer", "bigint", "numeric", "uuid"]))
    return undefined;
  return call("coalesce", { kind: "cast", value, type: builtin("text") }, text(""));
}
