// What Automigrate 0.3 can read in a migration, and turn into the same SQL.
import type { ColumnType } from "../../schema/column-type";
import { BARE_FUNCTIONS, type Expression, partsOf } from "../../schema/expression";
import type { Definitions, ObjectKind } from "../../schema/kinds";
import type { Field, Index, Table, UserType } from "../../schema/schema";
import { INDEX_METHODS, optionsOf } from "../language/language";
import { isSymbolic, operatorNamed } from "../language/operators";
import { toValues } from "./definition-values";
import { indexOf } from "./option-index";
import { printExpression } from "./print-expression";

/** The first of a definition's own options that Automigrate lacks. */
export function additionIn<Kind extends ObjectKind>(
  kind: Kind,
  definition: Definitions[Kind],
): string | undefined {
  const variant = "kind" in definition ? definition.kind : undefined;
  const values = toValues(kind, definition);
  return indexOf(optionsOf(kind, variant)).entries.find(
    ({ option, property }) => !option.base && values[property] !== undefined,
  )?.option.name;
}

/** Of a table, it looks at the own options and the fields. An enum must be declared in a model. */
export function isBaseDefinition<Kind extends ObjectKind>(
  kind: Kind,
  definition: Definitions[Kind],
): boolean {
  if (additionIn(kind, definition) || definition.name.includes(".")) return false;
  switch (kind) {
    case "table": {
      const { fields } = definition as Table;
      const keys = fields.filter(({ primaryKey }) => primaryKey);
      return (
        fields.length > 0 &&
        keys.length <= 1 &&
        fields.every((field) => isBaseDefinition("field", field))
      );
    }
    case "field":
      return isBaseField(definition as Field);
    case "index":
      return isBaseIndex(definition as Index);
    case "type": {
      const type = definition as UserType;
      return type.kind === "enum" && type.choices.length > 0;
    }
    default:
      return false;
  }
}

function isBaseField({ type, default: value, check, comment, foreignKey }: Field): boolean {
  return (
    (type.kind === "builtin" || (type.kind === "enum" && !type.name.includes("."))) &&
    !foreignKey?.table.includes(".") &&
    comment?.trim() !== "" &&
    (!value || isBaseDefault(value, type)) &&
    (!check || isBaseCondition(check))
  );
}

function isBaseIndex({ method, elements, where }: Index): boolean {
  const columns = elements.map(({ expression, ...rest }) =>
    expression.kind === "column" && Object.values(rest).every((value) => value === undefined)
      ? expression.name
      : undefined,
  );
  return (
    INDEX_METHODS.some(({ name, extension }) => name === method && !extension) &&
    !columns.includes(undefined) &&
    new Set(columns).size === columns.length &&
    (!where || isBaseCondition(where))
  );
}

function isBaseCondition(condition: Expression): boolean {
  return printExpression(condition).kind === "vector" && partsOf(condition).every(isBasePart);
}

function isBasePart(part: Expression): boolean {
  if (part.kind === "cast") {
    return (
      part.type.array === undefined && (part.type.kind === "builtin" || part.type.kind === "raw")
    );
  }
  if (part.kind !== "call") return true;
  const operator = operatorNamed(part.name);
  return operator ? !operator.addition : !isSymbolic(part.name);
}

/** What Clojure's reader makes of a number. */
function numberClass(value: Expression): "long" | "double" | "decimal" | undefined {
  if (value.kind !== "number" || value.text.endsWith("N")) return undefined;
  if (value.text.endsWith("M")) return "decimal";
  if (!/^[-+]?\d+$/.test(value.text)) return "double";
  return BigInt.asIntN(64, BigInt(value.text)) === BigInt(value.text) ? "long" : undefined;
}

/** Automigrate ties the kind of a default to the type, and allows a call one literal at most. */
function isBaseDefault(value: Expression, type: ColumnType): boolean {
  const name = type.kind === "builtin" ? type.name : type.kind;
  if (/^((small|big)(int|serial)|integer|serial)$/.test(name)) return numberClass(value) === "long";
  if (/^(text|varchar|char|uuid|enum)$/.test(name)) return value.kind === "string";
  if (/^(real|double_precision)$/.test(name)) return numberClass(value) === "double";
  if (name === "boolean") return value.kind === "boolean";
  if (/^(numeric|money)$/.test(name)) {
    return value.kind === "string"
      ? /^[-+]?\d+(\.\d+)?$/.test(value.value)
      : numberClass(value) !== undefined;
  }
  if (/^(timestamp|date|time)$/.test(name)) {
    return value.kind === "string" || (value.kind === "call" && value.name === "now");
  }
  if (value.kind !== "call") {
    return ["string", "boolean", "raw"].includes(value.kind) || numberClass(value) !== undefined;
  }
  const isLiteral = (argument: Expression): boolean =>
    argument.kind === "string" || ["long", "double"].includes(numberClass(argument) ?? "");
  return (
    !BARE_FUNCTIONS.has(value.name) &&
    value.args.length <= 1 &&
    value.args.every(isLiteral) &&
    isBasePart(value)
  );
}
