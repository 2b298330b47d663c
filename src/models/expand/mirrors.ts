// Fields that hold another's values take its type, and convert as it does.
import { baseType } from "../../schema/casts";
import { type ColumnType, storedType } from "../../schema/column-type";
import { type Expression, mapExpression, partsOf } from "../../schema/expression";
import type { FieldHint } from "../../schema/hints";
import { toKeyword } from "../../schema/names";
import { fieldOf } from "../../schema/table-parts";
import { declarerOf } from "../declarer";
import { type FieldAddress, isUnknownType } from "../read/source";
import type { Mirror } from "../traits/trait";
import type { Draft } from "./draft";

function keyOfField({ table, field }: FieldAddress): string {
  return `${table} ${field}`;
}

/** The same field, in the table that declares it. */
function declared({ schema }: Draft, address: FieldAddress): FieldAddress {
  const table = schema.tables.get(address.table);
  return table
    ? { table: declarerOf(schema, table, address.field).name, field: address.field }
    : address;
}

/** Gives each mirror without a type that of the field at the end of its chain, where there is one. */
export function inferTypes(draft: Draft, isLastRound: boolean): void {
  const { schema, tables } = draft;
  const mirrors = new Map(draft.mirrors.map((mirror) => [keyOfField(mirror), mirror]));
  const typeAt = (address: FieldAddress): ColumnType | undefined => {
    const table = tables.get(address.table);
    return table && fieldOf(schema, table, address.field)?.type;
  };

  for (const mirror of draft.mirrors) {
    const table = tables.get(mirror.table);
    const field = table?.fields.find(({ name }) => name === mirror.field);
    if (!table || !field || !isUnknownType(field.type)) continue;
    const chain = new Set<Mirror>();
    let type: ColumnType | undefined = field.type;
    let next: Mirror | undefined = mirror;
    while (next && type && isUnknownType(type) && !chain.has(next)) {
      chain.add(next);
      type = typeAt(next.of);
      next = mirrors.get(keyOfField(declared(draft, next.of)));
    }
    if (type && !isUnknownType(type)) {
      const typed = { ...field, type: mirror.isCopy ? baseType(type, schema) : storedType(type) };
      tables.set(table.name, {
        ...table,
        fields: table.fields.map((own) => (own === field ? typed : own)),
      });
    } else if (isLastRound && next === mirror) {
      draft.findings.push({
        at: { owner: { kind: "field", model: table.name, name: field.name } },
        code: "missing-type",
        message: `The foreign key of :${toKeyword(field.name)} leads back to itself, and so gives no type. Write one after its name.`,
      });
    }
  }
}

/** A mirror without a hint of its own converts like its source, along chains of any length. */
export function followConversions(draft: Draft): void {
  const hints = draft.fieldHints;
  if (hints.length === 0) return;
  const hinted = new Set(hints.map(keyOfField));
  const followers = new Map<string, Mirror[]>();
  for (const mirror of draft.mirrors) {
    const key = keyOfField(declared(draft, mirror.of));
    followers.set(key, [...(followers.get(key) ?? []), mirror]);
  }
  // The loop also reaches the hints that it adds.
  for (const hint of hints) {
    for (const mirror of followers.get(keyOfField(hint)) ?? []) {
      const followed = hinted.has(keyOfField(mirror)) ? undefined : follow(draft, hint, mirror);
      if (!followed) continue;
      hinted.add(keyOfField(mirror));
      hints.push(followed);
    }
  }
}

function follow(draft: Draft, hint: FieldHint, mirror: Mirror): FieldHint | undefined {
  const { table, field, isCopy } = mirror;
  // A copy has all of its source's columns, under the same names.
  const convert = (expression: Expression | undefined): Expression | undefined =>
    isCopy || !expression ? expression : asReference(draft, expression, mirror);
  const [using, usingBack] = [convert(hint.using), convert(hint.usingBack)];
  const recreate = isCopy && hint.recreate;
  if (!using && !usingBack && !recreate) return undefined;
  return {
    table,
    field,
    ...(using && { using }),
    ...(usingBack && { usingBack }),
    ...(recreate && { recreate }),
  };
}

/** A key's conversion, for a field that refers to it. That field has only the key's own value. */
function asReference(
  draft: Draft,
  expression: Expression,
  { table, field, of }: Mirror,
): Expression | undefined {
  const isPortable = partsOf(expression).every(
    (part) => part.kind !== "raw" && (part.kind !== "column" || part.name === of.field),
  );
  if (isPortable)
    return mapExpression(expression, (part) =>
      part.kind === "column" ? { ...part, name: field } : part,
    );
  draft.findings.push({
    at: { owner: { kind: "field", model: of.table, name: of.field }, option: "migrate" },
    code: "hint-unfit",
    message: `:${toKeyword(table)}/${toKeyword(field)} refers to this key and must convert with it, so the conversion may use neither other columns nor [:raw …]. Rewrite it, or write that field out with a type and a hint of its own.`,
  });
  return undefined;
}
