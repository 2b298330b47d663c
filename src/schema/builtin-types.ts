import type { ScalarType } from "./column-type";

const MAX_REAL_PRECISION = 24;

const MOST_SHARED = 10_000;

/** A schema has few distinct types, and one value for each makes comparing them quick. */
const shared = new Map<string, ScalarType>();

/** A built-in type under its one name, so that spellings which mean the same are equal. */
export function builtin(name: string, sizes: readonly number[] = []): ScalarType {
  const key = sizes.length === 0 ? name : `${name}(${sizes.join()})`;
  const type = shared.get(key) ?? canonical(name, sizes);
  if (shared.size < MOST_SHARED) shared.set(key, type);
  return type;
}

function canonical(name: string, sizes: readonly number[]): ScalarType {
  const [first] = sizes;
  switch (name) {
    case "decimal":
    case "numeric":
      return {
        kind: "builtin",
        name: "numeric",
        sizes: sizes.length === 1 ? [...sizes, 0] : sizes,
      };
    case "float":
      return builtin(
        first !== undefined && first <= MAX_REAL_PRECISION ? "real" : "double_precision",
      );
    case "char":
    case "bit":
      return { kind: "builtin", name, sizes: [first ?? 1] };
    default:
      return { kind: "builtin", name, sizes };
  }
}
