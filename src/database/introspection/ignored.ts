import type { ProjectTables } from "../history/default-schema";
import { type ObjectAddress, parentAddress } from "./object-address";

/** Names as in SQL, with or without their schema. `*` stands for any text. */
export interface IgnorePatterns {
  readonly schemas?: readonly string[];
  /** Tables and views. */
  readonly tables?: readonly string[];
  readonly indexes?: readonly string[];
  readonly functions?: readonly string[];
  readonly triggers?: readonly string[];
  readonly extensions?: readonly string[];
}

/** Which part of a database is none of the models' business. */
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
  const byKind: Partial<Record<ObjectAddress["kind"], (name: string) => boolean>> = {
    schema: schemas,
    relation: matcher(ignore.tables),
    index: matcher(ignore.indexes),
    function: matcher(ignore.functions),
    trigger: matcher(ignore.triggers),
    extension: matcher(ignore.extensions),
  };
  const isIgnored = (address: ObjectAddress): boolean => {
    const { kind, schema, name } = address;
    const matches = byKind[kind];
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
