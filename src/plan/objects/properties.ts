// How the planner gets from one value of a property to another. A property that is missing here
// does not compile, since changing it would give a migration without SQL.
import type { Definitions, MemberList, ObjectKind } from "../../schema/kinds";
import type { FieldOverride, IndexElement } from "../../schema/schema";

/** A column with one of these is an object of its own, even in a table that is created whole. */
export const COLUMN_PARTS = ["default", "generated", "comment", "identity", "sequence"] as const;

/**
 * - `rebuilds`: it is in the object's id or `definition`, so a change drops and creates the object.
 * - `alters`: the object's `alter`, or a conversion, compares it.
 * - `parts`: it gives objects of their own.
 * - `constraints`: `constraintsOf` turns it into a constraint.
 * - `refuses`: a change of it is a problem of the plan.
 * - `none`: a change of it needs no SQL.
 */
interface Planning {
  schema: { parts: "comment" };
  extension: { alters: "schema" };
  server: { rebuilds: "wrapper"; alters: "options" };
  enum: { alters: "choices"; parts: "comment"; none: "model" };
  domain: {
    rebuilds: "type" | "collate";
    parts: "notNull" | "default" | "check" | "checkName" | "moreChecks" | "comment";
    none: "model";
  };
  sequence: {
    alters: "type" | "start" | "increment" | "min" | "max" | "cache" | "cycle";
    parts: "ownedBy" | "comment";
  };
  function: {
    rebuilds: "args" | "returns" | "standardBody";
    alters: "language" | "body" | "volatility" | "strict" | "securityDefiner" | "parallel" | "set";
    parts: "comment";
  };
  table: {
    rebuilds: "foreign";
    alters: "unlogged" | "with";
    parts: MemberList | "partitionOf" | "inherits" | "overrides" | "comment";
    refuses: "partitionBy";
  };
  view: { rebuilds: "query" | "materialized" | "with"; parts: MemberList | "comment" };
  field: {
    rebuilds: "virtual";
    alters: "type" | "collate" | "options";
    parts: (typeof COLUMN_PARTS)[number] | "notNull" | "leftovers";
    constraints: "primaryKey" | "unique" | "check" | "foreignKey" | "onDelete" | "onUpdate";
    none: "example";
  };
  override: { parts: "default" | "notNull" | "comment" };
  index: {
    rebuilds: "method" | "elements" | "unique" | "where" | "include" | "nullsNotDistinct" | "with";
    parts: "comment";
    none: "concurrently";
  };
  element: { rebuilds: "expression" | "order" | "nulls" | "opclass" | "collate" };
  "primary-key": Planning["unique"];
  unique: {
    rebuilds: "fields" | "include" | "nullsNotDistinct" | "with" | "deferrable";
    parts: "comment";
  };
  "foreign-key": {
    rebuilds:
      | "fields"
      | "references"
      | "onDelete"
      | "onDeleteFields"
      | "onUpdate"
      | "matchFull"
      | "deferrable";
    alters: "notValid";
    parts: "comment";
  };
  check: { rebuilds: "check" | "noInherit" | "deferrable"; alters: "notValid"; parts: "comment" };
  exclude: { rebuilds: "method" | "elements" | "where" | "deferrable"; parts: "comment" };
  trigger: {
    rebuilds:
      | "timing"
      | "events"
      | "fields"
      | "execute"
      | "args"
      | "forEach"
      | "when"
      | "oldTable"
      | "newTable"
      | "constraint"
      | "deferrable";
  };
}

/** A change of these is a rename, or nothing. */
type Naming = "kind" | "name" | "sqlName" | "sqlSchema" | "spelling" | "derivedFrom";

type Listed<Key> = Key extends keyof Planning ? Planning[Key][keyof Planning[Key]] : never;

/** A kind with variants is listed variant by variant. */
type Unplanned<Kind, Definition> = Definition extends unknown
  ? Exclude<keyof Definition, Naming | Listed<Definition extends { kind: infer Key } ? Key : Kind>>
  : never;

type MustBeNone<Property extends never> = Property;

export type UnplannedProperties = MustBeNone<
  | { [Kind in ObjectKind]: Unplanned<Kind, Definitions[Kind]> }[ObjectKind]
  | Unplanned<"override", FieldOverride>
  | Unplanned<"element", IndexElement>
>;
