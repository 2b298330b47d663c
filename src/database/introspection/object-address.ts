// Where an object is in SQL: how objects of a database and of the models find each other.
import { quoteName } from "../../schema/sql-quote";

export type MemberAddressKind = "column" | "default" | "constraint" | "index" | "trigger";

export interface ObjectAddress {
  /** A `relation` is a table or a view. */
  readonly kind:
    | MemberAddressKind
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

export function addressKey({ kind, schema = "", parent = "", name }: ObjectAddress): string {
  return `${kind}\0${schema}\0${parent}\0${name}`;
}

/** Stands for the collation of a column or domain. */
export function collationKey(address: ObjectAddress): string {
  return `${addressKey(address)}\0collation`;
}

export function memberAddress(
  kind: MemberAddressKind,
  relation: ObjectAddress,
  name: string,
): ObjectAddress {
  return { kind, schema: relation.schema, parent: relation.name, name };
}

export function parentAddress({ schema, parent }: ObjectAddress): ObjectAddress | undefined {
  return parent === undefined ? undefined : { kind: "relation", schema, name: parent };
}

/** Such as `column billing.invoice.total` or `index book_idx on book`. */
export function describeAddress(
  address: ObjectAddress,
  noun: string,
  defaultSchema: string,
): string {
  const { kind, schema = defaultSchema, parent, name } = address;
  const prefix = schema === defaultSchema ? "" : `${quoteName(schema)}.`;
  if (parent === undefined) return `${noun} ${prefix}${quoteName(name)}`;
  return kind === "column" || kind === "default"
    ? `${noun} ${prefix}${quoteName(parent)}.${quoteName(name)}`
    : `${noun} ${quoteName(name)} on ${prefix}${quoteName(parent)}`;
}
