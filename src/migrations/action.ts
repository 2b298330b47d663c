import type { Span } from "../edn/node";
import type { ChoicesHint, FieldHint, Rename } from "../schema/hints";
import type { Name } from "../schema/names";
import type {
  Constraint,
  Extension,
  Field,
  Index,
  Routine,
  Sequence,
  Server,
  Table,
  Trigger,
  UserType,
  View,
} from "../schema/schema";

/** Everything that an action can create, alter or drop, by kind. */
export interface Definitions {
  readonly table: Table;
  readonly view: View;
  readonly type: UserType;
  readonly sequence: Sequence;
  readonly function: Routine;
  readonly extension: Extension;
  readonly server: Server;
  readonly field: Field;
  readonly index: Index;
  readonly constraint: Constraint;
  readonly trigger: Trigger;
}

export type ObjectKind = keyof Definitions;

interface ActionBase<Kind extends ObjectKind> {
  readonly kind: Kind;
  readonly name: Name;
  /** The table or view of a member, or the model that declares a type. */
  readonly model?: Name;
  /** Where the action stands in its file, if it was read from one. */
  readonly span?: Span;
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

export type AnyDefiningAction = { [Kind in ObjectKind]: DefiningAction<Kind> }[ObjectKind];

export type Action = AnyDefiningAction | DropAction | RenameAction;
