// What a property of an object can hold: how that follows renames, and how it is compared.
import type { ColumnType } from "../schema/column-type";
import { type Expression, mapExpression } from "../schema/expression";
import type { MemberKind, OwnPropertyOf, TopLevelKind } from "../schema/kinds";
import type { Name, Named } from "../schema/names";
import { MODEL_NAMING } from "../schema/naming";
import type { Parameters } from "../schema/schema";
import { renderExpression, renderType } from "../schema/sql-text";
import { normalizeSql } from "../schema/sql-tokens";

/** Gives the new name for an old one. */
export interface Renamer {
  readonly top: (kind: TopLevelKind, name: Name) => Name;
  /** `model` goes by its old name. */
  readonly member: (kind: MemberKind, model: Name, name: Name) => Name;
}

export interface Property<Value> {
  /** The value with new names, if it can hold any. Its columns are those of `model`. */
  readonly renamed?: (value: Value, renamer: Renamer, model: Name) => unknown;
  /** A canonical form for comparing, or undefined where the value equals being absent. */
  readonly meaning?: (value: Value, owner: Partial<Named>) => unknown;
}

type ValueOf<Definition, Key> = Definition extends unknown
  ? NonNullable<Definition[Key & keyof Definition]>
  : never;

export type Properties<Definition> = {
  readonly [Key in OwnPropertyOf<Definition>]: Property<ValueOf<Definition, Key>>;
};

/** The walks below give each property only its own value, which the compiler cannot follow. */
export type AnyProperties = Readonly<Record<string, Property<never> | undefined>>;

export function withNewNames<Definition extends object>(
  properties: AnyProperties,
  definition: Definition,
  renamer: Renamer,
  model: Name,
): Definition {
  const result = { ...definition };
  for (const key in definition) {
    const [renamed, value] = [properties[key]?.renamed, definition[key]];
    if (renamed && value !== undefined)
      result[key] = renamed(value as never, renamer, model) as typeof value;
  }
  return result;
}

export function meaningOf(properties: AnyProperties, definition: object): object {
  const entries = Object.entries(definition).map(([key, value]): [string, unknown] => {
    const meaning = properties[key]?.meaning;
    return [key, meaning && value !== undefined ? meaning(value as never, definition) : value];
  });
  const stated = entries.filter(([, value]) => !isEmpty(value));
  return Object.fromEntries(stated.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function isEmpty(value: unknown): boolean {
  return (
    value === undefined ||
    (typeof value === "object" && value !== null && Object.keys(value).length === 0)
  );
}

type Plain = Property<string | true | readonly string[] | Parameters>;

/** Properties that hold no name of the models, and have one spelling. */
export function plain<Key extends string>(...keys: Key[]): Record<Key, Plain> {
  return Object.fromEntries(keys.map((key) => [key, {}])) as Record<Key, Plain>;
}

/** A property that does not affect the database, and so is not compared. */
export const INCIDENTAL: Property<unknown> = { meaning: () => undefined };

/** `usual` is what PostgreSQL takes it to be when it is left out. */
export function defaultsTo(usual: string): Property<string> {
  return { meaning: (value) => (value === usual ? undefined : value) };
}

export const SQL: Property<string> = { meaning: (sql) => normalizeSql(sql) };

export function nameOf(kind: TopLevelKind): Property<Name> {
  return { renamed: (name, { top }) => top(kind, name) };
}

export const FIELD_NAME: Property<Name> = {
  renamed: (name, { member }, model) => member("field", model, name),
};

function renameType(type: ColumnType, { top }: Renamer): ColumnType {
  return type.kind === "enum" || type.kind === "domain"
    ? { ...type, name: top("type", type.name) }
    : type;
}

export const COLUMN_TYPE: Property<ColumnType> = {
  renamed: renameType,
  meaning: (type) => renderType(type, MODEL_NAMING),
};

export const EXPRESSION: Property<Expression> = {
  renamed: (expression, renamer, model) =>
    mapExpression(expression, (part) => {
      if (part.kind === "column")
        return { ...part, name: renamer.member("field", model, part.name) };
      if (part.kind === "call") return { ...part, name: renamer.top("function", part.name) };
      return part.kind === "cast" ? { ...part, type: renameType(part.type, renamer) } : part;
    }),
  meaning: (expression) => renderExpression(expression, MODEL_NAMING),
};

/** A value with properties of its own. If it names a `table`, its fields are that table's. */
export function nested<Value extends object>(properties: Properties<Value>): Property<Value> {
  return {
    renamed: (value, renamer, model) =>
      withNewNames(properties, value, renamer, "table" in value ? String(value.table) : model),
    meaning: (value) => meaningOf(properties, value),
  };
}

export function listOf<Item>({ renamed, meaning }: Property<Item>): Property<readonly Item[]> {
  return {
    renamed: renamed && ((items, ...rest) => items.map((item) => renamed(item, ...rest))),
    meaning: meaning && ((items, owner) => items.map((item) => meaning(item, owner))),
  };
}

/** A list whose order means nothing. */
export function setOf<Item>(item: Property<Item>): Property<readonly Item[]> {
  return {
    ...listOf(item),
    meaning: (items, owner) =>
      items.map((one) => JSON.stringify(item.meaning?.(one, owner) ?? one)).sort(),
  };
}
