// Runs a trait, and puts what it gives into the draft.
import {
  MEMBER_KINDS,
  MEMBER_LISTS,
  type MemberKind,
  membersOf,
  withMembers,
} from "../../schema/kinds";
import { type Name, type Named, toKeyword } from "../../schema/names";
import type { Derivable, Table } from "../../schema/schema";
import { fieldsOf, primaryKeyOf } from "../../schema/table-parts";
import { unknownField, unknownName } from "../check/unknown-name";
import { keyOf, type DeclarationPath } from "../finding";
import type { Owner } from "../model-edit";
import type { TraitOptions } from "../read/source";
import type { Expansion, Trait, TraitContext, TraitError } from "../traits/trait";
import type { SchemaDraft } from "./draft";
import { addDerivedRenames, underFormerNames } from "./former-names";

export interface Application {
  readonly trait: Trait;
  /** For `derivedFrom`, and for messages. */
  readonly label: string;
  readonly table: Name;
  readonly options: TraitOptions;
  readonly at: DeclarationPath;
}

export function applyTrait(draft: SchemaDraft, application: Application): Expansion | undefined {
  const table = draft.tables.get(application.table);
  if (!table) return undefined;
  const context = contextOf(draft, table, application.options);
  const result = application.trait(context);
  if ("refusal" in result || "unknown" in result)
    return refuse(draft, application, context, result);

  const clashes = clashesOf(draft, table, context, result);
  for (const clash of clashes) {
    const message = `:${application.label} adds ${clash}, but that name is taken. Rename the other one, or remove :${application.label}.`;
    draft.findings.push({ at: application.at, code: "trait-clash", message });
  }
  if (clashes.length > 0) return undefined;

  if (draft.renames.size > 0) {
    const former = application.trait(underFormerNames(draft, context));
    if (!("refusal" in former || "unknown" in former))
      addDerivedRenames(draft, table.name, former, result);
  }
  add(draft, application, table, result);
  return result;
}

function contextOf(draft: SchemaDraft, table: Table, options: TraitOptions): TraitContext {
  const { schema, namer, origins } = draft;
  const fields = fieldsOf(schema, table);
  return {
    table,
    fields,
    options,
    schema,
    field: (name) => fields.find((field) => field.name === name),
    model: (name) => draft.tables.get(origins.joins.get(name) ?? name),
    nameField: namer.field,
    nameTable: namer.table,
  };
}

function refuse(
  draft: SchemaDraft,
  { at, label }: Application,
  { table, fields }: TraitContext,
  result: TraitError,
): undefined {
  if ("refusal" in result) {
    draft.findings.push({
      at,
      code: "trait-unfit",
      message: `:${label} cannot apply. ${result.refusal}`,
    });
  } else if (result.unknown.kind === "field") {
    draft.findings.push(unknownField(at, result.unknown.name, table.name, fields));
  } else {
    draft.findings.push(unknownName(at, "model", result.unknown.name, draft.schema));
  }
  return undefined;
}

function clashesOf(
  draft: SchemaDraft,
  table: Table,
  context: TraitContext,
  expansion: Expansion,
): string[] {
  const clashes: string[] = [];
  const among = (
    what: string,
    added: readonly Named[] = [],
    isTaken: (name: Name, index: number) => boolean,
  ): void => {
    for (const [index, { name }] of added.entries()) {
      if (isTaken(name, index)) clashes.push(`the ${what} :${toKeyword(name)}`);
    }
  };
  const isIn = (list: readonly Named[]) => (name: Name) =>
    list.some((other) => other.name === name);
  const isRepeatIn = (list: readonly Named[]) => (name: Name, index: number) =>
    isIn(list.slice(0, index))(name);
  const isModel = (name: Name): boolean =>
    draft.tables.has(name) || draft.schema.views.has(name) || draft.origins.joins.has(name);

  for (const kind of MEMBER_KINDS) {
    const added = membersOf(expansion, kind);
    among(kind, added, isIn(kind === "field" ? context.fields : membersOf(table, kind)));
    among(kind, added, isRepeatIn(added));
  }
  among("function", expansion.functions, (name) => draft.functions.has(name));
  among("table", expansion.tables, isModel);
  for (const { fields } of expansion.tables ?? []) among("field", fields, isRepeatIn(fields));
  for (const shared of expansion.sharedTables ?? []) {
    const own = draft.tables.get(shared.name);
    if (!own || !hasKey(own, primaryKeyOf(shared))) among("table", [shared], isModel);
  }
  return clashes;
}

function hasKey(table: Table, key: readonly Name[]): boolean {
  const isUnique = table.fields.some(({ name, unique }) => unique && name === key.join());
  return isUnique || primaryKeyOf(table).join() === key.join();
}

function add(
  draft: SchemaDraft,
  { label, at, options }: Application,
  table: Table,
  expansion: Expansion,
): void {
  const derive = <Item extends Named & Derivable>(item: Item, owner: Owner): Item => {
    draft.origins.derived.set(keyOf(owner), at);
    return { ...item, derivedFrom: label };
  };
  const members = <Item extends Named & Derivable>(
    kind: MemberKind,
    model: Name,
    items: readonly Item[],
  ): Item[] =>
    items.map((item) => {
      const isWritten =
        kind === "field" && options.declared?.some(({ name }) => name === item.name);
      return isWritten ? item : derive(item, { kind, model, name: item.name });
    });

  if (MEMBER_KINDS.some((kind) => MEMBER_LISTS[kind] in expansion)) {
    const grown = withMembers(table, (kind, own) => [
      ...own,
      ...members(kind, table.name, membersOf(expansion, kind)),
    ]);
    draft.tables.set(table.name, grown);
  }
  for (const routine of expansion.functions ?? []) {
    draft.functions.set(routine.name, derive(routine, { kind: "function", name: routine.name }));
  }
  for (const added of [...(expansion.sharedTables ?? []), ...(expansion.tables ?? [])]) {
    const { name } = added;
    if (draft.tables.has(name)) continue;
    const derived = withMembers(added, (kind, own) => members(kind, name, own));
    draft.tables.set(name, derive(derived, { kind: "model", name }));
  }
  draft.mirrors.push(...(expansion.mirrors ?? []));
}
