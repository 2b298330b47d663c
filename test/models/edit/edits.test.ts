import { describe, expect, test } from "vitest";
import { dependantsOf } from "../../../src/models/edit/dependants";
import type { Address, ModelEdit } from "../../../src/models/model-edit";
import { printModels } from "../../../src/models/print-models";
import { readModels } from "../../../src/models/read-models";
import { edited, field, lines, model, refusal, type } from "./support";

const KEY = "[:id :serial {:primary-key true}]";
const POST = `{:post [${KEY}\n        [:title :text]]}`;
const newField = (type: string, more = {}): ModelEdit => ({
  kind: "add-member",
  model: "post",
  member: "field",
  name: "body",
  type,
  ...more,
});

describe("adding", () => {
  test.each([
    ["", `{:post [${KEY}]}\n`],
    [";; Models", `;; Models\n{:post [${KEY}]}\n`],
    ["{}", `{:post [${KEY}]}`],
    ["{:a []}\r\n", `{:a []\r\n\r\n :post [${KEY}]}\r\n`],
  ])("a model is added to %j", (before, after) => {
    expect(edited(before, { kind: "add-model", name: "post" })).toBe(after);
  });

  test("a field goes last, or after the one that is named", () => {
    expect(edited(POST, newField(":text", { options: { null: "false" } }))).toBe(
      POST.replace("]]}", "]\n        [:body :text {:null false}]]}"),
    );
    expect(edited(POST, newField(":text", { after: "id" }))).toBe(
      POST.replace("[:title", "[:body :text]\n        [:title"),
    );
  });

  test("an index turns the vector into a map", () => {
    const options = { fields: "[:title]" };
    expect(
      edited(POST, {
        kind: "add-member",
        model: "post",
        member: "index",
        name: "i",
        type: ":btree",
        options,
      }),
    ).toBe(
      lines(
        `{:post {:fields [${KEY}`,
        "                 [:title :text]]",
        "        :indexes [[:i :btree {:fields [:title]}]]}}",
      ),
    );
  });

  test("an enum's choices stay text", () => {
    const choices = ['say "hi"]', "a\\b\n"];
    const { schema } = readModels(edited(POST, { kind: "add-enum", name: "mood", choices }));
    expect(schema.types.get("mood")).toMatchObject({ choices });
  });

  test("declarations that refer to each other are added together", () => {
    const table = (name: string, other: string) =>
      ({ kind: "model", name, form: `[${KEY}\n [:other {:foreign-key :${other}/id}]]` }) as const;
    const declarations = [
      table("a", "b"),
      table("b", "a"),
      { kind: "extension", name: "citext", form: ":citext" } as const,
    ];
    const { schema } = readModels(edited(POST, { kind: "declare", declarations }));
    expect([...schema.tables.keys(), ...schema.extensions.keys()]).toEqual([
      "post",
      "a",
      "b",
      "citext",
    ]);
  });

  test.each([
    [":text :text", "is not one value"],
    [":text] [:more :text", "is not valid EDN"],
    [":text ; rest", "is not one value"],
    ["", "A value is missing"],
    [":txet", "Did you mean :text?"],
  ])("the type %j is refused", (source, reason) =>
    expect(refusal(POST, newField(source))).toContain(reason),
  );

  test("a name that a trait has is taken", () => {
    const text = `{:post {:fields [${KEY}] :traits [:timestamps]}}`;
    expect(refusal(text, newField(":text", { name: "created-at" }))).toContain(
      "which :timestamps makes",
    );
    expect(refusal(text, { kind: "remove", target: field("post", "created_at") })).toContain(
      "comes from :timestamps",
    );
  });

  test("an error that was there before stops no edit", () => {
    expect(edited(POST.replace(":text", ":txet"), newField(":text"))).toContain("[:body :text]");
  });
});

describe("options and types", () => {
  const option = (target: Address, option: string, value: string | null): ModelEdit => ({
    kind: "set-option",
    target,
    option,
    value,
  });

  test("an option that is set and removed leaves no trace", () => {
    const set = edited(POST, option(field("post", "title"), "unique", "true"));
    expect(set).toContain("[:title :text {:unique true}]");
    expect(edited(set, option(field("post", "title"), "unique", null))).toBe(POST);
  });

  test("a wrong option or value is refused", () => {
    expect(refusal(POST, option(field("post", "title"), "uniqe", "true"))).toContain(
      "Did you mean :unique?",
    );
    expect(refusal(POST, option(field("post", "title"), "unique", "7"))).toContain("Expected");
    expect(refusal(POST, option(field("post", "title"), "a 1 :b", "7"))).toContain(
      "not the name of an option",
    );
  });

  test("one end of a foreign key may change its type before the other", () => {
    const text = `{:a [${KEY}] :b [[:a :integer {:foreign-key :a/id}]]}`;
    const half = edited(text, { kind: "set-type", target: field("a", "id"), type: ":uuid" });
    const whole = edited(half, { kind: "set-type", target: field("b", "a"), type: ":uuid" });
    expect([readModels(half).problems.length, readModels(whole).problems.length]).toEqual([1, 0]);
  });

  test("a field keeps its type when the option that gave it goes", () => {
    const text = `{:a [${KEY}] :b [[:a {:foreign-key :a/id :on-delete :cascade}]]}`;
    expect(edited(text, option(field("b", "a"), "foreign-key", null))).toBe(
      `{:a [${KEY}] :b [[:a :integer]]}`,
    );
  });
});

describe("foreign keys", () => {
  const link = (text: string, more: object) =>
    edited(text, { kind: "add-foreign-key", model: "post", target: "author", ...more });
  const withAuthor = (fields: string) => `{:author [${fields}]\n ${POST.slice(1)}`;

  test("a new field gets the key's stored type and a free name", () => {
    const twice = link(link(withAuthor("[:id :bigserial {:primary-key true}]"), {}), {});
    expect(twice).toContain("[:author-id :bigint {:foreign-key :author/id :index true}]");
    expect(twice).toContain("[:author-id-2 :bigint");
    expect(link(POST, { target: "post" })).toContain("[:parent-id :integer {:foreign-key :post/id");
  });

  test("a composite key gets its fields and a constraint", () => {
    const text = link(
      withAuthor("[:a :text {:primary-key true}] [:b :date {:primary-key true}]"),
      {},
    );
    expect(readModels(text).schema.tables.get("post")!.constraints).toMatchObject([
      { fields: ["author_a", "author_b"], references: { table: "author", fields: ["a", "b"] } },
    ]);
  });

  test("a target without a key, or of another type, is refused", () => {
    expect(() => link(withAuthor("[:a :text]"), {})).toThrow("has no primary key");
    expect(() => link(withAuthor(KEY), { field: "title" })).toThrow("Refused");
  });
});

describe("removing", () => {
  const SHOP = lines(
    `{:maker {:fields [${KEY} [:size [:enum :size]]]`,
    '         :types [[:size :enum {:choices ["s" "m"]}]]}',
    " ;; What is for sale",
    " :item {:fields [[:maker {:foreign-key :maker/id :on-delete :cascade :null false}]",
    "                 [:size [:enum :size]]",
    "                 [:low :integer]",
    '                 [:high :integer {:check [:raw "high > low"]}]',
    "                 [:twice :integer {:generated [:* :high 2]}]]",
    "        :indexes [[:by-low :btree {:fields [:size :low]}]]}",
    ' :sizes {:view "select size from item"}}',
  );
  const dependants = (address: Address) =>
    dependantsOf(readModels(SHOP), address).map(
      ({ effect, description }) => `${effect}: ${description}`,
    );

  test("what depends on a thing is told, with what becomes of it", () => {
    expect(dependants(model("maker"))).toEqual(["changed: the foreign key of field item.maker"]);
    expect(dependants(field("item", "low"))).toEqual([
      "removed: the index by-low",
      "changed: the check of field item.high",
    ]);
    expect(dependants(type("size"))).toEqual([
      "blocks: the field maker.size",
      "blocks: the field item.size",
    ]);
    expect(dependants(model("sizes"))).toEqual([]);
  });

  test("a model leaves behind the types and the columns that others need", () => {
    expect(edited(SHOP, { kind: "remove", target: model("maker") })).toBe(
      lines(
        '{:db/types [[:size :enum {:choices ["s" "m"]}]]',
        " ;; What is for sale",
        " :item {:fields [[:maker :integer {:null false}]",
        ...SHOP.split("\n").slice(4),
      ),
    );
  });

  test("a field takes its indexes and checks along", () => {
    const text = edited(SHOP, { kind: "remove", target: field("item", "low") });
    expect(text).toContain("[:high :integer]\n");
    expect(text).not.toContain(":indexes");
  });

  test.each([
    [field("item", "high"), "the field item.twice"],
    [field("item", "size"), "the model sizes"],
    [model("item"), "the model sizes"],
  ])("%j cannot go while %s needs it", (target, user) => {
    expect(refusal(SHOP, { kind: "remove", target })).toContain(`is needed by ${user}.`);
  });

  test("a trait loses one of its fields, and goes with the last", () => {
    const text =
      "{:t {:fields [[:a :text] [:b :text] [:c :text]] :traits [[:searchable {:fields [:a :b]}]]}}";
    const once = edited(text, { kind: "remove", target: field("t", "a") });
    expect(once).toContain("[:searchable {:fields [:b]}]");
    expect(edited(once, { kind: "remove", target: field("t", "b") })).toBe(
      "{:t {:fields [[:c :text]]}}",
    );
  });
});

test("a copy has its own names, refers to itself, and claims no data", () => {
  const original = lines(
    `{:node {:sql-name "Node"`,
    `        :fields [${KEY} ; the key`,
    "                 [:up {:foreign-key :node/id :migrate {:renamed-from :parent}}]]",
    "        :indexes [[:node-up-idx :btree {:fields [:up]}]]",
    '        :types [[:kind :enum {:choices ["a"]}]]}',
  );
  expect(edited(`${original}}`, { kind: "duplicate-model", model: "node", name: "branch" })).toBe(
    lines(
      original,
      "",
      ` :branch {:fields [${KEY} ; the key`,
      "                   [:up {:foreign-key :branch/id}]]",
      "          :indexes [[:branch-up-idx :btree {:fields [:up]}]]}}",
    ),
  );
});

describe("traits", () => {
  const TRAITS = [
    ":timestamps",
    "[:actionstamps {:by :tag}]",
    ":versioned",
    '[:translatable {:fields [[:label :text {:example "Chair"}]]}]',
    "[:schemaless {:index [:email]}]",
    "[:searchable {:fields [:title]}]",
    "[:many-to-many {:with :tag}]",
  ];
  const withTraits = (traits: string[], more = "") =>
    `{${more}:tag [${KEY}]\n :post {:fields [${KEY} [:title :text]]\n        :traits [${traits.join(" ")}]}}`;
  const words = (text: string) =>
    printModels(readModels(text).schema)
      .match(/[\w-]+/g)!
      .sort();

  test.each(TRAITS)(
    "%s is written out with no change to the schema, alone or among the others",
    (trait) => {
      for (const naming of ["", ":db/naming {:plural true} "]) {
        for (const traits of [[trait], TRAITS]) {
          const text = withTraits(traits, naming);
          expect(readModels(text).problems).toEqual([]);
          const after = edited(text, {
            kind: "expand-trait",
            model: "post",
            index: traits.indexOf(trait),
          });
          expect(after).not.toContain(trait);
          expect(words(after)).toEqual(words(text));
        }
      }
    },
  );

  test("a trait is not written out while it carries a rename", () => {
    const text = withTraits([":versioned"]).replace(
      "[:title :text]",
      "[:title :text {:migrate {:renamed-from :name}}]",
    );
    expect(refusal(text, { kind: "expand-trait", model: "post", index: 0 })).toContain(
      "Generate the migration first",
    );
  });

  test("a trait is added and removed", () => {
    const text = edited(POST, {
      kind: "add-trait",
      model: "post",
      trait: "searchable",
      options: { fields: "[:title]" },
    });
    expect(text).toContain(":traits [[:searchable {:fields [:title]}]]");
    expect(edited(text, { kind: "remove-trait", model: "post", index: 0 })).toBe(
      edited(POST, { kind: "to-model-map", model: "post" }),
    );
  });
});
