// What the inspector shows. The extension makes it from the language's table, so the webview
// knows how to draw a few controls and nothing about any one option.
import type { EdnText, AddableKind, OptionTexts, Owner } from "../models/model-edit";
import type { MemberKind } from "../schema/kinds";
import type { CardId, ChangeMark } from "./cards";

/** A declaration, or the database as a whole: all that is not a table. */
export type Inspected = Owner | { readonly kind: "database" };

export type Control =
  /** `on` is the value that a tick writes. Without a tick the option is removed. */
  | { readonly kind: "flag"; readonly on: EdnText }
  /** With `open`, any other EDN may be typed instead. */
  | { readonly kind: "choice"; readonly choices: readonly EdnText[]; readonly open?: boolean }
  /** A vector of some of the choices, in the order in which they were picked. */
  | { readonly kind: "list"; readonly choices: readonly EdnText[] }
  /** A string, shown without its quotes. */
  | { readonly kind: "text"; readonly multiline?: boolean }
  | { readonly kind: "edn"; readonly example?: string };

export interface FormOption {
  readonly name: string;
  readonly label: string;
  readonly doc: string;
  readonly control: Control;
  readonly required?: boolean;
  /** The option whose map has this key, such as `foreign` or `migrate`. */
  readonly within?: string;
  /** As the control shows it: the items of a list, a string's content, or else EDN. */
  readonly value?: string | readonly string[];
}

/** A kind of member or a trait, with the options to ask for before it is added. */
export interface Template {
  readonly name: string;
  readonly doc: string;
  readonly options: readonly FormOption[];
}

export interface MemberGroup {
  readonly member: MemberKind;
  readonly title: string;
  readonly templates: readonly Template[];
}

export interface TraitList {
  readonly available: readonly Template[];
  /** In the order of `:traits`, each with its options as written. */
  readonly used: readonly { readonly name: string; readonly summary: string }[];
}

export interface ListedObject {
  readonly address: Owner;
  readonly detail: string;
  /** A model or a type is inspected through its card. */
  readonly card?: CardId;
  readonly change?: ChangeMark;
  readonly problem?: string;
}

export interface ObjectGroup {
  readonly object: AddableKind;
  readonly title: string;
  /** One for each kind, where a type has several. */
  readonly templates: readonly Template[];
  /** Well-known names, as extensions have. */
  readonly names?: readonly EdnText[];
  /** The options that every new one gets. */
  readonly given?: OptionTexts;
  readonly items: readonly ListedObject[];
}

export interface DatabaseForm {
  readonly address: { readonly kind: "database" };
  readonly lists: readonly ObjectGroup[];
  readonly naming: readonly FormOption[];
}

export type Form = DeclarationForm | DatabaseForm;

export interface DeclarationForm {
  readonly address: Owner;
  /** What it is, such as `Column`. */
  readonly title: string;
  /** The second item of the declaration. Without choices it is a column's type. */
  readonly type?: {
    readonly label?: string;
    readonly value: string;
    readonly choices?: readonly EdnText[];
  };
  readonly options: readonly FormOption[];
  readonly members: readonly MemberGroup[];
  readonly traits?: TraitList;
  readonly partitions?: ObjectGroup;
  /** The first error in a declaration that has no card to show it. */
  readonly problem?: string;
}

/** A column type to complete, as SQL spells it and as the models do. */
export interface TypeChoice {
  readonly label: string;
  readonly edn: EdnText;
  readonly doc: string;
}
