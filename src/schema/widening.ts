// The changes of type that can harm no value.
import { INTEGER_TYPES, isOneOf } from "./casts";
import { type ColumnType, elementType, isArray } from "./column-type";

const DEFAULT_PRECISION = 6;

/** Whether the stored bytes stay as they are, so that PostgreSQL does not rewrite the table. */
export function keepsBytes(from: ColumnType, to: ColumnType): boolean {
  if (from.kind !== "builtin" || to.kind !== "builtin" || isArray(from) !== isArray(to))
    return false;
  const [size, scale] = from.sizes;
  const [newSize, newScale] = to.sizes;
  if (from.name === to.name && size === newSize && scale === newScale) return true;
  if (isArray(from)) return from.name === to.name && newSize === undefined;
  const grows = newSize === undefined || (size !== undefined && newSize >= size);
  if (isOneOf(from, ["text", "varchar"]) && isOneOf(to, ["text", "varchar"])) return grows;
  if (from.name !== to.name) return from.name === "cidr" && to.name === "inet";
  if (from.name === "numeric") return grows && (newScale ?? scale) === scale;
  if (from.name === "varbit") return grows;
  const isTime = isOneOf(from, ["time", "timetz", "timestamp", "timestamptz", "interval"]);
  return isTime && (newSize ?? DEFAULT_PRECISION) >= (size ?? DEFAULT_PRECISION);
}

/** Whether every value fits, by a cast that PostgreSQL applies without USING. */
export function widens(from: ColumnType, to: ColumnType): boolean {
  if (from.kind !== "builtin" || to.kind !== "builtin" || isArray(from) !== isArray(to))
    return false;
  if (keepsBytes(elementType(from), elementType(to))) return true;
  const rank = INTEGER_TYPES.indexOf(from.name);
  if (rank >= 0) {
    const isPlainNumeric = to.name === "numeric" && to.sizes.length === 0;
    return isPlainNumeric || INTEGER_TYPES.indexOf(to.name) > rank;
  }
  return from.name === "real" && to.name === "double_precision";
}
