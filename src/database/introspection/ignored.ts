import { LISTS, OBJECT_KINDS, type ObjectKind } from "../../schema/kinds";
import type { ProjectTables } from "../history/default-schema";
import { addressKindOf, type ObjectAddress, parentAddress } from "./object-address";

/** The patterns for tables match views too. The others are ignored only with their table or schema. */
const WITHOUT_PATTERNS = ["view", "field", "constraint", "sequence", "type", "server"] as const;

type IgnorableKind = Exclude<ObjectKind, (typeof WITHOUT_PATTERNS)[number]>;

/** In the order in which messages list them. */
const IGNORABLE_KINDS = [
  ...new Set<ObjectKind>(["schema", "table", "index", "function", "trigger", ...OBJECT_KINDS]),
].filter((kind): kind is IgnorableKind => !WITHOUT_PATTERNS.some((other) => other === kind));

export const IGNORE_KEYS = IGNORABLE_KINDS.map((kind) => LISTS[kind]);

/** Names as in SQL, with or without their schema. `*` stands for any text. */
export type IgnorePatterns = { readonly [Key in (typeof IGNORE_KEYS)[number]]?: readonly string[] };

/** Which part of a database the models leave alone. */
export interface Exclusions extends ProjectTables {
  readonly ignore?: IgnorePatterns;
}

/** Tells the ignored objects, the migrations table, and the members of either. */
export function ignoredIn(
  exclusions: Exclusions,
  defaultSchema: string,
): (address: ObjectAddress) => boolean {
  const { migrationsTable, ignore = {} } = exclusions;
  const schemas = matcher(ignore.schemas);
  const byKind = new Map<ObjectAddress["kind"], typeof schemas>(
    IGNORABLE_KINDS.map((kind) => [addressKindOf(kind), matcher(ignore[LISTS[kind]])]),
  );
  const isIgnored = (address: ObjectAddress): boolean => {
    const { kind, schema, name } = address;
    const matches = byKind.get(kind);
    if (matches?.(name)) return true;
    if (schema === undefined) return false;
    if (schemas(schema) || matches?.(`${schema}.${name}`)) return true;
    if (kind === "relation") {
      return name === migrationsTable.name && schema === (migrationsTable.schema ?? defaultSchema);
    }
    const parent = parentAddress(address);
    return parent !== undefined && isIgnored(parent);
  };
  return isIgnored;
}

function matcher(patterns: readonly string[] = []): (name: string) => boolean {
  if (patterns.length === 0) return () => false;
  const literal = (text: string): string => text.replace(/[^\w]/g, (sign) => `[\\${sign}]`);
  const choices = patterns.map((pattern) => pattern.split("*").map(literal).join(".*"));
  const expression = new RegExp(`^(?:${choices.join("|")})$`, "s");
  return (name) => expression.test(name);
}
