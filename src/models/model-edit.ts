import {
  isRelationKind,
  type MemberKind,
  TOP_LEVEL_KINDS,
  type TopLevelKind,
} from "../schema/kinds";
import type { Name } from "../schema/names";

/** The kinds that have a top-level list, such as `:db/functions`. */
export type NonModelKind = Exclude<TopLevelKind, "table" | "view">;

export const NON_MODEL_KINDS: readonly NonModelKind[] = TOP_LEVEL_KINDS.filter(
  (kind) => !isRelationKind(kind),
);

/** The kinds of top-level declaration. A model is a table or a view. */
export type DeclaredKind = NonModelKind | "model";

/** Nothing in the models refers to these. */
export const UNREFERENCED_KINDS = ["extension", "schema"] as const;
type UnreferencedKind = (typeof UNREFERENCED_KINDS)[number];

/** The top-level kinds that the models refer to by keyword. */
export type NameKind = Exclude<DeclaredKind, UnreferencedKind>;

/** A declaration in the models file. */
export type Address =
  | { readonly kind: NameKind; readonly name: Name }
  | { readonly kind: MemberKind; readonly model: Name; readonly name: Name };

/** A declaration by its name in the schema: a member's `model` is the table that it ends up in. */
export type Owner = Address | { readonly kind: UnreferencedKind; readonly name: Name };

export function isReferenced<Kind extends Owner["kind"]>(
  kind: Kind,
): kind is Exclude<Kind, UnreferencedKind> {
  return !UNREFERENCED_KINDS.some((other) => other === kind);
}

export function isAddress(owner: Owner): owner is Address {
  return isReferenced(owner.kind);
}

/** The model that a declaration is, or is a member of. */
export function modelAround(owner: Owner): Name | undefined {
  if ("model" in owner) return owner.model;
  return owner.kind === "model" ? owner.name : undefined;
}

/** EDN as text, such as `[:varchar 80]`. It is parsed and checked before it reaches the file. */
export type EdnText = string;

/** Option names without the colon, each with its value. */
export type OptionTexts = Readonly<Record<string, EdnText>>;

export interface NewDeclaration {
  readonly kind: DeclaredKind;
  /** Its keyword, without the colon. */
  readonly name: string;
  /** A model's vector or map, or all of `[name kind options]`, indented for the first column. */
  readonly form: EdnText;
}

/** A view, a partition, or an item of a top-level list such as `:db/functions`. */
export type AddableKind = NonModelKind | "view" | "partition";

/**
 * One change to the models, as the diagram, a rename, a quick fix or `make --edit` asks for it. It
 * is plain JSON, and uses names instead of offsets, so it can be applied to newer text. New names
 * are spelled as the user typed them, without the colon.
 */
export type ModelEdit =
  /** The model starts with `[:id :serial {:primary-key true}]`, unless it is `bare`. */
  | { readonly kind: "add-model"; readonly name: string; readonly bare?: true }
  /** Appends whole declarations at once, since they may refer to each other. */
  | { readonly kind: "declare"; readonly declarations: readonly NewDeclaration[] }
  /** Only a type has a `type`: `:enum` or `:domain`. */
  | {
      readonly kind: "add-object";
      readonly object: AddableKind;
      readonly name: string;
      readonly type?: EdnText;
      readonly options?: OptionTexts;
    }
  | { readonly kind: "duplicate-model"; readonly model: Name; readonly name: string }
  /** Adds `[name type options]` to the model. A field goes last, unless `after` names another. */
  | {
      readonly kind: "add-member";
      readonly model: Name;
      readonly member: MemberKind;
      readonly name: string;
      readonly type: EdnText;
      readonly options?: OptionTexts;
      readonly after?: Name;
    }
  /** Without a model, the enum goes under `:db/types`. */
  | {
      readonly kind: "add-enum";
      readonly name: string;
      readonly choices: readonly string[];
      readonly model?: Name;
    }
  /** Updates every reference, and keeps the `:renamed-from` hint right. */
  | { readonly kind: "rename"; readonly target: Address; readonly name: string }
  /** Also removes the foreign keys, indexes and constraints that cannot outlive the target. */
  | { readonly kind: "remove"; readonly target: Address }
  /** Takes an extension or a schema out of its list. Nothing refers to those, so nothing else goes. */
  | { readonly kind: "unlist"; readonly target: Exclude<Owner, Address> }
  | { readonly kind: "move-field"; readonly model: Name; readonly name: Name; readonly to: number }
  /** Sets the second item of a declaration: a field's type, an index's method and so on. */
  | { readonly kind: "set-type"; readonly target: Address; readonly type: EdnText }
  /** A value of `null` removes the option. `within` names the option whose map holds it. */
  | {
      readonly kind: "set-option";
      readonly target: Owner;
      readonly within?: string;
      readonly option: string;
      readonly value: EdnText | null;
    }
  /** Sets one key of `:migrate`, such as `backfill`. A value of `null` removes it. */
  | {
      readonly kind: "set-hint";
      readonly target: Address;
      readonly hint: string;
      readonly value: EdnText | null;
    }
  /** Sets one rule of `:db/naming`. A value of `null` removes it. */
  | { readonly kind: "set-naming"; readonly option: string; readonly value: EdnText | null }
  | { readonly kind: "add-choice"; readonly type: Name; readonly choice: string }
  | { readonly kind: "remove-choice"; readonly type: Name; readonly choice: string }
  /** Also updates defaults, and records the `:choices` hint. */
  | {
      readonly kind: "rename-choice";
      readonly type: Name;
      readonly from: string;
      readonly to: string;
    }
  /** Without `field`, a new one is made. Without `targetField`, the primary key is the target. */
  | {
      readonly kind: "add-foreign-key";
      readonly model: Name;
      readonly field?: Name;
      readonly target: Name;
      readonly targetField?: Name;
    }
  /** `trait` is its name, and `options` its map. */
  | {
      readonly kind: "add-trait";
      readonly model: Name;
      readonly trait: string;
      readonly options?: OptionTexts;
    }
  /** `index` is the trait's position in `:traits`. */
  | { readonly kind: "remove-trait" | "expand-trait"; readonly model: Name; readonly index: number }
  | { readonly kind: "to-model-map"; readonly model: Name };
