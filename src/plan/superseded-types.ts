// PostgreSQL can alter a type only in a few ways. For any other change the old type is renamed, a
// new one is created, and the columns are converted as for any change of type.
import type { ColumnType } from "../schema/column-type";
import { MODEL_NAMING } from "../schema/naming";
import type { DomainType, EnumType, Schema, UserType } from "../schema/schema";
import { renderExpression, renderType } from "../schema/sql-text";
import type { Id } from "./identity";
import type { Side } from "./side";

export function supersededTypes(
  before: Side,
  after: Side,
  choicesOf: (type: Id) => ReadonlyMap<string, string>,
  computesValues: boolean,
): Id[] {
  const successors = new Map(
    [...after.schema.types.values()].map((type) => [after.of("type", type.name), type]),
  );

  const isSuperseded = (old: UserType): boolean => {
    const id = before.of("type", old.name);
    const type = successors.get(id);
    if (!type) return false;
    if (old.kind === "enum" && type.kind === "enum") {
      const touched = touchedChoices(old, type, choicesOf(id));
      if (touched?.length === 0) return false;
      // A new value cannot be used before its transaction commits, unless the type is new too.
      const mayBeUsed = (): boolean =>
        computesValues ||
        convertsWith(id, before, after) ||
        mentionsAny(after.schema, touched ?? []);
      return touched === undefined || mayBeUsed();
    }
    if (old.kind !== "domain" || type.kind !== "domain") return true;
    const base = userTypeOf(old.type, before.schema);
    return (
      typeKey(old.type, before) !== typeKey(type.type, after) ||
      old.collate !== type.collate ||
      (base !== undefined && base !== old && isSuperseded(base)) ||
      // PostgreSQL cannot check the values of a domain inside arrays.
      (rulesOf(old) !== rulesOf(type) && isUsedInArray(old, before.schema))
    );
  };
  return [...before.schema.types.values()]
    .filter(isSuperseded)
    .map(({ name }) => before.of("type", name));
}

/** The values that are added or renamed, or nothing if that is not all that happens. */
function touchedChoices(
  old: EnumType,
  type: EnumType,
  renamed: ReadonlyMap<string, string>,
): string[] | undefined {
  const kept = old.choices.map((value) => renamed.get(value) ?? value);
  const keptInOrder = type.choices.filter((value) => kept.includes(value));
  const takesUsedName = [...renamed.values()].some((value) => old.choices.includes(value));
  if (takesUsedName || JSON.stringify(kept) !== JSON.stringify(keptInOrder)) return undefined;
  return [...renamed.keys(), ...type.choices.filter((value) => !kept.includes(value))];
}

function userTypeOf(type: ColumnType, schema: Schema): UserType | undefined {
  return type.kind === "enum" || type.kind === "domain" ? schema.types.get(type.name) : undefined;
}

function typeKey(type: ColumnType, side: Side): string {
  return renderType(type, { ...MODEL_NAMING, type: (name) => side.of("type", name) });
}

function restsOn(type: ColumnType, id: Id, side: Side): boolean {
  const used = userTypeOf(type, side.schema);
  if (!used) return false;
  return (
    side.of("type", used.name) === id || (used.kind === "domain" && restsOn(used.type, id, side))
  );
}

/** Whether an existing column changes its type to or from this one. */
function convertsWith(id: Id, before: Side, after: Side): boolean {
  return [...after.columns.values()].some(({ id: column, field }) => {
    const old = before.columns.get(column)?.field;
    if (!old || !(restsOn(old.type, id, before) || restsOn(field.type, id, after))) return false;
    return old.type.kind === "domain" || typeKey(old.type, before) !== typeKey(field.type, after);
  });
}

/** Whether any literal or raw SQL in the schema may hold one of the values. It errs towards yes. */
function mentionsAny(schema: Schema, values: readonly string[]): boolean {
  const holds = (text: string): boolean =>
    values.some((value) => /['"\\]/.test(value) || text.includes(value));
  const search = (part: unknown): boolean => {
    if (typeof part !== "object" || part === null) return false;
    return Object.entries(part).some(([key, inner]) => {
      if (typeof inner !== "string") return search(inner);
      if (key === "value")
        return values.includes(inner) || (/^\s*[{[]/.test(inner) && holds(inner));
      return ["sql", "query", "bounds", "args", "body"].includes(key) && holds(inner);
    });
  };
  const { tables, views, types, functions } = schema;
  return [tables, views, types, functions].some((objects) => search([...objects.values()]));
}

function rulesOf({ notNull, check, moreChecks = [] }: DomainType): string {
  const checks = [check, ...moreChecks.map((more) => more.check)];
  return [notNull, ...checks.map((rule) => rule && renderExpression(rule, MODEL_NAMING))].join();
}

function isUsedInArray(domain: DomainType, schema: Schema): boolean {
  const inArray = (type: ColumnType, isInside: boolean): boolean => {
    const used = userTypeOf(type, schema);
    const inside = isInside || type.array !== undefined;
    if (used === domain) return inside;
    return used?.kind === "domain" && inArray(used.type, inside);
  };
  return [...schema.tables.values()].some(({ fields }) =>
    fields.some(({ type }) => inArray(type, false)),
  );
}
