import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../src/edn/parse";
import { advise } from "../../src/models/advice/advise";
import { keyOf } from "../../src/models/finding";
import { formattingEdits } from "../../src/models/format/format-models";
import { printModels } from "../../src/models/print-models";
import { readModels } from "../../src/models/read-models";
import { sqlNameOf, sqlPathOf } from "../../src/schema/names";
import { typeSql } from "../../src/schema/sql-text";
import { EVERYTHING, sound } from "./support";

const TRAITS = `{:db/naming {:plural true}
 :a {:fields [[:id {:example 1 :primary-key true :migrate {:renamed-from :key :using [:+ :id 1]}}] [:b {:foreign-key :b/id :index true}]]
     :traits [:timestamps :versioned [:actionstamps {:by :b}] [:translatable {:fields [[:name :text]]}]
              [:schemaless {:index [:k]}] [:searchable {:fields [:body]}] [:many-to-many {:with :b}]]}
 :b [[:id :serial {:primary-key true}]]
 :c {:extends :b :fields [[:x :text]]}}`;

function useEverything(text: string) {
  const file = readModels(text);
  const spans = [
    ...file.problems,
    ...advise(file),
    ...file.references,
    ...file.declarations.map(({ form }) => form),
  ];
  expect(
    spans.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length)),
  ).toEqual([]);
}

test("no prefix of a valid file makes reading throw", () => {
  sound(TRAITS);
  for (let end = 0; end < TRAITS.length; end++) useEverything(TRAITS.slice(0, end));
  for (let end = 0; end < EVERYTHING.length; end += 11) useEverything(EVERYTHING.slice(0, end));
}, 120_000);

test("no exchange of its words and forms makes reading throw", () => {
  const PIECE = /\[[^[\]{}]*\]|\{[^[\]{}]*\}|"[^"]*"|[^\s[\]{}"]+/g;
  const pieces = [
    ...(EVERYTHING + TRAITS).match(PIECE)!,
    "",
    "nil",
    "[]",
    "{}",
    "1e999",
    ":",
    ":constructor",
    ":__proto__",
  ];
  const swap = fc.tuple(fc.nat(), fc.constantFrom(...pieces));
  fc.assert(
    fc.property(
      fc.constantFrom(EVERYTHING, TRAITS),
      fc.array(swap, { minLength: 1, maxLength: 6 }),
      (valid, swaps) => {
        const count = valid.match(PIECE)!.length;
        let place = 0;
        useEverything(
          valid.replace(
            PIECE,
            (piece) => (place++, swaps.find(([at]) => (at % count) + 1 === place)?.[1] ?? piece),
          ),
        );
      },
    ),
    { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 500) },
  );
}, 600_000);

test("a half-typed file still gives its models", () => {
  const { schema, declarations } = readModels(
    "{:a [[:id :serial {:primary-key true}]\n     [:name :va\n :b [[:x :text]]}",
  );
  expect([...schema.tables.keys()]).toEqual(["a", "b"]);
  expect(declarations.map(({ address }) => keyOf(address))).toEqual([
    "model a",
    "field a id",
    "field a name",
    "model b",
    "field b x",
  ]);
});

test("an edit leaves the other tables the very same objects", () => {
  const { schema, cache } = sound(TRAITS);
  const before = schema.tables;
  const after = readModels(TRAITS.replace("[:x :text]", "[:y :text]"), { cache }).schema.tables;
  expect([...after.keys()].filter((name) => after.get(name) !== before.get(name))).toEqual(["b"]);
});

test("a reference is the name alone, and leads to where that is declared", () => {
  const text = `{:db/types [[:m :enum {:choices []}]]
    :a [[:id :serial {:primary-key true}]]
    :b {:extends :a :fields [[:x [:enum :m] {:unique true :check [:in :id [:id 1]] :migrate {:renamed-from :y}}]]}
    :c {:inherits [:a] :fields [[:z {:foreign-key :a/x}]] :indexes [[:i :btree {:fields [[:abs :id]]}]]}}`;
  const shown = sound(text).references.map(
    ({ start, end, target }) => `${text.slice(start, end)}: ${keyOf(target)}`,
  );
  expect(shown).toEqual([
    "a: model a",
    "m: type m",
    "id: field a id",
    "id: field a id",
    "a: model a",
    "a: model a",
    "x: field b x",
    "id: field a id",
  ]);
});

test.each([EVERYTHING, TRAITS, TRAITS.replace(":extends :b", "")])(
  "a search for some references finds those of the whole list (%#)",
  (text) => {
    const { sourceMap, references, declarations } = sound(text);
    for (const { address, nameNode } of declarations) {
      expect(sourceMap.referencesTo(address)).toEqual(
        references.filter(({ target }) => keyOf(target) === keyOf(address)),
      );
      expect(sourceMap.declarationsIn(nameNode).at(-1)!.address).toEqual(address);
    }
    for (const reference of references)
      expect(sourceMap.referencesIn(reference)).toEqual([reference]);
  },
);

test("an unchanged model is checked again when what it refers to changes", () => {
  const text = `{:db/types [[:m :enum {:choices ["up"]}]] :a [[:id :text {:unique true}]]
    :b [[:a :text {:foreign-key :a/id}] [:m [:enum :m] {:default "up"}]]}`;
  const codesAfter = (from: string, to: string) => {
    const { cache } = sound(text);
    return readModels(text.replace(from, to), { cache }).problems.map(({ code }) => code);
  };
  expect(codesAfter("{:unique true}", "")).toEqual(["foreign-key-not-unique"]);
  expect(codesAfter(":a [[", ":aa [[")).toEqual(["unknown-model"]);
  expect(codesAfter('["up"]', '["down"]')).toEqual(["default-mismatch"]);
});

test("hints go by the names after the change", () => {
  const { hints } = sound(`{:a {:migrate {:renamed-from :b}
    :fields [[:x :integer {:migrate {:renamed-from :y :backfill 0}}]]
    :types [[:t :enum {:choices ["new"] :migrate {:choices {"old" "new"}}}]]}}`);
  expect(hints).toEqual({
    renames: [
      { kind: "table", from: "b", to: "a" },
      { kind: "field", table: "a", from: "y", to: "x" },
    ],
    fields: [{ table: "a", field: "x", backfill: { kind: "number", text: "0" } }],
    choices: [{ type: "t", values: [["old", "new"]] }],
  });
});

test.each([
  ['"a"', "varchar(255)"],
  ['"a\\nb"', "text"],
  [`"${"a".repeat(256)}"`, "text"],
  ["2147483647", "integer"],
  ["2147483648", "bigint"],
  ["2.5M", "numeric"],
  ["2.5", "double precision"],
  ["false", "boolean"],
  ['#inst "2020"', "timestamptz"],
  ['#uuid "0"', "uuid"],
  ["[1]", "jsonb"],
  ["{:a 1}", "jsonb"],
  ['[1] :array "[]"', "integer[]"],
])("the example %s gives the type %s", (example, type) => {
  const { schema } = sound(`{:a [[:x {:example ${example}}]]}`);
  expect(typeSql(schema.tables.get("a")!.fields[0]!.type, schema)).toBe(type);
});

test("a type comes through a chain of foreign keys, in any order", () => {
  const { schema } = sound(
    "{:c [[:x {:foreign-key :b/x}]] :b [[:x {:foreign-key :a/x :unique true}]] :a [[:x :bigserial {:unique true}]]}",
  );
  expect(typeSql(schema.tables.get("c")!.fields[0]!.type, schema)).toBe("bigint");
});

test("naming rules give the names in SQL, unless one is written", () => {
  const { schema } =
    sound(`{:db/naming {:plural true :table-case :pascal :table-prefix "t" :field-case :camel}
    :order-category {:fields [[:first-name :text] [:last-name :text {:sql-name "last_name"}]] :traits [:timestamps]}
    :crm.person [] :address [] :status {:sql-name "status"}}`);
  expect([...schema.tables.values()].map((table) => sqlPathOf(table).name)).toEqual([
    "tOrderCategories",
    "tPeople",
    "tAddresses",
    "status",
  ]);
  expect(schema.tables.get("order_category")!.fields.map(sqlNameOf)).toEqual([
    "firstName",
    "last_name",
    "createdAt",
    "updatedAt",
  ]);
});

test("printed models read back to the same schema, and print the same again", () => {
  const { schema } = sound(EVERYTHING);
  const text = printModels(schema);
  expect(sound(text).schema).toEqual(schema);
  expect(printModels(sound(text).schema)).toBe(text);
});

test("printed models need no formatting, however long their lines", () => {
  for (const length of [1, 20, 40, 60]) {
    const name = "c".repeat(length);
    const { schema } = sound(`{:${"t".repeat(length)} {:fields [[:${name} :text
      {:check [:or [:is :${name} nil] [:= [:length :${name}] 20] [:in :${name} ["a" "b"]]]}]]
      :indexes [[:i :btree {:fields [:${name}] :where [:<> [:lower :${name}] :${name}]}]]}}`);
    expect(formattingEdits(parse(printModels(schema)))).toEqual([]);
  }
  expect(formattingEdits(parse(printModels(sound(EVERYTHING).schema)))).toEqual([]);
});

test("models print as a person would write them", () => {
  const text = `{:db/extensions [:pg-trgm]

 :author [[:id :serial {:primary-key true}]
          [:name :text {:index true}]]

 :book {:fields [[:author-id :integer {:foreign-key :author/id :null false}]
                 [:state [:enum :book-state] {:null false
                                              :default "draft"
                                              :comment "Where it stands in the work"}]]
        :types [[:book-state :enum {:choices ["draft" "live"]}]]}

 :titles {:view "select 1
  from book"}}
`;
  expect(printModels(sound(text).schema)).toBe(text);
});

test("models that join one table may declare the same field, with its options in any order", () => {
  const { schema } = sound(`{:a [[:id :serial {:primary-key true}]]
    :b {:extends :a :fields [[:x :text {:unique true :comment "x"}]]}
    :c {:extends :a :fields [[:x :text {:comment "x" :unique true}]]}}`);
  expect(schema.tables.get("a")!.fields.filter(({ name }) => name === "x")).toHaveLength(1);
});
