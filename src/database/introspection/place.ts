// Where an object is in SQL: how objects of a database and of the models find each other.
import { quoteName } from "../../schema/sql-quote";

export type MemberPlaceKind = "column" | "default" | "constraint" | "index" | "trigger";

export interface Place {
  /** A `relation` is a table or a view. */
  readonly kind:
    | MemberPlaceKind
    | "relation"
    | "sequence"
    | "type"
    | "function"
    | "schema"
    | "extension"
    | "server";
  /** Always given for what is in a schema, also in the default one. */
  readonly schema?: string;
  /** The table or view of a member. */
  readonly parent?: string;
  readonly name: string;
}

export function placeKey({ kind, schema = "", parent = "", name }: Place): string {
  return `${kind}\0${schema}\0${parent}\0${name}`;
}

/** Stands for the collation of a column or domain. */
export function collationKey(place: Place): string {
  return `${placeKey(place)}\0collation`;
}

export function memberPlace(kind: MemberPlaceKind, relation: Place, name: string): Place {
  return { kind, schema: relation.schema, parent: relation.name, name };
}

export function parentPlace({ schema, parent }: Place): Place | undefined {
  return parent === undefined ? undefined : { kind: "relation", schema, name: parent };
}

/** Such as `column billing.invoice.total` or `index book_idx on book`. */
export function describePlace(place: Place, noun: string, defaultSchema: string): string {
  const { kind, schema = defaultSchema, parent, name } = place;
  const prefix = schema === defaultSchema ? "" : `${quoteName(schema)}.`;
  if (parent === undefined) return `${noun} ${prefix}${quoteName(name)}`;
  return kind === "column" || kind === "default"
    ? `${noun} ${prefix}${quoteName(parent)}.${quoteName(name)}`
    : `${noun} ${quoteName(name)} on ${prefix}${quoteName(parent)}`;
}
