import type { Span } from "../edn/node";
import type { ChoicesHint, FieldHint, Rename } from "../schema/hints";
import type { Definitions, ObjectKind } from "../schema/kinds";
import type { Name } from "../schema/names";

interface ActionBase<Kind extends ObjectKind> {
  readonly kind: Kind;
  readonly name: Name;
  /** The table or view of a member, or the model that declares a type. */
  readonly model?: Name;
  /** The keywords as the history has them, where they have capitals. */
  readonly spelling?: string;
  readonly modelSpelling?: string;
  /** Where the action stands in its file, if it was read from one. */
  readonly span?: Span;
  /** Who printed the action, and whether Automigrate can read it. */
  readonly written?: "by-automigrate" | "for-automigrate" | "beyond-automigrate";
  /** From the diff: why Automigrate must not apply it, if only the schema around it shows that. */
  readonly obstacle?: string;
}

/**
 * Creating a table includes its fields. Every other member has an action of its own, so the
 * `definition` of a table or view is otherwise without members.
 */
export interface DefiningAction<Kind extends ObjectKind> extends ActionBase<Kind> {
  readonly verb: "create" | "alter";
  readonly definition: Definitions[Kind];
  /** What an alteration replaces. Only the diff gives it, to write `:changes`. */
  readonly previous?: Definitions[Kind];
  /** Its `:changes` name `:null`, so that Automigrate sets or drops NOT NULL. */
  readonly changesNull?: true;
  readonly fieldHint?: Omit<FieldHint, "table" | "field">;
  readonly choicesHint?: ChoicesHint["values"];
}

export interface DropAction extends ActionBase<ObjectKind> {
  readonly verb: "drop";
}

/** The renames of a migration come first, and happen at once, so that names can be swapped. */
export interface RenameAction extends ActionBase<Rename["kind"]> {
  readonly verb: "rename";
  readonly from: Name;
}

/** Puts the fields of a primary key in order, which their own actions cannot say. */
export interface OrderKeyAction extends ActionBase<"table"> {
  readonly verb: "order-key";
  readonly fields: readonly Name[];
}

export type AnyDefiningAction = { [Kind in ObjectKind]: DefiningAction<Kind> }[ObjectKind];

export type Action = AnyDefiningAction | DropAction | RenameAction | OrderKeyAction;
