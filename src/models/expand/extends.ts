// Single-table inheritance: a model that `:extends` another has no table of its own.
import { isSame } from "../../schema/is-same";
import { membersOf, withMembers } from "../../schema/kinds";
import { type Name, type Named, toKeyword } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { unknownName } from "../check/unknown-name";
import { printOptions } from "../codec/print-options";
import { toValues } from "../codec/definition-values";
import type { DeclarationPath } from "../finding";
import { optionsOf } from "../language/language";
import type { ModelSource } from "../read/source";
import { discriminator } from "../traits/shorthand";
import { applyTrait } from "./apply-trait";
import { addContributor, type SchemaDraft } from "./draft";

function pathOf(model: Name, option = "extends"): DeclarationPath {
  return { owner: { kind: "model", name: model }, option };
}

/** Finds the table that each model with `:extends` joins. One that joins none is reported. */
export function findJoins(draft: SchemaDraft, models: readonly ModelSource[]): void {
  const parents = new Map(
    models.flatMap((model) => (model.extends === undefined ? [] : [[model.name, model.extends]])),
  );
  for (const [child, parent] of parents) {
    const seen = new Set([child]);
    let root = parent;
    for (; parents.has(root) && !seen.has(root); root = parents.get(root) as Name) seen.add(root);
    if (!draft.tables.has(parent)) {
      draft.findings.push(unknownName(pathOf(child), "model", parent, draft.schema));
    } else if (root === child) {
      const message = `:${toKeyword(child)} extends itself, directly or through others. One of them must have the table.`;
      draft.findings.push({ at: pathOf(child), code: "ring", message });
    } else if (draft.tables.has(root) && !parents.has(root)) {
      draft.origins.joins.set(child, root);
    }
  }
}

export function joinTables(draft: SchemaDraft): void {
  const { tables, origins } = draft;
  if (origins.joins.size === 0) return;
  const firstChildren = new Map<Name, Name>();
  for (const [name, root] of origins.joins) {
    const [child, parent] = [tables.get(name), tables.get(root)] as [Table, Table];
    const merged = withMembers(parent, (kind, own) => [
      ...own,
      ...membersOf(child, kind).filter((member) => isNew(draft, kind, member, own, name)),
    ]);
    tables.delete(name);
    tables.set(root, merged);
    addContributor(draft, root, name);
    if (!firstChildren.has(root)) firstChildren.set(root, name);
  }
  for (const table of tables.values())
    tables.set(table.name, withJoinedTargets(table, origins.joins));
  for (const [table, child] of firstChildren) {
    applyTrait(draft, {
      trait: discriminator,
      label: "extends",
      table,
      options: {},
      at: pathOf(child),
    });
  }
}

/** A model with `:extends` has no table, so table options are errors. A comment is allowed. */
export function refuseTableOptions(draft: SchemaDraft, written: Table): void {
  for (const [option] of printOptions(toValues("table", written), optionsOf("table"))) {
    if (option === "comment") continue;
    const message = `A model that extends another has no table of its own, so it cannot have :${option}. Move that to the other model.`;
    draft.findings.push({ at: pathOf(written.name, option), code: "contradiction", message });
  }
}

/** Two models may declare the very same member, and then share it. */
function isNew(
  draft: SchemaDraft,
  what: string,
  member: Named,
  own: readonly Named[],
  model: Name,
): boolean {
  const other = own.find(({ name }) => name === member.name);
  if (other && !isSame(other, member)) {
    const message = `The table that :${toKeyword(model)} joins already has another ${what} :${toKeyword(member.name)}. Rename one, or make them the same.`;
    draft.findings.push({ at: pathOf(model), code: "trait-clash", message });
  }
  return !other;
}

/** A foreign key to a model that extends another is one to the table that they share. */
function withJoinedTargets(table: Table, joins: ReadonlyMap<Name, Name>): Table {
  const joined = <Target extends { readonly table: Name }>(target: Target): Target => ({
    ...target,
    table: joins.get(target.table) ?? target.table,
  });
  const isAffected =
    table.fields.some(({ foreignKey }) => foreignKey && joins.has(foreignKey.table)) ||
    table.constraints.some((own) => own.kind === "foreign-key" && joins.has(own.references.table));
  if (!isAffected) return table;
  return {
    ...table,
    fields: table.fields.map((field) =>
      field.foreignKey ? { ...field, foreignKey: joined(field.foreignKey) } : field,
    ),
    constraints: table.constraints.map((own) =>
      own.kind === "foreign-key" ? { ...own, references: joined(own.references) } : own,
    ),
  };
}
