// Where an object is in SQL, by which those of a database and of the models are paired.
import {
  type Definitions,
  isRelationKind,
  type MemberKind,
  type ObjectKind,
  type TopLevelKind,
} from "../../schema/kinds";
import { type Named, sqlNameOf, sqlPathOf, type TopLevel } from "../../schema/names";
import { extensionSqlName } from "../../schema/schema";
import { quoteName } from "../../schema/sql-quote";

/** Tables and views share their names, as in `pg_class`. */
export type AddressKindOf<Kind extends ObjectKind> = Kind extends "table" | "view"
  ? "relation"
  : Kind extends "field"
    ? "column"
    : Kind;

export type MemberAddressKind = AddressKindOf<MemberKind> | "default";

export interface ObjectAddress {
  readonly kind: AddressKindOf<TopLevelKind> | MemberAddressKind;
  /** Always given for what is in a schema, also in the default one. */
  readonly schema?: string;
  /** The table or view of a member. */
  readonly parent?: string;
  readonly name: string;
}

export function addressKindOf<Kind extends ObjectKind>(kind: Kind): AddressKindOf<Kind> {
  const word = isRelationKind(kind) ? "relation" : kind === "field" ? "column" : kind;
  return word as AddressKindOf<Kind>;
}

/** The kinds whose objects are in no schema. */
type GlobalKind = {
  [Kind in TopLevelKind]: "sqlSchema" extends keyof Definitions[Kind] ? never : Kind;
}[TopLevelKind];

const GLOBAL_NAMES: Readonly<Record<GlobalKind, (object: Named) => string>> = {
  schema: sqlNameOf,
  extension: extensionSqlName,
  server: sqlNameOf,
};

export function isGlobalKind(kind: string): kind is GlobalKind {
  return Object.hasOwn(GLOBAL_NAMES, kind);
}

export function topLevelAddress(
  kind: TopLevelKind,
  object: TopLevel,
  defaultSchema: string,
): ObjectAddress {
  if (isGlobalKind(kind)) return { kind, name: GLOBAL_NAMES[kind](object) };
  const { schema = defaultSchema, name } = sqlPathOf(object);
  return { kind: addressKindOf(kind), schema, name };
}

export function addressKey({ kind, schema = "", parent = "", name }: ObjectAddress): string {
  return `${kind}\0${schema}\0${parent}\0${name}`;
}

/** The key for the collation of a column or domain. */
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
