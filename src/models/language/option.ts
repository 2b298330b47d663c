// The shapes of the table that describes the language. All of it is plain data that survives JSON.
import type { ObjectKind, PropertyOf } from "../../schema/kinds";
import type { NameKind } from "../model-edit";

/** A keyword of the language, without its colon. */
export interface Word {
  readonly name: string;
  /** Markdown. */
  readonly doc: string;
}

/** What is written as `[name kind options]`, or as `[name options]`. */
export type DeclarationKind = Exclude<ObjectKind, "table" | "view">;

export type ValueKind =
  /** `true` or `false`. Leaving the option out means `false`, or `true` where it is `inverted`. */
  | { readonly kind: "flag"; readonly inverted?: true }
  | { readonly kind: "string"; readonly sql?: true; readonly mayBeEmpty?: true }
  | { readonly kind: "strings" }
  | { readonly kind: "integer" }
  /** One of the keywords. `implied` is the one that means the same as leaving the option out. */
  | { readonly kind: "choice"; readonly choices: readonly Word[]; readonly implied?: string }
  /** A vector of the keywords. */
  | { readonly kind: "choices"; readonly choices: readonly Word[] }
  /** A word of SQL: one of the keywords (any, if it is `open`), or a string for an exact one. */
  | { readonly kind: "word"; readonly choices: readonly Word[]; readonly open?: true }
  /** `strings` says what a lone string means here. */
  | {
      readonly kind: "expression";
      readonly strings: "text" | "sql" | "refused";
      readonly keepsNil?: true;
    }
  | { readonly kind: "column-type" }
  /** `"[]"`, `"[3][2]"`. */
  | { readonly kind: "array" }
  /** A vector of the model's fields. */
  | { readonly kind: "fields" }
  /** `:author/id`. */
  | { readonly kind: "foreign-key" }
  /** `[:basket [:shop :number]]`. */
  | { readonly kind: "references" }
  | { readonly kind: "name"; readonly of: NameKind }
  | { readonly kind: "names"; readonly of: NameKind }
  /** A name that the file no longer declares. */
  | { readonly kind: "former-name" }
  /** A vector of JSON keys, as keywords or strings. */
  | { readonly kind: "keys" }
  /** A map of PostgreSQL's own settings: `{:fillfactor 70}`. */
  | { readonly kind: "parameters" }
  | { readonly kind: "string-map" }
  | { readonly kind: "map"; readonly options: readonly Option[] }
  /** A vector of `[name options]`. With `ofFields`, each name is that of a field. */
  | { readonly kind: "named-maps"; readonly options: readonly Option[]; readonly ofFields?: true }
  /** A vector of expressions, or of maps with these options. */
  | { readonly kind: "index-elements"; readonly options: readonly Option[] }
  /** A vector of `[element "operator"]`, each element as in an index. */
  | { readonly kind: "exclude-elements"; readonly options: readonly Option[] }
  /** `[:range :day]`: one of the keywords, then expressions. */
  | { readonly kind: "partition-by"; readonly choices: readonly Word[] }
  /** A string of SQL, or `:default`. */
  | { readonly kind: "bounds" }
  | { readonly kind: "declarations"; readonly of: DeclarationKind }
  | { readonly kind: "traits" }
  | { readonly kind: "any" };

export interface Option<Property extends string = string> extends Word {
  readonly value: ValueKind;
  /** A typical value, as EDN. */
  readonly example: string;
  readonly required?: true;
  /** Automigrate 0.3 has it too. */
  readonly base?: true;
  /** Shorthand, a hint or a list of members: it is never part of a definition in a migration. */
  readonly modelsOnly?: true;
  /** Where a definition keeps the value, if not under the name in camel case. */
  readonly property?: Property;
}

/** A keyword that decides which options follow it: a kind of constraint, a trait. */
export interface Variant extends Word {
  readonly options: readonly Option[];
  /** The whole form, as EDN. */
  readonly example: string;
}

type CamelCase<Name extends string> = Name extends `${infer First}-${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Name;

export function option<Name extends string, Property extends string = CamelCase<Name>>(
  name: Name,
  value: ValueKind,
  example: string,
  doc: string,
  more: Pick<Option<Property>, "required" | "base" | "modelsOnly" | "property"> = {},
): Option<NoInfer<Property>> {
  return { name, value, example, doc, ...more };
}

type Covering<Missing> = [Missing] extends [never] ? unknown : { readonly noOptionFor: Missing };

/** Takes a list of options, and compiles only if there is one for each property of `Definition`. */
export function covering<Definition>(): <Property extends string>(
  options: readonly Option<Property>[] &
    Covering<
      Exclude<PropertyOf<Definition>, Property | "name" | "spelling" | "kind" | "derivedFrom">
    >,
) => readonly Option[] {
  return (options) => options;
}

export function words(docs: Readonly<Record<string, string>>): Word[] {
  return Object.entries(docs).map(([name, doc]) => ({ name, doc }));
}

export function choice(docs: Readonly<Record<string, string>>): ValueKind {
  return { kind: "choice", choices: words(docs) };
}
