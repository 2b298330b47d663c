// Gives objects their new names, and updates everything that refers to them.
import type { Rename } from "../schema/hints";
import { isSame } from "../schema/is-same";
import {
  isMemberKind,
  isRelationKind,
  type ObjectKind,
  objectsOf,
  type Relation,
  schemaWith,
  withMembers,
} from "../schema/kinds";
import type { Name, Named } from "../schema/names";
import type { Schema } from "../schema/schema";
import { ancestorsOf } from "../schema/table-parts";
import { PROPERTIES } from "./kind-table";
import { type Renamer, withNewNames } from "./property";

/** All at once, so that names can swap. Whatever is untouched stays the identical object. */
export function applyRenames(schema: Schema, renames: readonly Rename[]): Schema {
  if (renames.length === 0) return schema;
  const names = new Map(
    renames.map((one) => [`${one.kind} ${"table" in one ? one.table : ""} ${one.from}`, one.to]),
  );
  const top: Renamer["top"] = (kind, name) => names.get(`${kind}  ${name}`) ?? name;
  const member: Renamer["member"] = (kind, model, name) => {
    const table = schema.tables.get(model);
    const ancestors = table && kind === "field" ? ancestorsOf(schema, table) : [];
    const models = [
      top(table ? "table" : "view", model),
      ...ancestors.map((one) => top("table", one.name)),
    ];
    return models.map((owner) => names.get(`${kind} ${owner} ${name}`)).find(Boolean) ?? name;
  };
  const renamed = <Value extends Named>(kind: ObjectKind, old: Value, model: Name): Value => {
    const name = isMemberKind(kind) ? member(kind, model, old.name) : top(kind, old.name);
    const value = withNewNames(PROPERTIES[kind], old, { top, member }, model);
    return name === old.name ? value : { ...value, name, spelling: undefined };
  };
  const renamedRelation = <Owner extends Relation>(kind: ObjectKind, old: Owner): Owner =>
    withMembers(renamed(kind, old, old.name), (memberKind, members) =>
      members.map((one) => renamed(memberKind, one, old.name)),
    );
  return schemaWith((kind) =>
    [...objectsOf(schema, kind).values()].map((old) => {
      const now = isRelationKind(kind)
        ? renamedRelation(kind, old as typeof old & Relation)
        : renamed(kind, old, "");
      return isSame(old, now) ? old : now;
    }),
  );
}
