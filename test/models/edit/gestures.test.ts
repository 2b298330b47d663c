// Random gestures on random files. GESTURE_RUNS=5000 runs it for longer, and GESTURE_SEED picks others.
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyTextEdits, contains, offsetAfter, textOf } from "../../../src/edn/edit";
import type { Span, TextEdit } from "../../../src/edn/node";
import { applyModelEdit } from "../../../src/models/edit/apply-model-edit";
import { dependantsOf } from "../../../src/models/edit/dependants";
import { removeHints } from "../../../src/models/edit/remove-hints";
import type { Address, ModelEdit } from "../../../src/models/model-edit";
import type { Declaration, ModelsFile } from "../../../src/models/models-file";
import { printModels } from "../../../src/models/print-models";
import { readModels } from "../../../src/models/read-models";
import { toName } from "../../../src/schema/names";
import type { Schema } from "../../../src/schema/schema";
import { type Pick, picks, randomModels } from "./random-models";
import { field, model, textAfter, type } from "./support";

interface Gesture {
  readonly edit: ModelEdit;
  /** The declarations whose text may change. */
  readonly touches: readonly Address[];
  readonly means: (after: Schema) => void;
  readonly mayBeRefused?: boolean;
}

const fieldsOf = (schema: Schema, table: string) =>
  schema.tables.get(table)!.fields.filter((one) => !one.derivedFrom);
const fieldNames = (schema: Schema, table: string) =>
  fieldsOf(schema, table).map(({ name }) => name);
const fieldIn = (schema: Schema, table: string, name: string) =>
  fieldsOf(schema, table).find((one) => one.name === name);
const same = (left: Address, right: Address) =>
  JSON.stringify(Object.values(left).sort()) === JSON.stringify(Object.values(right).sort());

function randomGesture(file: ModelsFile, pick: Pick, keyword: string): Gesture {
  const { schema } = file;
  const name = toName(keyword);
  const table = pick([...schema.tables.keys()]);
  const columns = fieldNames(schema, table);
  const column = pick(columns);
  const [own, target] = [model(table), field(table, column)];
  const users = (address: Address) =>
    file.references.filter((use) => same(use.target, address)).map(({ owner }) => owner);
  const dependants = (address: Address) => dependantsOf(file, address).map((one) => one.address);
  const text = pick(["plain", 'a "quote" ; and ]', "two\nlines", "大小\\"]);
  const other = pick([...schema.tables.keys()]);
  const to = pick(columns.map((_, index) => index));
  const enumType = [...schema.types.values()][0];

  const gestures: (Gesture | false | undefined)[] = [
    {
      edit: {
        kind: "add-member",
        model: table,
        member: "field",
        name: keyword,
        type: ":date",
        after: column,
      },
      touches: [],
      means: (after) =>
        expect(fieldNames(after, table)).toEqual(
          columns.toSpliced(columns.indexOf(column) + 1, 0, name),
        ),
    },
    {
      edit: { kind: "add-model", name: keyword },
      touches: [],
      means: (after) => expect(fieldNames(after, name)).toEqual(["id"]),
    },
    {
      edit: { kind: "duplicate-model", model: table, name: keyword },
      touches: [],
      means: (after) => expect(fieldNames(after, name)).toEqual(columns),
    },
    {
      edit: {
        kind: "add-member",
        model: table,
        member: "index",
        name: keyword,
        type: ":btree",
        options: { fields: `[:${column}]` },
      },
      touches: [own],
      means: (after) =>
        expect(after.tables.get(table)!.indexes.map((index) => index.name)).toContain(name),
    },
    {
      edit: { kind: "add-enum", name: keyword, choices: [text], model: pick([table, undefined]) },
      touches: [own],
      means: (after) => expect(after.types.get(name)).toMatchObject({ choices: [text] }),
    },
    {
      edit: { kind: "rename", target: own, name: keyword },
      touches: [own, ...users(own)],
      means: (after) =>
        expect([after.tables.has(table), fieldNames(after, name)]).toEqual([false, columns]),
    },
    {
      edit: { kind: "rename", target, name: keyword },
      touches: [target, ...dependants(target)],
      means: (after) =>
        expect(fieldNames(after, table)).toEqual(columns.with(columns.indexOf(column), name)),
    },
    columns.length > 1 && {
      edit: { kind: "remove", target },
      touches: [target, ...dependants(target)],
      means: (after) =>
        expect(fieldNames(after, table)).toEqual(columns.filter((one) => one !== column)),
    },
    schema.tables.size > 1 && {
      edit: { kind: "remove", target: own },
      touches: [own, ...dependants(own)],
      means: (after) =>
        expect([...after.tables.keys()]).toEqual(
          [...schema.tables.keys()].filter((one) => one !== table),
        ),
    },
    {
      edit: { kind: "move-field", model: table, name: column, to },
      touches: [target],
      means: (after) =>
        expect(fieldNames(after, table)).toEqual(
          columns.filter((one) => one !== column).toSpliced(to, 0, column),
        ),
    },
    column === "size" && {
      edit: { kind: "set-type", target, type: "[:numeric 8 2]" },
      touches: [target],
      means: (after) =>
        expect(fieldIn(after, table, column)!.type).toMatchObject({
          name: "numeric",
          sizes: [8, 2],
        }),
    },
    {
      edit: { kind: "set-option", target, option: "comment", value: JSON.stringify(text) },
      touches: [target],
      means: (after) =>
        expect(fieldIn(after, table, column)).toEqual({
          ...fieldIn(schema, table, column),
          comment: text,
        }),
    },
    {
      edit: { kind: "set-option", target, option: "default", value: null },
      touches: [target],
      means: (after) =>
        expect(fieldIn(after, table, column)).toEqual({
          ...fieldIn(schema, table, column),
          default: undefined,
        }),
    },
    {
      edit: { kind: "set-option", target: own, option: "comment", value: JSON.stringify(text) },
      touches: [own],
      means: (after) =>
        expect(after.tables.get(table)).toEqual({ ...schema.tables.get(table), comment: text }),
    },
    {
      edit: { kind: "add-foreign-key", model: table, target: other },
      touches: [],
      mayBeRefused: !fieldsOf(schema, other).some(({ primaryKey }) => primaryKey),
      means: (after) => expect(fieldsOf(after, table).at(-1)!.foreignKey!.table).toBe(other),
    },
    !schema.tables.get(table)!.triggers.length && {
      edit: { kind: "add-trait", model: table, trait: "timestamps" },
      touches: [own],
      means: (after) => expect(after.tables.get(table)!.fields.at(-1)!.name).toBe("updated_at"),
    },
    enumType?.kind === "enum" && {
      edit: { kind: "rename-choice", type: enumType.name, from: enumType.choices[0]!, to: keyword },
      touches: [type(enumType.name), ...users(type(enumType.name))],
      means: (after) =>
        expect(after.types.get(enumType.name)).toMatchObject({
          choices: enumType.choices.with(0, keyword),
        }),
    },
    enumType && {
      edit: { kind: "rename", target: type(enumType.name), name: keyword },
      touches: [type(enumType.name), ...users(type(enumType.name))],
      means: (after) =>
        expect([after.types.has(enumType.name), after.types.has(name)]).toEqual([false, true]),
    },
  ];
  return pick(gestures.filter((gesture) => !!gesture));
}

const spanOf = ({ nameNode, form }: Declaration): Span => ({
  start: Math.min(nameNode.start, form.start),
  end: form.end,
});
const unindented = (text: string) => text.replace(/\n +/g, "\n");

function expectRestUnchanged(
  file: ModelsFile,
  { edit, touches }: Gesture,
  edits: readonly TextEdit[],
  after: ModelsFile,
) {
  const { text, trivia } = file.document;
  const story = `${JSON.stringify(edit)}\n${text}\n${after.document.text}`;
  const touched = file.declarations
    .filter(({ address }) => touches.some((one) => same(one, address)))
    .map(spanOf);
  const receiver =
    edit.kind === "add-member" || edit.kind === "add-foreign-key" ? edit.model : undefined;

  // Every comment survives, but for those inside what is removed or replaced.
  const removes = edit.kind === "remove" || edit.kind === "set-option";
  const comments = after.document.trivia.map((span) => textOf(after.document.text, span));
  for (const span of trivia.filter(({ kind }) => kind === "comment")) {
    if (!removes || !touched.some((one) => contains(one, span)))
      expect(comments, story).toContain(textOf(text, span));
  }

  // Every other declaration keeps its bytes. One that is pushed along its line is only indented anew.
  for (const declaration of file.declarations) {
    const span = spanOf(declaration);
    const isTouched = touched.some(({ start, end }) => start < span.end && span.start < end);
    if (isTouched || (receiver && same(declaration.address, model(receiver)))) continue;
    const column = (within: string, offset: number) => offset - within.lastIndexOf("\n", offset);
    const start = offsetAfter(edits, span.start);
    const isPushed = column(text, span.start) !== column(after.document.text, start);
    const fit = isPushed ? unindented : (same: string) => same;
    expect(fit(after.document.text.slice(start)).startsWith(fit(textOf(text, span))), story).toBe(
      true,
    );
  }

  // So does the text between two models that stay as they are.
  const models = file.declarations.filter(({ address }) => address.kind === "model").map(spanOf);
  const isKept = (span: Span) => after.document.text.includes(textOf(text, span));
  for (const [index, span] of models.entries()) {
    const next = models[index + 1];
    if (next && isKept(span) && isKept(next) && edit.kind !== "duplicate-model") {
      expect(after.document.text, story).toContain(text.slice(span.start, next.end));
    }
  }
  if (text.includes("\r\n")) expect(after.document.text, story).not.toMatch(/(?<!\r)\n/);
}

/** Follows the migrated tables and fields through a gesture: `table.field` now, to its old name. */
function followed(origins: Map<string, string>, edit: ModelEdit) {
  if (edit.kind !== "rename" && edit.kind !== "remove") return origins;
  const { target } = edit;
  if (target.kind === "type") return origins;
  const table = "model" in target ? `${target.model} ` : "";
  const isIt = (key: string) => `${key} `.startsWith(`${table}${target.name} `);
  return new Map(
    [...origins].flatMap(([key, old]) => {
      if (!isIt(key)) return [[key, old] as const];
      return edit.kind === "remove"
        ? []
        : [[key.replace(table + target.name, table + toName(edit.name)), old] as const];
    }),
  );
}

test("a gesture does what it says, and leaves all other text as it was", () => {
  const property = fc.property(picks, (pick) => {
    let file = readModels(randomModels(pick));
    expect(file.problems).toEqual([]);
    const migrated = file.schema;
    let origins = new Map(
      [...migrated.tables.values()].flatMap((table) => [
        [table.name, table.name] as const,
        ...table.fields.map(({ name }) => [`${table.name} ${name}`, name] as const),
      ]),
    );

    for (let step = 0; step < 6; step++) {
      const { text } = file.document;
      const gesture = randomGesture(
        file,
        pick,
        pick(["n", "Größe-", "a-much-longer-name-"]) + step,
      );
      const result = applyModelEdit(file, gesture.edit, migrated);
      if (result.kind === "refused" && gesture.mayBeRefused) continue;
      const after = readModels(textAfter(text, result));
      expect(after.problems, after.document.text).toEqual([]);
      gesture.means(after.schema);
      expectRestUnchanged(file, gesture, result.kind === "edited" ? result.edits : [], after);
      origins = followed(origins, gesture.edit);
      file = after;
    }

    // The hints say exactly which of the migrated names have changed, so all their data survives.
    const hinted = file.hints.renames.flatMap((rename) => {
      if (rename.kind === "table") return `${rename.to} was ${rename.from}`;
      return rename.kind === "field" ? `${rename.table} ${rename.to} was ${rename.from}` : [];
    });
    const changed = [...origins].filter(([key, old]) => key.split(" ").at(-1) !== old);
    expect(hinted.sort()).toEqual(changed.map(([key, old]) => `${key} was ${old}`).sort());

    const tidy = readModels(applyTextEdits(file.document.text, removeHints(file)));
    expect(tidy.document.text).not.toMatch(/:migrate/);
    expect(printModels(tidy.schema)).toBe(printModels(file.schema));
  });
  fc.assert(property, {
    seed: Number(process.env.GESTURE_SEED ?? 1),
    numRuns: Number(process.env.GESTURE_RUNS ?? 100),
  });
}, 0);
