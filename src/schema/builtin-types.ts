/** `name` is the same for every spelling: `numeric` for `:decimal`, `real` for `[:float 8]`. */
export interface BuiltinType {
  readonly kind: "builtin";
  readonly name: string;
  readonly sizes: readonly number[];
}

const MAX_REAL_PRECISION = 24;

/** A built-in type under its one name, so that spellings which mean the same are equal. */
export function builtin(name: string, sizes: readonly number[] = []): BuiltinType {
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
