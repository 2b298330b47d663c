// Mirrors: fields that hold another field's values take its type, and convert as it does.
import { groupBy } from "../../schema/group-by";
import { baseType } from "../../schema/casts";
import { type ColumnType, storedType } from "../../schema/column-type";
import { type Expression, mapExpression, partsOf } from "../../schema/expression";
import type { FieldHint } from "../../schema/hints";
import { toKeyword } from "../../schema/names";
import { foreignKeysOf } from "../../schema/references";
import { fieldOf, primaryKeyOf } from "../../schema/table-parts";
import { declarerOf } from "../declarer";
import { type FieldAddress, isUnknownType } from "../read/source";
import type { Mirror } from "../traits/trait";
import type { SchemaDraft } from "./draft";

function keyOfField({ table, field }: FieldAddress): string {
  return `${table} ${field}`;
}

/** The same field, in the table that declares it. */
function declared({ schema }: SchemaDraft, address: FieldAddress): FieldAddress {
  const table = schema.tables.get(address.table);
  return table
    ? { table: declarerOf(schema, table, address.field).name, field: address.field }
    : address;
}

/** Gives each mirror without a type that of the field at the end of its chain, where there is one. */
export function inferTypes(draft: SchemaDraft, isLastRound: boolean): void {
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

/**
 * A copy converts like its source. A field that refers to a key needs no hint, since the planner
 * follows its foreign key, but its copies have none to follow.
 */
export function followConversions(draft: SchemaDraft): void {
  const { fieldHints } = draft;
  if (fieldHints.length === 0 || !draft.mirrors.some(({ isCopy }) => isCopy)) return;
  const references = [...draft.tables.values()].flatMap((table) =>
    foreignKeysOf(table).flatMap(({ fields, references: key }) =>
      fields.map((field, index): Mirror => {
        const of = { table: key.table, field: key.fields[index] ?? "" };
        return { ...declared(draft, { table: table.name, field }), of };
      }),
    ),
  );
  const mirrors = [...references, ...draft.mirrors.filter(({ isCopy }) => isCopy)];
  const mirrorsOf = groupBy(mirrors, ({ of }) => keyOfField(declared(draft, of)));

  const referring = new Set(references.map(keyOfField));
  const conversions = new Map<string, Conversion>(
    fieldHints
      .filter((hint) => hint.using ?? hint.usingBack ?? hint.recreate ?? hint.timeZone)
      .map((hint) => [
        keyOfField(hint),
        { hint, hasNewValues: Boolean(hint.using ?? hint.usingBack) },
      ]),
  );
  // The loop also reaches the conversions that it adds.
  for (const [source, { hint, hasNewValues }] of conversions) {
    for (const mirror of mirrorsOf.get(source) ?? []) {
      const { table, field, of, isCopy } = mirror;
      if (conversions.has(keyOfField(mirror))) continue;
      const original = draft.tables.get(of.table);
      const isKey = referring.has(source) || (original && primaryKeyOf(original).includes(field));
      // A copy has all of its source's columns, under the same names.
      const convert = (expression: Expression | undefined): Expression | undefined =>
        isCopy || !expression ? expression : asReference(expression, mirror);
      const [using, usingBack] = [convert(hint.using), convert(hint.usingBack)];
      const followed: FieldHint = {
        table,
        field,
        ...(using && { using }),
        ...(usingBack && { usingBack }),
        ...(hint.timeZone && { timeZone: hint.timeZone }),
        ...(isCopy && hasNewValues && isKey && { copyOf: of.table }),
        ...(isCopy && hint.recreate && { recreate: true }),
      };
      conversions.set(keyOfField(mirror), { hint: followed, hasNewValues });
      if (isCopy && Object.keys(followed).length > 2) fieldHints.push(followed);
    }
  }
}

interface Conversion {
  readonly hint: FieldHint;
  readonly hasNewValues: boolean;
}

/** A key's conversion for a field that refers to it, if it needs no more than the key's own value. */
function asReference(expression: Expression, { field, of }: Mirror): Expression | undefined {
  const isPortable = partsOf(expression).every(
    (part) => part.kind !== "raw" && (part.kind !== "column" || part.name === of.field),
  );
  if (!isPortable) return undefined;
  return mapExpression(expression, (part) =>
    part.kind === "column" ? { ...part, name: field } : part,
  );
}
