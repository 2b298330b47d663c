import { expect, test } from "vitest";
import { applyTextEdits } from "../../src/edn/edit";
import { readModels } from "../../src/models/read-models";
import { sound } from "./support";

const inModel = (field: string) =>
  `{:db/types [[:mood :enum {:choices []}]] :b [[:id :serial {:primary-key true}]] :a [${field}]}`;

const FIELDS = [
  ["[:t :text {:default NULL}]", "[:t :text {:default nil}]"],
  ["[:t :date {:default now()}]", "[:t :date {:default [:now]}]"],
  ["[:t :date {:default (now)}]", "[:t :date {:default [:now]}]"],
  ["[:t :real {:check [:t :> 0]}]", "[:t :real {:check [:> :t 0]}]"],
  ["[:t :real {:check [:not [:t > 0]]}]", "[:t :real {:check [:not [:> :t 0]]}]"],
  ["[:first name :text]", "[:first-name :text]"],
  ["[: id :text]", "[:id :text]"],
  ["[:t :varchar(255)]", "[:t [:varchar 255]]"],
  ["[:t :numeric 8 2]", "[:t [:numeric 8 2]]"],
  ["[:t :varchar 9 {:null false}]", "[:t [:varchar 9] {:null false}]"],
  ["[:t (:varchar 255)]", "[:t [:varchar 255]]"],
  ['[:t [:varchar "255"]]', "[:t [:varchar 255]]"],
  ["[:t :text[]]", "[:t [:array :text]]"],
  ["[:t :text :unique :null false]", "[:t :text {:unique true :null false}]"],
  ['[:t :text :default "1" :unique]', '[:t :text {:default "1" :unique true}]'],
  ["[:t :text {:primary-key}]", "[:t :text {:primary-key true}]"],
  ["[:t :text {:null false} {:unique true}]", "[:t :text {:null false :unique true}]"],
  ["[:t :text {unique: true}]", "[:t :text {:unique true}]"],
  ["[:t :text {:unique = true :null = false}]", "[:t :text {:unique true :null false}]"],
  ["[:t :text {:null False}]", "[:t :text {:null false}]"],
  ["[:t :text {:not-null true}]", "[:t :text {:null false}]"],
  ["[:t :boolean {:default 0}]", "[:t :boolean {:default false}]"],
  ["[:t :integer {:foreign-key :b}]", "[:t :integer {:foreign-key :b/id}]"],
  ["[:t :b {:null false}]", "[:t {:foreign-key :b/id :null false}]"],
  ["[:t :mood]", "[:t [:enum :mood]]"],
];

test.each([
  ...FIELDS.map((pair) => pair.map(inModel)),
  ["{book: [[:id :serial]]}", "{:book [[:id :serial]]}"],
  ["{:a {:id :serial :t [:varchar 9]}}", "{:a [[:id :serial] [:t [:varchar 9]]]}"],
  [
    "{:a [[:s :text]] :indexes [[:i :btree {:fields [:s]}]]}",
    "{:a {:fields [[:s :text]] :indexes [[:i :btree {:fields [:s]}]]}}",
  ],
  ["{:a [[:id :serial]] [:b :text]}", "{:a [[:id :serial] [:b :text]]}"],
  [
    "{:a {:fields [[:s :text]] :indexes [[:i {:fields [:s]}]]}}",
    "{:a {:fields [[:s :text]] :indexes [[:i :btree {:fields [:s]}]]}}",
  ],
  [":a {:fields []} :b []", "{:a {:fields []} :b []}"],
  ["{:a []}\n{:b []}", "{:a []\n:b []}"],
])("%s is one mistake, with a fix", (text, meant) => {
  const { problems } = readModels(text);
  expect(problems).toHaveLength(1);
  expect(applyTextEdits(text, problems[0]!.fix!.edits)).toBe(meant);
  sound(meant);
});

test.each(['[:s :enum {:choices ["a"]}]', '[:s [:enum "a" "b"]]'])(
  "%s is told how to declare an enum",
  (field) => {
    expect(readModels(inModel(field)).problems).toMatchObject([
      { message: expect.stringContaining(":db/types") },
    ]);
  },
);

test("a model whose name lacks its colon is checked all the same", () => {
  expect(readModels("{book [[:id :serail]]}").problems.map(({ code }) => code)).toEqual([
    "bad-value",
    "unknown-type",
  ]);
});

test("a fix that would take a comment with it is not offered", () => {
  const { problems } = readModels("{:a {:id :serial ; the key\n :title :text}}");
  expect(problems).toMatchObject([{ message: expect.stringContaining("vector"), fix: undefined }]);
});
