import { expect, test } from "vitest";
import { keyword } from "../../src/edn/build";
import type { Problem } from "../../src/edn/node";
import { parse } from "../../src/edn/parse";
import { printFlat } from "../../src/edn/print";
import {
  isBaseDefinition,
  printDefinition,
  printExpression,
  readDefinition,
  readExpression,
} from "../../src/models/definition";
import type { Definitions, ObjectKind } from "../../src/schema/kinds";
import { EVERYTHING, sound } from "./support";

function read(kind: ObjectKind, text: string, name = "x") {
  const problems: Problem[] = [];
  const definition = readDefinition(kind, keyword(name), parse(text).forms[0]!, problems);
  return { definition, codes: problems.map(({ code }) => code) };
}

test("every definition reads back from its print", () => {
  const { schema } = sound(EVERYTHING);
  const tables = [...schema.tables.values()];
  const all: { [Kind in ObjectKind]: Definitions[Kind][] } = {
    table: tables.map((table) => ({
      ...table,
      fields: [],
      indexes: [],
      constraints: [],
      triggers: [],
    })),
    view: [...schema.views.values()].map((view) => ({ ...view, indexes: [] })),
    type: [...schema.types.values()].map(({ model, ...type }) => type),
    sequence: [...schema.sequences.values()],
    function: [...schema.functions.values()],
    extension: [...schema.extensions.values()],
    server: [...schema.servers.values()],
    schema: [...schema.schemas.values()].map(({ spelling, ...own }) => own),
    field: tables.flatMap(({ fields }) => fields).map(({ example, ...field }) => field),
    index: tables.flatMap(({ indexes }) => indexes),
    constraint: tables.flatMap(({ constraints }) => constraints),
    trigger: tables.flatMap(({ triggers }) => triggers),
  };
  for (const kind of Object.keys(all) as ObjectKind[]) {
    expect(all[kind]).not.toEqual([]);
    for (const definition of all[kind]) {
      const text = printFlat(printDefinition(kind, definition));
      expect(read(kind, text, definition.name)).toEqual({ definition, codes: [] });
    }
  }
});

test.each([
  ["field", "{:null false :type [:varchar 8]}", true],
  ["field", '{:array "[3][2]" :default "{}" :type :double-precision}', false],
  ["field", '{:array "[3][2]" :default "{}" :type :text}', true],
  ["field", "{:foreign-key :club/id :on-delete :set-null :type :pg_lsn}", true],
  ["field", '{:default [:to_tsvector "a cat"] :type :tsvector}', true],
  ["field", "{:default 10.220M :check [:not-in :low-mark [1 2]] :type [:numeric 9 3]}", true],
  ["field", "{:default [:now] :type :timestamp}", true],
  ["field", "{:default [:gen_random_uuid] :type :uuid}", false],
  ["field", "{:default [:+ 1 2] :type :integer}", false],
  ["field", "{:default :current_date :type :date}", false],
  ["field", '{:check [:= [:->> :x "a"] "b"] :type :jsonb}', false],
  ["field", "{:identity :always :type :integer}", false],
  ["field", "{:type [:domain :percent]}", false],
  ["index", "{:fields [:a :b] :unique true :where [:is :at nil] :type :btree}", true],
  ["index", "{:fields [[:lower :a]] :type :btree}", false],
  ["index", '{:fields [:a] :type "diskann"}', false],
  ["type", '{:choices ["a"] :type :enum}', true],
  ["type", "{:base-type :text :type :domain}", false],
] as const)("the %s %s prints as it is written, and is base: %s", (kind, text, isBase) => {
  const { definition } = read(kind, text);
  expect(printFlat(printDefinition(kind, definition!))).toBe(text);
  expect(isBaseDefinition(kind, definition!)).toBe(isBase);
});

test("shorthand and hints are no part of a definition", () => {
  expect(read("field", "{:type :text :index true}").codes).toEqual(["unknown-option"]);
  expect(read("field", "{:null false}")).toEqual({
    definition: undefined,
    codes: ["missing-option"],
  });
});

test.each([
  ["[:not= :a [:inline 3]]", "[:<> :a 3]"],
  ["[:in :a (1 2)]", "[:in :a [1 2]]"],
  ["[:in :a [:b :c]]", "[:in :a [:composite :b :c]]"],
  ["[:at-time-zone :book/at :UTC]", '[:at-time-zone :at "UTC"]'],
  ["[:at_time_zone :at [:inline :zone]]", "[:at-time-zone :at [:nest :zone]]"],
  [":%lower.first-name", "[:lower :first-name]"],
  ["[:char-length :NEW/a_b]", "[:char_length :new.a-b]"],
  ["[:array [:a] :text]", "[:cast [:array [:a]] [:array :text]]"],
  ['[:raw ["a " "> 1"]]', '[:raw "a > 1"]'],
])("%s means %s", (written, usual) => {
  const [first, second] = [written, usual].map((text) => readExpression(parse(text).forms[0]!, []));
  expect(first).toEqual(second);
  expect(printFlat(printExpression(first!))).toBe(usual);
});
