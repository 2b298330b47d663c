// Why Automigrate must not apply an action: it cannot read it, would fail on it, or would give a
// different result. Each reason is the end of a sentence about Automigrate.
import { additionIn, isBaseDefinition } from "../../models/definition";
import { isSerial } from "../../schema/column-type";
import { isSame } from "../../schema/is-same";
import { type Definitions, isMemberKind, LISTS, type ObjectKind } from "../../schema/kinds";
import { MODEL_NAMING } from "../../schema/naming";
import type { Field, UserType } from "../../schema/schema";
import { renderType } from "../../schema/sql-text";
import { widens } from "../../schema/widening";
import type { Action, AnyDefiningAction } from "../action";
import { expressionObstacle, nameObstacle, typeNameObstacle } from "./sql-obstacles";

const BASE_KINDS: readonly ObjectKind[] = ["table", "field", "index", "type"];

export function obstacleTo(action: Action): string | undefined {
  const { kind, name, model } = action;
  if (action.verb === "rename") return "has no renames";
  if (action.verb === "order-key") return "has no primary key of several columns";
  if (!BASE_KINDS.includes(kind))
    return kind === "constraint" ? "has no :constraints" : `has no ${LISTS[kind]}`;
  if ((kind === "type" || isMemberKind(kind)) && model === undefined)
    return "has types only inside a model";
  return (
    (kind === "type" ? typeNameObstacle(name) : nameObstacle(name)) ??
    (isMemberKind(kind) && model !== undefined ? nameObstacle(model) : undefined) ??
    (action.verb === "drop" ? undefined : (definingObstacle(action) ?? hintObstacle(action))) ??
    action.obstacle
  );
}

function hintObstacle({ fieldHint, choicesHint }: AnyDefiningAction): string | undefined {
  return (fieldHint ?? choicesHint) && "has no :migrate hints";
}

function definingObstacle(action: AnyDefiningAction): string | undefined {
  const unknown =
    languageObstacle(action.kind, action.definition) ??
    (action.previous && languageObstacle(action.kind, action.previous));
  if (unknown) return unknown;
  switch (action.kind) {
    case "table":
      if (action.verb === "alter") return "cannot alter a table's options";
      return action.definition.fields.map((field) => fieldObstacle(field)).find(Boolean);
    case "field":
      return (
        fieldObstacle(action.definition, action.previous) ??
        (action.previous && alterationObstacle(action.previous, action.definition))
      );
    case "index": {
      const { elements, where } = action.definition;
      const expressions = [...elements.map(({ expression }) => expression), where];
      return expressions.map(expressionObstacle).find(Boolean);
    }
    case "type":
      return action.previous && choicesObstacle(action.previous, action.definition);
    default:
      return undefined;
  }
}

export function languageObstacle<Kind extends ObjectKind>(
  kind: Kind,
  definition: Definitions[Kind],
): string | undefined {
  if (isBaseDefinition(kind, definition)) return undefined;
  const option = additionIn(kind, definition);
  if (option) return `has no :${option}`;
  const fields = kind === "table" ? (definition as Definitions["table"]).fields : [];
  if (fields.filter(({ primaryKey }) => primaryKey).length > 1)
    return "has no primary key of several columns";
  return (
    fields.map((field) => languageObstacle("field", field)).find(Boolean) ??
    `cannot read the definition of ${definition.name}`
  );
}

/** Of a field that was there before, only the options that change are written as SQL. */
function fieldObstacle(field: Field, old?: Field): string | undefined {
  const changed = <Key extends keyof Field>(key: Key): Field[Key] | undefined =>
    old && isSame(old[key], field[key]) ? undefined : field[key];
  if (changed("comment")?.includes("'")) return "does not escape the apostrophe in a comment";
  const { type, foreignKey } = field;
  return (
    nameObstacle(field.name) ??
    (!old && type.kind === "enum" ? typeNameObstacle(type.name) : undefined) ??
    (foreignKey && (nameObstacle(foreignKey.table) ?? nameObstacle(foreignKey.field))) ??
    expressionObstacle(changed("default")) ??
    expressionObstacle(changed("check"))
  );
}

function alterationObstacle(old: Field, now: Field): string | undefined {
  const [from, to] = [old, now].map(({ type }) => renderType(type, MODEL_NAMING));
  if (from !== to) {
    if (isSerial(old.type) || isSerial(now.type)) return "cannot change a type to or from a serial";
    if (!widens(old.type, now.type))
      return `casts ${from} to ${to} unchecked, which can cut values or fail`;
  }
  // Automigrate sets and drops NOT NULL only as `:null` says, whatever a key or a serial needs.
  const impliesNotNull = (field: Field): boolean =>
    field.primaryKey === true || isSerial(field.type);
  if (impliesNotNull(old) && !now.notNull) {
    if (!impliesNotNull(now)) return "keeps NOT NULL on a column that stops being the primary key";
    if (old.notNull) return "would drop a NOT NULL that the column still needs";
  }
  const hasBoth = ({ primaryKey, unique }: Field): boolean => Boolean(primaryKey && unique);
  if (hasBoth(old) !== hasBoth(now))
    return "takes :unique on a primary key for a constraint of its own";
  return undefined;
}

function choicesObstacle(old: UserType, now: UserType): string | undefined {
  if (old.kind !== "enum" || now.kind !== "enum") return undefined;
  const kept = now.choices.filter((choice) => old.choices.includes(choice));
  return isSame(kept, old.choices) ? undefined : "cannot remove or reorder the choices of an enum";
}
