// A trait is a pure function from a table to what it adds. It knows nothing of renames: it is run
// again on the tables under their former names, and whatever comes out differently was renamed.
import type { Expression } from "../../schema/expression";
import {
  byteLength,
  MAX_NAME_BYTES,
  type Name,
  splitName,
  sqlNameOf,
  sqlPathOf,
  type TopLevel,
} from "../../schema/names";
import { hashedName } from "../../schema/generated-names";
import type { MemberList } from "../../schema/kinds";
import {
  emptyTable,
  type Field,
  type Index,
  type Routine,
  type Schema,
  type Table,
  type Trigger,
} from "../../schema/schema";
import type { FieldAddress, TraitOptions } from "../read/source";

export interface TraitContext {
  readonly table: Table;
  /** With those that it inherits. */
  readonly fields: readonly Field[];
  readonly options: TraitOptions;
  /** Only the schema's types are final at this point. */
  readonly schema: Schema;
  /** The field and the model that a name in the options stands for. */
  readonly field: (name: Name) => Field | undefined;
  readonly model: (name: Name) => Table | undefined;
  /** Apply `:db/naming`. */
  readonly nameField: (field: Field) => Field;
  readonly nameTable: (table: Table) => Table;
}

/** A field that holds another's values, and so follows its type and its conversions. */
export interface Mirror extends FieldAddress {
  readonly of: FieldAddress;
  /** It is a copy of the values, not a reference to them. */
  readonly isCopy?: true;
}

export interface Expansion extends Partial<Pick<Table, MemberList>> {
  readonly functions?: readonly Routine[];
  readonly tables?: readonly Table[];
  /** Tables that all uses of the trait share. The user's own is used if it has the same key. */
  readonly sharedTables?: readonly Table[];
  readonly mirrors?: readonly Mirror[];
}

/** Why a trait cannot apply. With `unknown`, it is a name in its options that is not declared. */
export type TraitError =
  | { readonly refusal: string }
  | { readonly unknown: { readonly kind: "model" | "field"; readonly name: Name } };

export type Trait = (context: TraitContext) => Expansion | TraitError;

export function column(name: Name): Expression {
  return { kind: "column", name };
}

export function text(value: string): Expression {
  return { kind: "string", value };
}

export function localName(object: TopLevel): Name {
  return splitName(object.name).local;
}

/** Hashes a long name, since cutting it would lose the suffix that makes it unique. */
export function fitted(name: string): string {
  return byteLength(name) > MAX_NAME_BYTES ? hashedName(name, name) : name;
}

function withSqlName<Named extends TopLevel>(object: Named, sqlName: string): Named {
  const { sqlName: former, ...rest } = object;
  return (sqlName === localName(object) ? rest : { ...rest, sqlName }) as Named;
}

/** `<table>_<suffix>` in the table's schema. It follows the table's own `:sql-name`, or else the naming rules. */
export function tableBeside({ table, nameTable }: TraitContext, suffix: string): Table {
  const beside = {
    ...emptyTable(`${table.name}_${suffix}`),
    ...(table.sqlSchema && { sqlSchema: table.sqlSchema }),
  };
  const sqlName = table.sqlName ?? localName(table);
  const isByRule =
    sqlName === (nameTable({ ...emptyTable(table.name) }).sqlName ?? localName(table));
  const base = isByRule ? (nameTable(beside).sqlName ?? localName(beside)) : `${sqlName}_${suffix}`;
  return withSqlName(beside, fitted(base));
}

/** The names of a member that is called `<table>_<fields>_<suffix>`. */
export function memberName(
  table: Table,
  fields: readonly Field[],
  suffix: string,
): { name: Name; sqlName?: string } {
  const name = [localName(table), ...fields.map((field) => field.name), suffix].join("_");
  const sqlName = [sqlPathOf(table).name, ...fields.map(sqlNameOf), suffix].join("_");
  return sqlName === name ? { name } : { name, sqlName };
}

export function indexOn(table: Table, fields: readonly Field[], method = "btree"): Index {
  const elements = fields.map(({ name }) => ({ expression: column(name) }));
  return { ...memberName(table, fields, "idx"), method, elements };
}

/** A row trigger called `name`, with its function `<table>_<name>`. */
export function triggerWith(
  table: Table,
  trigger: Pick<Trigger, "name" | "timing" | "events">,
  statements: readonly string[],
): Pick<Expansion, "triggers" | "functions"> {
  const routine: Routine = {
    name: `${table.name}_${trigger.name}`,
    ...(table.sqlSchema && { sqlSchema: table.sqlSchema }),
    returns: "trigger",
    language: "plpgsql",
    body: ["begin", ...statements.map((line) => `  ${line}`), "end"].join("\n"),
  };
  return {
    triggers: [{ ...trigger, execute: routine.name }],
    functions: [withSqlName(routine, fitted(`${sqlPathOf(table).name}_${trigger.name}`))],
  };
}
