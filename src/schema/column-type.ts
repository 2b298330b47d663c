import { builtin, type BuiltinType } from "./builtin-types";
import type { Name } from "./names";

export type ScalarType =
  | BuiltinType
  | { readonly kind: "enum" | "domain"; readonly name: Name }
  | { readonly kind: "raw"; readonly sql: string };

/** `array` is as written, such as `[]` or `[3][2]`. PostgreSQL ignores the dimensions. */
export type ColumnType = ScalarType & { readonly array?: string };

const SERIAL_BASES: ReadonlyMap<string, ScalarType> = new Map([
  ["smallserial", builtin("smallint")],
  ["serial", builtin("integer")],
  ["bigserial", builtin("bigint")],
]);

export function isSerial(type: ColumnType): boolean {
  return type.kind === "builtin" && SERIAL_BASES.has(type.name);
}

/** The type of the stored values: `integer` for `serial`, and any other type itself. */
export function storedType(type: ColumnType): ColumnType {
  return (type.kind === "builtin" && SERIAL_BASES.get(type.name)) || type;
}

export function elementType(type: ColumnType): ScalarType {
  const { array, ...element } = type;
  return array === undefined ? type : element;
}

export function isArray(type: ColumnType): boolean {
  return type.array !== undefined;
}
