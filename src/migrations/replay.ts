import type { Span } from "../edn/node";
import type { ChoicesHint, FieldHint, Rename } from "../schema/hints";
import {
  isMemberKind,
  MEMBER_LISTS,
  membersOf,
  nounOf,
  objectsOf,
  type Relation,
  relationOf,
  TOP_LEVEL_LISTS,
  type TopLevelKind,
} from "../schema/kinds";
import type { Name, Named } from "../schema/names";
import { EMPTY_SCHEMA, type Field, type Schema } from "../schema/schema";
import type { Action, AnyDefiningAction, DropAction, OrderKeyAction, RenameAction } from "./action";
import { applyRenames } from "./apply-renames";
import { withLeftovers } from "./automigrate/leftovers";
import { describeAction } from "./describe";
import { oldModelName } from "./diff/renames";
import type { Transition } from "./migration";

/** An action that does not fit the schema that the actions before it leave. */
export class ReplayError extends Error {
  readonly span: Span | undefined;
  /** Which of the lists given to `replayAll` it is in. */
  migration: number | undefined;

  constructor(action: Action, reason: string) {
    const wayOut =
      "A migration may be missing, out of order or edited, or two branches may have changed the same thing.";
    super(`Cannot ${describeAction(action)}: ${reason}. ${wayOut}`);
    this.span = action.span;
  }
}

/** A schema under construction. Each collection is copied once, when it is first changed. */
interface Draft {
  schema: Schema;
  readonly copied: Set<TopLevelKind>;
}

export function replay(before: Schema, actions: readonly Action[]): Transition {
  const draft: Draft = { schema: before, copied: new Set() };
  applyAll(draft, actions);
  return { before, after: draft.schema, hints: hintsOf(actions) };
}

/** The schema after a whole history, without keeping the ones on the way. */
export function replayAll(migrations: readonly (readonly Action[])[]): Schema {
  const draft: Draft = { schema: EMPTY_SCHEMA, copied: new Set() };
  migrations.forEach((actions, index) => {
    try {
      applyAll(draft, actions);
    } catch (error) {
      if (error instanceof ReplayError) error.migration = index;
      throw error;
    }
  });
  return draft.schema;
}

/**
 * Goes through a history in linear time. A transition copies the schema's collections, so only the
 * migrations that `isWanted` get one. The schema that it sees changes afterwards.
 */
export function* replayEach<Migration extends { readonly actions: readonly Action[] }>(
  migrations: readonly Migration[],
  isWanted: (before: Schema, action: Action) => boolean,
): Generator<[Migration, Transition | undefined]> {
  let draft: Draft = { schema: EMPTY_SCHEMA, copied: new Set() };
  for (const migration of migrations) {
    const { actions } = migration;
    if (actions.some((action) => isWanted(draft.schema, action))) {
      const transition = replay(draft.schema, actions);
      draft = { schema: transition.after, copied: new Set() };
      yield [migration, transition];
    } else {
      applyAll(draft, actions);
      yield [migration, undefined];
    }
  }
}

function toRename({ kind, model = "", from, name }: RenameAction): Rename {
  return isMemberKind(kind) ? { kind, table: model, from, to: name } : { kind, from, to: name };
}

function hintsOf(actions: readonly Action[]): Transition["hints"] {
  const renames = actions.flatMap((action) => (action.verb === "rename" ? toRename(action) : []));
  const fields: FieldHint[] = [];
  const choices: ChoicesHint[] = [];
  for (const action of actions) {
    if (action.verb !== "create" && action.verb !== "alter") continue;
    const { name, model = "", fieldHint, choicesHint } = action;
    if (fieldHint) fields.push({ ...fieldHint, table: model, field: name });
    if (choicesHint) choices.push({ type: name, values: choicesHint });
  }
  return { renames, fields, choices };
}

function applyAll(draft: Draft, actions: readonly Action[]): void {
  const renames = actions.filter((action) => action.verb === "rename");
  const droppedModels = new Set<Name | undefined>();
  for (const action of actions) {
    if (action.verb === "rename") {
      if (action === renames[0]) rename(draft, renames);
    } else if (action.verb === "order-key") orderKey(draft, action);
    else if (!isMemberKind(action.kind)) {
      changeTopLevel(draft, action.kind, action);
      if (action.verb === "drop" && action.kind === "table") droppedModels.add(action.name);
    } else if (
      action.verb !== "drop" ||
      !droppedModels.has(action.model) ||
      relationOf(draft.schema, action.model ?? "")
    ) {
      changeMember(draft, action);
    }
  }
}

function editable(draft: Draft, kind: TopLevelKind): Map<Name, Named> {
  if (!draft.copied.has(kind)) {
    draft.schema = {
      ...draft.schema,
      [TOP_LEVEL_LISTS[kind]]: new Map<Name, Named>(objectsOf(draft.schema, kind)),
    };
    draft.copied.add(kind);
  }
  const objects: ReadonlyMap<Name, Named> = objectsOf(draft.schema, kind);
  return objects as Map<Name, Named>;
}

function expectPresence(action: AnyDefiningAction | DropAction, isPresent: boolean): void {
  if (isPresent === (action.verb === "create")) {
    throw new ReplayError(
      action,
      isPresent ? "it already exists" : `there is no such ${nounOf(action.kind)}`,
    );
  }
}

function changeTopLevel(
  draft: Draft,
  kind: TopLevelKind,
  action: AnyDefiningAction | DropAction,
): void {
  const objects = editable(draft, kind);
  const old = objects.get(action.name);
  expectPresence(action, old !== undefined);
  if (action.verb === "drop") {
    objects.delete(action.name);
    return;
  }
  if (!old && action.model === undefined) {
    objects.set(action.name, definitionOf(action, undefined));
    return;
  }
  // Altering a table or view leaves its members, which have actions of their own.
  const members = Object.entries(old ?? {}).filter(([key]) =>
    Object.values<string>(MEMBER_LISTS).includes(key),
  );
  const model = action.model === undefined ? {} : { model: action.model };
  objects.set(action.name, { ...action.definition, ...Object.fromEntries(members), ...model });
}

function definitionOf(action: AnyDefiningAction, old: Named | undefined): Named {
  if (action.kind === "field")
    return withLeftovers(old as Field | undefined, action.definition, action);
  if (action.kind !== "table") return action.definition;
  const { definition } = action;
  const fields = definition.fields.map((field) => withLeftovers(undefined, field, action));
  const table = fields.some(({ leftovers }) => leftovers) ? { ...definition, fields } : definition;
  return table;
}

function changeRelation(
  draft: Draft,
  action: Action,
  model: Name,
  change: (relation: Relation) => Relation,
): void {
  const relation = ownerOf(draft.schema, action, model);
  if (!relation) throw new ReplayError(action, `there is no table ${model}`);
  editable(draft, "query" in relation ? "view" : "table").set(model, change(relation));
}

/** A view may have taken the name of a table that is still to be dropped. */
function ownerOf(schema: Schema, { verb, kind, name }: Action, model: Name): Relation | undefined {
  const [first, view] = [relationOf(schema, model), schema.views.get(model)];
  if (!view || verb !== "drop" || !isMemberKind(kind)) return first;
  const members: readonly Named[] = membersOf(first, kind);
  return members.some((member) => member.name === name) ? first : view;
}

function changeMember(draft: Draft, action: AnyDefiningAction | DropAction): void {
  const { kind, name, model = "" } = action;
  if (!isMemberKind(kind)) return;
  changeRelation(draft, action, model, (relation) => {
    const members: readonly Named[] = membersOf(relation, kind);
    const index = members.findIndex((member) => member.name === name);
    expectPresence(action, index >= 0);
    const replacement = action.verb === "drop" ? [] : [definitionOf(action, members[index])];
    const changed =
      index < 0 ? [...members, ...replacement] : members.toSpliced(index, 1, ...replacement);
    return { ...relation, [MEMBER_LISTS[kind]]: changed };
  });
}

function orderKey(draft: Draft, action: OrderKeyAction): void {
  changeRelation(draft, action, action.name, (relation) => {
    const fields = membersOf(relation, "field");
    const key = action.fields.map((name) => {
      const field = fields.find((one) => one.name === name);
      if (!field) throw new ReplayError(action, `there is no column ${name}`);
      return field;
    });
    const next = key.values();
    return {
      ...relation,
      fields: fields.map((field) => (key.includes(field) ? (next.next().value ?? field) : field)),
    };
  });
}

function rename(draft: Draft, actions: readonly RenameAction[]): void {
  const { schema } = draft;
  const renames = actions.map(toRename);
  const namesIn = ({ kind, model = "" }: RenameAction): Name[] => {
    if (!isMemberKind(kind)) return [...objectsOf(schema, kind).keys()];
    const owner = relationOf(schema, oldModelName(renames, model));
    const members: readonly Named[] = membersOf(owner, kind);
    return members.map(({ name }) => name);
  };
  for (const action of actions) {
    const names = namesIn(action);
    const isFreed = actions.some(
      ({ kind, model, from }) =>
        kind === action.kind && model === action.model && from === action.name,
    );
    if (!names.includes(action.from))
      throw new ReplayError(action, `there is no such ${nounOf(action.kind)}`);
    if (names.includes(action.name) && !isFreed)
      throw new ReplayError(action, "the new name is taken");
  }
  draft.schema = applyRenames(schema, renames);
}
