import { expect, test } from "vitest";
import { readActions } from "../../src/migrations/read-actions";
import { readModels } from "../../src/models/read-models";

const fieldsOf = (text: string, table: string) => readModels(text).schema.tables.get(table)?.fields;
const codes = (text: string) => readModels(text).problems.map(({ code }) => code);

test("fields that say the same keep their own names and spellings", () => {
  const text = "{:t [[:Aa :text] [:b-c :text] [:Dd :text] [:e :text]]}";
  expect(fieldsOf(text, "t")?.map(({ name, spelling }) => [name, spelling])).toEqual([
    ["aa", "Aa"],
    ["b_c", undefined],
    ["dd", "Dd"],
    ["e", undefined],
  ]);
});

test("a mistake is reported each time that it is made", () => {
  expect(codes("{:t [[:a :txt] [:b :txt]] :u [[:a :txt]]}")).toEqual(Array(3).fill("unknown-type"));
  expect(codes("{:t [[:a :text] [:a :text] [:b.c :text]]}")).toEqual(["duplicate", "bad-name"]);
});

test("what depends on the name or the model is read each time", () => {
  const check = "[:n :integer {:check [:> :t/n 0]}]";
  expect(codes(`{:t [${check}] :u [${check}]}`)).toEqual(["bad-expression"]);

  const hint = "{:migrate {:renamed-from :a}}";
  expect(readModels(`{:t [[:a :text ${hint}]] :u [[:b :text ${hint}]]}`).hints.renames).toEqual([
    { kind: "field", table: "u", from: "a", to: "b" },
  ]);

  const { schema } = readModels(`{:t [[:id :uuid {:primary-key true}]
    [:a :text {:index true}] [:b :text {:index true}]
    [:c {:foreign-key :t/id}] [:d {:foreign-key :t/id}]]}`);
  expect(schema.tables.get("t")?.indexes).toHaveLength(2);
  expect(schema.tables.get("t")?.fields.at(-1)?.type).toMatchObject({ name: "uuid" });
});

test("the same text means another thing in another kind of declaration", () => {
  expect(codes("{:t {:fields [[:a :text]] :indexes [[:a :text]]}}")).not.toEqual([]);
});

test("a mistake in a migration is reported in each file that has it", () => {
  const text =
    "({:action :add-column :model-name :t :field-name :a :options {:type :text :nul 1}})";
  expect([text, text].map((one) => readActions(one).problems.length)).toEqual([1, 1]);
});
