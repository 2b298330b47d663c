// The schema as the models describe it, after traits and shorthand have been expanded.
// Objects refer to each other by `Name`. A flag that is off is absent, never `false`.
import type { ColumnType } from "./column-type";
import type { Expression } from "./expression";
import type { Name, Named, TopLevel } from "./names";

export interface Schema {
  readonly tables: ReadonlyMap<Name, Table>;
  readonly views: ReadonlyMap<Name, View>;
  readonly types: ReadonlyMap<Name, UserType>;
  readonly sequences: ReadonlyMap<Name, Sequence>;
  readonly functions: ReadonlyMap<Name, Routine>;
  readonly extensions: ReadonlyMap<Name, Extension>;
  readonly servers: ReadonlyMap<Name, Server>;
  /** The schemas that exist even while empty. Any other is created and dropped with its objects. */
  readonly schemas: ReadonlyMap<Name, Namespace>;
}

export const EMPTY_SCHEMA: Schema = {
  tables: new Map(),
  views: new Map(),
  types: new Map(),
  sequences: new Map(),
  functions: new Map(),
  extensions: new Map(),
  servers: new Map(),
  schemas: new Map(),
};

/** Storage parameters and foreign-data options: exact SQL names with their values as text. */
export type Parameters = Readonly<Record<string, string>>;

export interface Derivable {
  /** The trait or shorthand that made this object. It is for display, and is never a change. */
  readonly derivedFrom?: string;
}

export interface Table extends TopLevel, Derivable {
  /** Its own fields, without those it gets through `partitionOf` or `inherits`. */
  readonly fields: readonly Field[];
  readonly indexes: readonly Index[];
  readonly constraints: readonly Constraint[];
  readonly triggers: readonly Trigger[];
  readonly comment?: string;
  readonly unlogged?: true;
  readonly with?: Parameters;
  readonly partitionBy?: {
    readonly strategy: "range" | "list" | "hash";
    readonly keys: readonly Expression[];
  };
  /** `bounds` is the SQL after `FOR VALUES`. The default partition has none. */
  readonly partitionOf?: { readonly table: Name; readonly bounds?: string };
  readonly inherits?: readonly Name[];
  readonly overrides?: readonly FieldOverride[];
  readonly foreign?: { readonly server: Name; readonly options?: Parameters };
}

/** Where a partition or child differs on a field that it inherits. A `null` default means none. */
export interface FieldOverride {
  readonly name: Name;
  readonly default?: Expression;
  readonly notNull?: true;
  readonly comment?: string;
}

export type ReferentialAction = "cascade" | "set-null" | "set-default" | "restrict" | "no-action";

export interface Field extends Named, Derivable {
  readonly type: ColumnType;
  /** `:null false`. Keys, serials and identities are required without it: see `isRequired`. */
  readonly notNull?: true;
  readonly primaryKey?: true;
  readonly unique?: true;
  /** Absent for `:default nil`. */
  readonly default?: Expression;
  readonly foreignKey?: { readonly table: Name; readonly field: Name };
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  readonly check?: Expression;
  readonly comment?: string;
  readonly identity?: "always" | "by-default";
  /** `:sequence {…}`: where the sequence of a serial or identity differs from the default. */
  readonly sequence?: SequenceOptions & { readonly sqlName?: string };
  readonly generated?: Expression;
  /** The generated value is computed on reading, which needs PostgreSQL 18. */
  readonly virtual?: true;
  readonly collate?: string;
  /** The field's options for its foreign-data wrapper. */
  readonly options?: Parameters;
  /** `:example` as EDN text. It never reaches a migration. */
  readonly example?: string;
  /** Only a replayed history has leftovers. They are not diffed, and never written to a file. */
  readonly leftovers?: {
    /** What a database has if Automigrate ran every action that is in its language. */
    readonly possible: Leftovers;
    /** What Tablewright builds too, since Automigrate itself wrote the action. */
    readonly built: Leftovers;
    /** The name that one database has for the sequence. */
    readonly sequenceName?: string;
  };
}

/** What Automigrate leaves on a column, although its action does not say it. */
export interface Leftovers {
  /** The type of the sequence that the column owns from its time as a serial. */
  readonly sequence?: SequenceOptions["type"];
  /** The column's default is still the next value of that sequence. */
  readonly numbers?: true;
  readonly notNull?: true;
  /** The column's comment, in which Automigrate stored one apostrophe for each two. */
  readonly comment?: string;
}

export interface IndexElement {
  readonly expression: Expression;
  readonly order?: "asc" | "desc";
  readonly nulls?: "first" | "last";
  /** SQL as it stands in the statement, such as `gin_trgm_ops`. */
  readonly opclass?: string;
  readonly collate?: string;
}

export interface Index extends Named, Derivable {
  /** `btree`, `gin` and so on, or the access method of an extension. */
  readonly method: string;
  readonly elements: readonly IndexElement[];
  readonly unique?: true;
  readonly where?: Expression;
  readonly include?: readonly Name[];
  readonly nullsNotDistinct?: true;
  readonly with?: Parameters;
  readonly concurrently?: true;
  readonly comment?: string;
}

interface ConstraintBase extends Named, Derivable {
  readonly deferrable?: "immediate" | "deferred";
  readonly comment?: string;
}

export interface KeyConstraint extends ConstraintBase {
  readonly kind: "primary-key" | "unique";
  readonly fields: readonly Name[];
  readonly include?: readonly Name[];
  readonly nullsNotDistinct?: true;
  readonly with?: Parameters;
}

export interface ForeignKeyConstraint extends ConstraintBase {
  readonly kind: "foreign-key";
  readonly fields: readonly Name[];
  readonly references: { readonly table: Name; readonly fields: readonly Name[] };
  readonly onDelete?: ReferentialAction;
  /** Narrows `set-null` or `set-default` on delete to these fields. */
  readonly onDeleteFields?: readonly Name[];
  readonly onUpdate?: ReferentialAction;
  readonly matchFull?: true;
  readonly notValid?: true;
}

export interface CheckConstraint extends ConstraintBase {
  readonly kind: "check";
  readonly check: Expression;
  readonly notValid?: true;
  readonly noInherit?: true;
}

export interface ExcludeConstraint extends ConstraintBase {
  readonly kind: "exclude";
  readonly method: string;
  readonly elements: readonly (IndexElement & { readonly operator: string })[];
  readonly where?: Expression;
}

export type Constraint = KeyConstraint | ForeignKeyConstraint | CheckConstraint | ExcludeConstraint;

export interface Trigger extends Named, Derivable {
  readonly timing: "before" | "after" | "instead-of";
  readonly events: readonly ("insert" | "update" | "delete" | "truncate")[];
  /** `UPDATE OF` these fields. */
  readonly fields?: readonly Name[];
  /** A function of the models, or else one that the database already has. */
  readonly execute: Name;
  readonly args?: readonly string[];
  /** Absent means for each row. */
  readonly forEach?: "statement";
  readonly when?: Expression;
  readonly oldTable?: string;
  readonly newTable?: string;
  /** Makes it a constraint trigger. */
  readonly constraint?: true;
  readonly deferrable?: "immediate" | "deferred";
}

export interface View extends TopLevel, Derivable {
  readonly query: string;
  readonly materialized?: true;
  readonly with?: Parameters;
  /** Only a materialized view has any. Their columns go by their names in SQL. */
  readonly indexes: readonly Index[];
  readonly triggers: readonly Trigger[];
  readonly comment?: string;
}

interface TypeBase extends TopLevel, Derivable {
  /** The model that declares it. Types are global, so moving one is no change. */
  readonly model?: Name;
  readonly comment?: string;
}

export interface EnumType extends TypeBase {
  readonly kind: "enum";
  readonly choices: readonly string[];
}

/** In `check`, the column `value` stands for the domain's value. */
export interface DomainType extends TypeBase {
  readonly kind: "domain";
  readonly type: ColumnType;
  readonly notNull?: true;
  readonly default?: Expression;
  readonly check?: Expression;
  /** The check's name in SQL, where it is not `<domain>_check`. */
  readonly checkName?: string;
  readonly moreChecks?: readonly (Named & { readonly check: Expression })[];
  readonly collate?: string;
}

export type UserType = EnumType | DomainType;

/** Numbers are text, since they may need all 64 bits. */
export interface SequenceOptions {
  /** Absent means the type of the field, or `bigint` for a sequence of its own. */
  readonly type?: "smallint" | "integer" | "bigint";
  readonly start?: string;
  readonly increment?: string;
  readonly min?: string;
  readonly max?: string;
  readonly cache?: string;
  readonly cycle?: true;
}

export interface Sequence extends TopLevel, SequenceOptions {
  readonly ownedBy?: { readonly table: Name; readonly field: Name };
  readonly comment?: string;
}

/** A function or procedure. Overloads have different names here, and the same `sqlName`. */
export interface Routine extends TopLevel, Derivable {
  /** The SQL between the parentheses, such as `amount numeric, rate numeric default 1`. */
  readonly args?: string;
  /** The SQL after `RETURNS`. A procedure has none. */
  readonly returns?: string;
  readonly language: string;
  readonly body: string;
  /** The body is `BEGIN ATOMIC … END` or `RETURN …`, which PostgreSQL parses and tracks. */
  readonly standardBody?: true;
  readonly volatility?: "immutable" | "stable" | "volatile";
  readonly strict?: true;
  readonly securityDefiner?: true;
  readonly parallel?: "safe" | "restricted" | "unsafe";
  /** Settings that hold while it runs, each value as SQL. */
  readonly set?: Parameters;
  readonly comment?: string;
}

/** Use `extensionSqlName`: a few extensions have a hyphen in their name. */
export interface Extension extends Named {
  readonly schema?: string;
}

export interface Namespace extends Named {
  readonly comment?: string;
}

export interface Server extends Named {
  readonly wrapper: string;
  /** Never a user or a password: those belong in a user mapping, outside the models. */
  readonly options?: Parameters;
}

export function emptyTable(name: Name): Table {
  return { name, fields: [], indexes: [], constraints: [], triggers: [] };
}

export function extensionSqlName(extension: Extension): string {
  return extension.sqlName ?? (extension.name === "uuid_ossp" ? "uuid-ossp" : extension.name);
}
