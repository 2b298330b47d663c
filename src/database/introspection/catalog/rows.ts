// What the queries in queries.ts give. SQL's nulls are absent, and every name is exact.
import type { LISTS, ObjectKind } from "../../../schema/kinds";

export type Oid = string;

/** An object as `pg_depend` knows it: `<catalog>:<oid>`, with `:<number>` for a column. */
export type ObjectId = string;

export const classId = (oid: Oid): ObjectId => `pg_class:${oid}`;
export const columnId = (relation: Oid, number: number): ObjectId =>
  `pg_class:${relation}:${number}`;

export interface NamedRow {
  readonly oid: Oid;
  readonly name: string;
  readonly comment?: string;
}

export interface TopLevelRow extends NamedRow {
  readonly schema: string;
  /** Its name alone would not find it, as when PostgreSQL has a type of the same name. */
  readonly hidden?: true;
}

export interface MemberRow extends NamedRow {
  readonly relation: Oid;
}

export interface RelationRow extends TopLevelRow {
  readonly kind: "r" | "p" | "f" | "v" | "m";
  readonly unlogged: boolean;
  /** Each is `name=value`, as are all options. */
  readonly options?: readonly string[];
  readonly parents?: readonly Oid[];
  readonly bounds?: string;
  readonly partitionKey?: string;
  readonly server?: Oid;
  readonly foreignOptions?: readonly string[];
  readonly query?: string;
  readonly prettyQuery?: string;
}

/** The type of a column, or the one that a domain is based on. */
export interface TypeUse {
  /** The whole type as SQL, sizes and brackets included. */
  readonly typeSql: string;
  /** Only where it is not the type's own. */
  readonly collation?: string;
}

export interface ColumnRow extends TypeUse {
  readonly relation: Oid;
  readonly number: number;
  readonly name: string;
  readonly notNull?: true;
  readonly identity?: "a" | "d";
  readonly generated?: "s" | "v";
  readonly default?: string;
  readonly defaultOid?: Oid;
  /** It comes from a parent alone, and is not declared by its table. */
  readonly inherited?: true;
  readonly options?: readonly string[];
  readonly comment?: string;
}

export type ActionCode = "a" | "r" | "c" | "n" | "d";

export interface ConstraintRow extends MemberRow {
  readonly kind: "p" | "u" | "f" | "c" | "x";
  readonly columns?: readonly number[];
  readonly deferrable?: "immediate" | "deferred";
  readonly notValid?: true;
  readonly noInherit?: true;
  readonly check?: string;
  readonly index?: Oid;
  readonly operators?: readonly string[];
  readonly target?: Oid;
  readonly targetColumns?: readonly number[];
  readonly onDelete?: ActionCode;
  readonly onDeleteColumns?: readonly number[];
  readonly onUpdate?: ActionCode;
  readonly matchFull?: true;
}

export interface IndexRow extends MemberRow {
  readonly ofConstraint?: true;
  readonly method: string;
  readonly unique?: true;
  /** The whole `CREATE INDEX`. A primary key or unique constraint needs none. */
  readonly definition?: string;
  /** Key columns, then included ones. An expression is 0. */
  readonly columns: readonly number[];
  readonly keyCount: number;
  /** The SQL of each key, if any of them is an expression. */
  readonly keys?: readonly string[];
  readonly where?: string;
  readonly nullsNotDistinct?: true;
  readonly options?: readonly string[];
}

export interface TriggerRow extends MemberRow {
  readonly definition: string;
  readonly routine: Oid;
  readonly routineSchema: string;
  readonly routineName: string;
}

export interface SequenceRow extends TopLevelRow {
  readonly type: "smallint" | "integer" | "bigint";
  readonly start: string;
  readonly increment: string;
  readonly min: string;
  readonly max: string;
  readonly cache: string;
  readonly cycle: boolean;
  readonly ownerRelation?: Oid;
  readonly ownerColumn?: number;
  /** An identity column may own further sequences, as any column may. */
  readonly ofIdentity?: true;
  readonly unlogged: boolean;
  /** The default of a column that draws from it. */
  readonly nextValue: string;
}

export interface EnumRow extends TopLevelRow {
  readonly choices?: readonly string[];
}

export interface DomainRow extends TopLevelRow, TypeUse {
  readonly notNull?: true;
  readonly default?: string;
  readonly checks?: readonly (NamedRow & { readonly check: string })[];
}

export interface RoutineRow extends TopLevelRow {
  readonly args: string;
  /** The types that tell it from its overloads. */
  readonly argTypes: readonly string[];
  readonly returns?: string;
  readonly language: string;
  readonly body: string;
  readonly standardBody?: string;
  readonly volatility: "i" | "s" | "v";
  readonly parallel: "s" | "r" | "u";
  readonly strict: boolean;
  readonly securityDefiner: boolean;
  readonly settings?: readonly string[];
}

export interface ExtensionRow extends TopLevelRow {
  /** It always goes into one schema, so the models need not say which. */
  readonly fixedSchema: boolean;
}

export interface ServerRow extends NamedRow {
  readonly wrapper: string;
  readonly options?: readonly string[];
}

export interface UnmodelledRow {
  readonly id: ObjectId;
  readonly description: string;
  /**
   * An `object` is omitted, with all that needs it. A `detail` is omitted from an object that is
   * kept. Privileges are details that go `unlisted`.
   */
  readonly extent: "object" | "detail" | "unlisted";
  /** Removes it, where it could be the broken form of something that the models have. */
  readonly removal?: string;
}

export interface DependencyRow {
  readonly dependant: ObjectId;
  readonly needs: ObjectId;
  /** With `a` the dependant is dropped with what it needs, and with `i` it is a part of it. */
  readonly kind: string;
}

/** The lists of objects with an oid: one for each kind, apart from those that PostgreSQL divides otherwise. */
export type ObjectList =
  | (typeof LISTS)[Exclude<ObjectKind, "field" | "table" | "view" | "type" | "function">]
  | "relations"
  | "enums"
  | "domains"
  | "routines";

export type RowOf<List extends ObjectList> = Catalog[List][number];

export interface Catalog extends Readonly<Record<ObjectList, readonly NamedRow[]>> {
  /** Where objects go that name no schema. */
  readonly defaultSchema: string;
  readonly schemas: readonly NamedRow[];
  readonly relations: readonly RelationRow[];
  readonly columns: readonly ColumnRow[];
  readonly constraints: readonly ConstraintRow[];
  readonly indexes: readonly IndexRow[];
  readonly triggers: readonly TriggerRow[];
  readonly sequences: readonly SequenceRow[];
  readonly enums: readonly EnumRow[];
  readonly domains: readonly DomainRow[];
  readonly routines: readonly RoutineRow[];
  readonly extensions: readonly ExtensionRow[];
  readonly servers: readonly ServerRow[];
  /** The operator classes that an index uses without naming them. */
  readonly defaultOpclasses: readonly { readonly method: string; readonly name: string }[];
  readonly unmodelled: readonly UnmodelledRow[];
  readonly dependencies: readonly DependencyRow[];
}
