// Computes an expression as PostgreSQL would, as far as simple checks go.
import { INTEGER_TYPES, isOneOf } from "../../../schema/casts";
import type { ColumnType } from "../../../schema/column-type";
import type { Call, Expression } from "../../../schema/expression";
import type { Name } from "../../../schema/names";
import { dimensionsOf } from "../../value-types";
import type { Row, SeedTable } from "../seed-table";
import { OPERATIONS } from "./operations";
import {
  arrayElements,
  compareValues,
  familyOf,
  familyOfValue,
  fromText,
  isList,
  type Value,
} from "./value";

export type RowValues = (column: Name) => Value | undefined;

/** Looks up a row's values on each call, since the row may still change. */
export function rowValuesOf({ columnNamed }: SeedTable, row: Row): RowValues {
  const computing = new Set<Name>();
  const valueOf: RowValues = (name) => {
    const column = columnNamed.get(name);
    if (!column || computing.has(name)) return undefined;
    if (column.formula) {
      computing.add(name);
      const value = evaluate(column.formula, valueOf);
      computing.delete(name);
      return value;
    }
    const cell = row[column.at];
    if (typeof cell !== "string") return cell;
    const family = familyOf(column.type);
    if (dimensionsOf(column.type) === 0) return fromText(cell, family);
    return arrayElements(cell).map((element) => fromText(element, family) ?? null);
  };
  return valueOf;
}

export function evaluate(expression: Expression, valueOf: RowValues): Value | undefined {
  switch (expression.kind) {
    case "column":
      return valueOf(expression.name);
    case "string":
    case "boolean":
      return expression.value;
    case "number":
      return Number(expression.text.replace(/[MN]$/, ""));
    case "null":
      return null;
    case "raw":
      return undefined;
    case "list": {
      const items = expression.items.map((item) => evaluate(item, valueOf));
      return items.every((item) => item !== undefined) ? items : undefined;
    }
    case "cast":
      return cast(evaluate(expression.value, valueOf), expression.type);
    case "case":
      for (const { when, then } of expression.branches) {
        const holds = evaluate(when, valueOf);
        if (holds === undefined) return undefined;
        if (holds) return evaluate(then, valueOf);
      }
      return expression.otherwise ? evaluate(expression.otherwise, valueOf) : null;
    case "call":
      return evaluateCall(expression, valueOf);
  }
}

function cast(value: Value | undefined, type: ColumnType): Value | undefined {
  if (value === undefined || value === null || isList(value)) return value;
  const family = familyOf(type);
  // Text that is no number fails a cast, and so the check: no comparison holds for NaN.
  if (typeof value === "string")
    return fromText(value, family) ?? (family === "number" ? NaN : undefined);
  if (family === "number" && typeof value !== "object") {
    return isOneOf(type, INTEGER_TYPES) ? Math.round(Number(value)) : Number(value);
  }
  if (family === "text") return typeof value === "object" ? undefined : String(value);
  return family === familyOfValue(value) ? value : undefined;
}

/** `and` where `decisive` is false, and `or` where it is true. */
function junction(values: readonly (Value | undefined)[], decisive: boolean): Value | undefined {
  if (values.includes(decisive)) return decisive;
  if (values.includes(undefined)) return undefined;
  return values.includes(null) ? null : !decisive;
}

function equals(left: Value, right: Value): Value | undefined {
  if (left === null || right === null) return null;
  const difference = compareValues(left, right);
  return difference === undefined ? undefined : difference === 0;
}

function evaluateCall({ name, args }: Call, valueOf: RowValues): Value | undefined {
  if (name === "every") return evaluateEach(args, valueOf);
  const values = args.map((arg) => evaluate(arg, valueOf));
  if (name === "and" || name === "or") return junction(values, name === "or");
  if (!values.every((value) => value !== undefined)) return undefined;

  const [first = null, second = null] = values;
  switch (name) {
    case "is":
      return first === null || second === null ? first === second : equals(first, second);
    case "in":
      return isList(second)
        ? junction(
            second.map((item) => equals(first, item)),
            true,
          )
        : undefined;
    case "array":
      return first;
    case "coalesce":
      return values.find((value) => value !== null) ?? null;
    case "nullif":
      return equals(first, second) ? null : first;
    case "num_nulls":
    case "num_nonnulls":
      return values.filter((value) => (value === null) === (name === "num_nulls")).length;
  }
  const operation = OPERATIONS.get(name);
  return operation && (values.includes(null) ? null : operation(...values));
}

/** The check of a domain, for each element of an array of it. */
function evaluateEach(
  [column, condition]: readonly Expression[],
  valueOf: RowValues,
): Value | undefined {
  const elements = column && evaluate(column, valueOf);
  if (!condition || !isList(elements)) return elements === null ? null : undefined;
  return junction(
    elements.map((element) => evaluate(condition, () => element)),
    false,
  );
}
