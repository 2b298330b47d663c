// Actions that Automigrate could apply in isolation, but not in this schema or migration.
import { partsOf } from "../../schema/expression";
import { tablesWithHashedNames } from "../../schema/generated-names";
import { isSame } from "../../schema/is-same";
import {
  type Definitions,
  isMemberKind,
  MEMBER_KINDS,
  type MemberKind,
  membersOf,
  objectsOf,
  relationOf,
} from "../../schema/kinds";
import type { Name, Named } from "../../schema/names";
import type { Schema, Table } from "../../schema/schema";
import { sqlTokens } from "../../schema/sql-tokens";
import { keyFieldsOf, parentsOf } from "../../schema/table-parts";
import type { Action } from "../action";
import { languageObstacle } from "./obstacles";

const COLLISION = "does not tell apart generated names that collide";

/** PostgreSQL itself adapts these to the new type of a column. */
const FOLLOW_CONVERSIONS: readonly MemberKind[] = ["field", "index", "constraint"];

interface Surroundings {
  readonly before: Schema;
  readonly after: Schema;
  /** The tables, on either side, with a generated name that was hashed because of a clash. */
  readonly hashed: ReadonlySet<Name>;
  /** The values that enums gain. */
  readonly newChoices: readonly string[];
}

export function withSchemaObstacles(actions: Action[], before: Schema, after: Schema): Action[] {
  if (actions.length === 0) return actions;
  const [old, now] = [before, after].map((schema) => [...tablesWithHashedNames(schema)].sort());
  const hashed = new Set([...(old ?? []), ...(now ?? [])]);
  const surroundings = { before, after, hashed, newChoices: actions.flatMap(addedChoices) };
  const obstacles = actions.map((action) => obstacleIn(action, surroundings));
  // Taking or freeing a name can rename the constraints of a table that has no action itself.
  if (!isSame(old, now) && !obstacles.includes(COLLISION)) obstacles[0] ??= COLLISION;
  return actions.map((action, index) =>
    obstacles[index] ? { ...action, obstacle: obstacles[index] } : action,
  );
}

function addedChoices(action: Action): string[] {
  if (action.verb !== "alter" || action.kind !== "type") return [];
  const { previous, definition } = action;
  if (previous?.kind !== "enum" || definition.kind !== "enum") return [];
  return definition.choices.filter((choice) => !previous.choices.includes(choice));
}

function obstacleIn(action: Action, surroundings: Surroundings): string | undefined {
  const { before, after, hashed, newChoices } = surroundings;
  const { verb, kind, name, model = "" } = action;
  if (verb === "rename" || verb === "order-key") return undefined;
  if ((kind === "table" && hashed.has(name)) || (kind === "field" && hashed.has(model)))
    return COLLISION;
  if (verb === "create" && kind === "table" && before.types.has(name))
    return `would create ${name} before it drops the type of that name`;
  if (newChoices.length > 0 && textsIn(action).some((text) => mentions(text, newChoices)))
    return "cannot use a new enum value in the migration that adds it";
  if (verb === "drop") {
    const obstacle = droppingObstacle(action, before);
    if (obstacle) return obstacle;
  }
  if (!isMemberKind(kind)) return undefined;
  if ([before, after].some((schema) => schema.views.has(model))) return "has no views";
  const tables = [before, after].flatMap((schema) => schema.tables.get(model) ?? []);
  return tables.map((table) => tableObstacle(action, table, before)).find(Boolean);
}

/** An action that drops says only the name, which may not be the one in SQL. */
function droppingObstacle({ kind, name, model = "" }: Action, before: Schema): string | undefined {
  const siblings: Iterable<Named> = isMemberKind(kind)
    ? membersOf(relationOf(before, model), kind)
    : [objectsOf(before, kind).get(name) ?? { name }];
  const old = [...siblings].find((one) => one.name === name);
  if (old?.sqlName !== undefined) return "has no :sql-name";
  if (kind === "table") return familyObstacle(before.tables.get(name), before);
  if (kind === "type") return old && languageObstacle(kind, old as Definitions["type"]);
  return kind === "index" && old && "concurrently" in old ? "has no :concurrently" : undefined;
}

function tableObstacle(action: Action, table: Table, before: Schema): string | undefined {
  if (table.sqlName !== undefined) return "has no :sql-name";
  const family = familyObstacle(table, before);
  if (family || action.kind !== "field") return family;
  const key = keyFieldsOf(table);
  if (key.length > 1 && key.includes(action.name)) return "has no primary key of several columns";
  const convertsUnderDependants =
    action.verb === "alter" &&
    !isSame(action.previous?.type, action.definition.type) &&
    (MEMBER_KINDS.some(
      (kind) => !FOLLOW_CONVERSIONS.includes(kind) && membersOf(table, kind).length > 0,
    ) ||
      table.fields.some(({ generated }) => generated) ||
      [...before.views.values()].some(({ query }) => query.toLowerCase().includes(table.name)));
  return convertsUnderDependants ? "does not rebuild what reads a converted column" : undefined;
}

function familyObstacle(table: Table | undefined, schema: Schema): string | undefined {
  if (!table) return undefined;
  if (table.sqlSchema !== undefined) return "has no schemas";
  if (table.foreign) return "has no foreign tables";
  const isInFamily =
    table.partitionBy !== undefined ||
    parentsOf(table).length > 0 ||
    [...schema.tables.values()].some(({ inherits }) => inherits?.includes(table.name));
  return isInFamily ? "has no partitions or inheritance" : undefined;
}

/** The strings and raw SQL that an action brings. */
function textsIn(action: Action): string[] {
  if (action.verb !== "create" && action.verb !== "alter") return [];
  const fields =
    action.kind === "table"
      ? action.definition.fields
      : action.kind === "field"
        ? [action.definition]
        : [];
  const expressions = [
    ...fields.flatMap((field) => [field.default, field.check]),
    action.kind === "index" ? action.definition.where : undefined,
  ];
  return expressions
    .flatMap((expression) => (expression ? partsOf(expression) : []))
    .flatMap((part) => {
      if (part.kind === "string") return part.value;
      if (part.kind !== "raw") return [];
      return sqlTokens(part.sql).flatMap(({ kind, value }) => (kind === "string" ? value : []));
    });
}

/** As the whole text, or as an element of an array's. */
function mentions(text: string, choices: readonly string[]): boolean {
  return choices.some((choice) => text === choice || (/^\s*{/.test(text) && text.includes(choice)));
}
