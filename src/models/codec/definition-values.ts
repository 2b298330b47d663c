// Options map onto a definition's properties one to one, except the few that this file converts.
import { valueIn } from "../../edn/edit-insert";
import { type KeywordNode, type Node, type Problem, valueAt } from "../../edn/node";
import { type ColumnType, elementType } from "../../schema/column-type";
import {
  type Definitions,
  isRelationKind,
  MEMBER_LISTS,
  type ObjectKind,
} from "../../schema/kinds";
import { toName } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { MEMBERS_OF } from "../language/language";
import { error } from "../problems";
import { DEFAULT_BOUNDS, type Values } from "./read-options";

export function namedValues({ name }: KeywordNode): Values {
  const values: Values = { name: toName(name) };
  if (values.name !== name && /[A-Z]/.test(name)) values.spelling = name;
  return values;
}

/** Turns the values that were read from the map `options` into their definition, in place. */
export function toDefinition<Kind extends ObjectKind>(
  kind: Kind,
  values: Values,
  options: Node | undefined,
  problems: Problem[],
): Definitions[Kind] {
  if (kind === "field" && values.array !== undefined) {
    const type = values.type as ColumnType;
    values.type = { ...type, array: (type.array ?? "") + (values.array as string) };
    delete values.array;
  }
  if (values.kind === "exclude") values.method ??= "gist";
  if (kind === "table") foldPartition(values, options, problems);
  if (isRelationKind(kind))
    for (const member of MEMBERS_OF[kind]) values[MEMBER_LISTS[member]] = [];
  return values as object as Definitions[Kind];
}

function foldPartition(values: Values, options: Node | undefined, problems: Problem[]): void {
  const [parentNode, boundsNode] = [valueIn(options, "partition-of"), valueAt(options, "bounds")];
  const { partitionOf: table, bounds } = values;
  if (table === undefined && bounds !== undefined && boundsNode && !parentNode) {
    problems.push(
      error(
        boundsNode,
        "missing-option",
        ":bounds is for a partition. Add :partition-of, or remove it.",
      ),
    );
  }
  if (parentNode && !boundsNode) {
    const message = "A partition needs :bounds: the SQL after FOR VALUES, or :default.";
    problems.push(error(parentNode, "missing-option", message));
  }
  if (table !== undefined) {
    values.partitionOf =
      bounds === undefined || bounds === DEFAULT_BOUNDS ? { table } : { table, bounds };
  }
  if (bounds !== undefined) delete values.bounds;
}

/** The values of a definition's own options: no members, and nothing that is `modelsOnly`. */
export function toValues(kind: ObjectKind, definition: Definitions[ObjectKind]): Values {
  if (kind === "field") {
    const { type, example, ...rest } = definition as Field;
    return { type: elementType(type), array: type.array, ...rest };
  }
  const values: Values = { ...definition };
  if (!isRelationKind(kind)) return values;
  for (const member of MEMBERS_OF[kind]) values[MEMBER_LISTS[member]] = undefined;
  const { partitionOf } = definition as Table;
  const bounds = partitionOf && (partitionOf.bounds ?? DEFAULT_BOUNDS);
  return { ...values, partitionOf: partitionOf?.table, bounds };
}
