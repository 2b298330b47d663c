import type { Node, Problem } from "../../edn/node";
import { builtin } from "../../schema/builtin-types";
import type { ColumnType } from "../../schema/column-type";
import { error, shown } from "../problems";

const SHORT_TEXT = 255;

/** The type that an `:example` gives. That of an array field is a vector of its elements. */
export function typeOfExample(
  example: Node,
  array: string | undefined,
  problems: Problem[],
): ColumnType | undefined {
  let value: Node | undefined = example;
  while (array !== undefined && value?.kind === "vector") value = value.items[0];
  const type = value && typeOfValue(value);
  if (type) return type;
  const message = `The example ${shown(example)} gives no type. Write the type after the field's name.`;
  problems.push(error(example, "missing-type", message));
  return undefined;
}

function typeOfValue(value: Node): ColumnType | undefined {
  switch (value.kind) {
    case "string": {
      const isShort = [...value.value].length <= SHORT_TEXT && !/[\r\n]/.test(value.value);
      return isShort ? builtin("varchar", [SHORT_TEXT]) : builtin("text");
    }
    case "number":
      return builtin(typeOfNumber(value.text));
    case "boolean":
      return builtin("boolean");
    case "tagged":
      if (value.tag === "inst") return builtin("timestamptz");
      return value.tag === "uuid" ? builtin("uuid") : undefined;
    case "vector":
    case "map":
      return builtin("jsonb");
    default:
      return undefined;
  }
}

function typeOfNumber(text: string): string {
  if (text.endsWith("M")) return "numeric";
  if (!/^[-+]?\d+N?$/.test(text)) return "double_precision";
  const whole = BigInt(text.replace("N", ""));
  if (BigInt.asIntN(32, whole) === whole) return "integer";
  return BigInt.asIntN(64, whole) === whole ? "bigint" : "numeric";
}
