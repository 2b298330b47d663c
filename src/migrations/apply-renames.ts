// Gives objects their new names, and updates everything that refers to them.
import type { Rename } from "../schema/hints";
import { isSame } from "../schema/is-same";
import {
  isRelationKind,
  type ObjectKind,
  objectsOf,
  type Relation,
  schemaWith,
  type TopLevelKind,
  withMembers,
} from "../schema/kinds";
import type { Name, Named } from "../schema/names";
import type { Schema } from "../schema/schema";
import { ancestorsOf } from "../schema/table-parts";
import { KIND_TABLE } from "./kind-table";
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
  const renamed = <Value extends Named>(
    kind: ObjectKind,
    old: Value,
    name: Name,
    model: Name,
  ): Value => {
    const value = withNewNames(KIND_TABLE[kind].properties, old, { top, member }, model);
    return name === old.name ? value : { ...value, name, spelling: undefined };
  };
  const renamedTopLevel = (kind: TopLevelKind, old: Named): Named => {
    if (!isRelationKind(kind)) return renamed(kind, old, top(kind, old.name), "");
    const model = old.name;
    return withMembers(
      renamed(kind, old as Relation, top(kind, model), model),
      (memberKind, members) =>
        members.map((one) => renamed(memberKind, one, member(memberKind, model, one.name), model)),
    );
  };
  return schemaWith((kind) =>
    [...objectsOf(schema, kind).values()].map((old) => {
      const now = renamedTopLevel(kind, old) as typeof old;
      return isSame(old, now) ? old : now;
    }),
  );
}
