import { describe, expect, it } from "vitest";
import type { TextEdit } from "vscode-languageserver";
import { completion } from "../../src/language/features/completion";
import { DECLARATIONS, MODEL_OPTIONS, TRAITS } from "../../src/models/language/language";
import { readModels } from "../../src/models/read-models";
import { check, edited, type Fixture, fixtureOf, including, lacking, saying } from "./check";

const list = (fixture: Fixture, snippets = true) =>
  completion(fixture, fixture.offset, { snippets, migrated: () => fixture.migrated });
const labels = (fixture: Fixture) => list(fixture).items.map(({ label }) => label);
const first = (count: number) => (fixture: Fixture) => labels(fixture).slice(0, count);
const item = (label: string) => (fixture: Fixture) =>
  list(fixture).items.find((one) => one.label === label);

/** The text after taking a suggestion. */
const taking =
  (label: string, snippets = true) =>
  (fixture: Fixture) => {
    const taken = list(fixture, snippets).items.find((one) => one.label === label)!;
    return edited(fixture, [taken.textEdit as TextEdit, ...(taken.additionalTextEdits ?? [])]);
  };

const AUTHOR =
  ":author [[:id :serial {:primary-key true}] [:email :text {:unique true}] [:name :text]]";
const MOOD = ':db/types [[:mood :enum {:choices ["up" "down"]}]]';

describe("completion of models", () => {
  it("starts an empty file with a whole model", () => {
    check(taking("model", false), "$0", "{:name [[:id :serial {:primary-key true}]]}");
  });

  it("offers models and the top-level keys that are not there yet", () => {
    check(labels, "{:db/extensions []\n $0}", including("model", "view", ":db/types"));
    check(labels, "{:db/extensions []\n $0}", lacking(":db/extensions"));
  });

  it("offers a body after a model's name", () => {
    check(taking("view", false), "{:totals $0}", '{:totals {:view "select 1"}}');
  });

  it("offers every option of a model, and only a view's in a view", () => {
    check(labels, "{:a {$0}}", including(...MODEL_OPTIONS.map(({ name }) => `:${name}`)));
    check(labels, '{:a {:view "select 1" $0}}', including(":materialized"));
    check(labels, '{:a {:view "select 1" $0}}', lacking(":traits"));
  });

  it("offers the primary key and a foreign key to each model as whole fields", () => {
    check(labels, `{${AUTHOR} :book [$0]}`, ["field", "[:id …]", "[:author-id …]"]);
    check(
      taking(":author-id", false),
      `{${AUTHOR} :book [[:au$0]]}`,
      saying("[[:author-id :integer {:foreign-key :author/id}]]"),
    );
  });

  it("offers each kind of declaration with the options that it needs", () => {
    check(
      taking("btree index"),
      "{:book {:indexes [$0]}}",
      "{:book {:indexes [[:${1:book-idx} :btree {:fields [${2}]}]]}}",
    );
    check(labels, "{:a {:constraints [$0]}}", including("check constraint", "exclude constraint"));
    check(taking("function"), "{:db/functions [$0]}", saying('{:language ${2} :body "${3}"}'));
    check(labels, "{:db/extensions [:citext $0]}", lacking(":citext"));
  });
});

describe("completion of types", () => {
  it("offers built-in types, with their sizes and documentation", () => {
    check(labels, "{:a [[:b $0]]}", including(":text", ":integer", "[:numeric precision scale]"));
    check(taking("[:varchar length]"), "{:a [[:b :var$0]]}", "{:a [[:b [:varchar ${1:255}]]]}");
    check((at) => item(":uuid")(at)?.documentation, "{:a [[:b $0]]}", {
      kind: "markdown",
      value: saying("unique identifier"),
    });
  });

  it("offers what can follow inside a type's vector", () => {
    check(labels, "{:a [[:b [$0]]]}", including(":varchar", ":enum", ":raw"));
    check(labels, "{:a [[:b [:numeric 8 $0]]]}", ["2"]);
    check(labels, `{${MOOD} :a [[:b [:enum $0]]]}`, [":mood"]);
    check(labels, `{${MOOD} :a [[:b [:domain $0]]]}`, []);
  });

  it("puts the enum that is named like the field first", () => {
    check(first(1), `{${MOOD} :a [[:mood $0]]}`, ["[:enum :mood]"]);
  });

  it.each(["", MOOD])("declares a ready-made domain when it is taken, beside '%s'", (types) => {
    const text = taking("[:domain :email-address]")(fixtureOf(`{${types} :a [[:email :em$0]]}`));
    const { problems, schema } = readModels(text);
    expect(problems).toEqual([]);
    expect(schema.types.get("email_address")?.kind).toBe("domain");
  });

  it("offers ready-made domains in a list of types, with their dollar signs escaped", () => {
    check(taking("[:slug :domain …]"), "{:db/types [$0]}", saying("*\\$'"));
    check(taking("[:slug :domain …]", false), "{:db/types [$0]}", saying("*$'\"]}]]}"));
  });
});

describe("completion of options", () => {
  it("offers all of a field's options, less those that it has", () => {
    const all = DECLARATIONS.field.options.map(({ name }) => `:${name}`);
    check((at) => labels(at).sort(), "{:a [[:b :text {$0}]]}", all.sort());
    check(labels, "{:a [[:b :text {:null false $0}]]}", lacking(":null"));
    check(labels, "{:a [[:b :text {:$0 :null false}]]}", lacking(":null"));
  });

  it("writes the value too, unless the key has one", () => {
    check(taking(":null"), "{:a [[:b :text {:nu$0}]]}", "{:a [[:b :text {:null false}]]}");
    check(taking(":null"), "{:a [[:b :text {:nu$0l true}]]}", "{:a [[:b :text {:null true}]]}");
  });

  it("adds the braces where a newcomer leaves them out", () => {
    check(taking("{:null …}", false), "{:a [[:b :text :nu$0]]}", "{:a [[:b :text {:null false}]]}");
  });

  it("goes by the kind of a constraint, and works where the type is left out", () => {
    check(first(2), "{:a {:constraints [[:c :foreign-key {$0}]]}}", [":fields", ":references"]);
    check(labels, "{:a [[:b {:ex$0}]]}", including(":example"));
  });

  it("offers values", () => {
    check(labels, "{:a [[:b :text {:null $0}]]}", ["false", "true"]);
    check(first(2), "{:a [[:b :integer {:on-delete :$0}]]}", [":cascade", ":set-null"]);
    check(labels, "{:a {:indexes [[:i $0]]}}", including(":btree", ":gin"));
    check(labels, "{:a {:triggers [[:t :after {:on [:insert $0]}]]}}", [
      ":update",
      ":delete",
      ":truncate",
    ]);
    check(labels, "{:a {:indexes [[:i :btree {:fields [{:field :b :order $0}]}]]}}", [
      ":asc",
      ":desc",
    ]);
    check(labels, "{:a {:partition-by [$0]}}", [":range", ":list", ":hash"]);
    check(labels, "{:a {:bounds $0}}", including(":default"));
  });

  it("has something to offer as the value of every option that is not free text", () => {
    const options = [...DECLARATIONS.field.options].filter(({ value }) => value.kind !== "any");
    for (const { name } of options) {
      expect(labels(fixtureOf(`{${AUTHOR} :a [[:b :text {:${name} $0}]]}`)), name).not.toEqual([]);
    }
  });

  it("offers the names that the last migration has and the models lack, for a hint", () => {
    const before = "{:a [[:id :serial] [:old :text]] :gone [[:id :serial]]}";
    check(
      labels,
      [before, "{:a [[:id :serial] [:new :text {:migrate {:renamed-from $0}}]]}"],
      [":old"],
    );
    check(labels, [before, "{:a [[:id :serial]] :b {:migrate {:renamed-from $0}}}"], [":gone"]);
    check(
      labels,
      [`{${MOOD}}`, '{:db/types [[:mood :enum {:choices ["up" "low"] :migrate {:choices {$0}}}]]}'],
      ['"down"'],
    );
  });
});

describe("completion of foreign keys", () => {
  const SHOP = ":shop [[:id :serial {:primary-key true}]]";

  it("offers only keys, the likeliest first", () => {
    check(labels, `{${SHOP} ${AUTHOR} :book [[:author-id :integer {:foreign-key $0}]]}`, [
      ":author/id",
      ":author/email",
      ":shop/id",
    ]);
  });

  it.each([
    [":author-email :text", ":author/email"],
    [":second-author-id :integer", ":author/id"],
    [":category-id :integer", ":categories/id"],
    [":parent-id :integer", ":book/id"],
    [":invoice", ":billing.invoice/invoice_no"],
  ])("for %s it is %s", (field, target) => {
    const models = `{${SHOP} ${AUTHOR} :categories [[:id :serial {:primary-key true}]]
      :billing.invoice [[:invoice_no :serial {:primary-key true}]]
      :book [[:id :serial {:primary-key true}] [${field} {:foreign-key :$0}]]}`;
    check(first(1), models, [target]);
  });

  it("completes the model and the fields of a composite key", () => {
    const references = (rest: string) =>
      `{${AUTHOR} :b {:constraints [[:c :foreign-key {:references ${rest}}]]}}`;
    check(labels, references("[$0]"), [":author", ":b"]);
    check(labels, references("[:author [:id $0]]"), [":email", ":name"]);
  });

  it("narrows a very long list by what is typed, and asks to be called again", () => {
    const many = Array.from(
      { length: 300 },
      (_, n) => `:t${n} [[:id :serial {:primary-key true}]]`,
    );
    const { items, isIncomplete } = list(
      fixtureOf(`{${many.join("\n")} :a [[:b {:foreign-key :t299$0}]]}`),
    );
    expect([isIncomplete, items.map(({ label }) => label)]).toEqual([true, [":t299/id"]]);
  });
});

describe("completion in expressions", () => {
  it("offers an enum's choices as a default and in comparisons", () => {
    check(first(2), `{${MOOD} :a [[:m [:enum :mood] {:default $0}]]}`, ['"up"', '"down"']);
    check(labels, `{${MOOD} :a [[:m [:enum :mood] {:default "$0"}]]}`, ['"up"', '"down"']);
    check(first(1), `{${MOOD} :a [[:m [:enum :mood] {:check [:in :m ["up" $0]]}]]}`, ['"down"']);
    check(
      first(2),
      `{${MOOD} :a {:fields [[:m [:enum :mood]]] :indexes [[:i :btree {:where [:= :m $0]}]]}}`,
      ['"up"', '"down"'],
    );
  });

  it("offers defaults that fit the type, and no columns", () => {
    check(first(1), "{:a [[:at :timestamptz {:default $0}]]}", ["[:now]"]);
    check(first(1), "{:a [[:id :uuid {:default $0}]]}", ["[:gen_random_uuid]"]);
    check(labels, "{:a [[:b :text] [:c :text {:default $0}]]}", lacking(":b"));
  });

  it("offers operators first in a vector, and columns after them", () => {
    check(labels, "{:a [[:b :integer {:check [$0]}]]}", including(":>", ":and", ":lower"));
    check(first(2), "{:a [[:b :integer] [:c :integer {:check [:> $0]}]]}", [":c", ":b"]);
    check(labels, "{:a [[:b :text {:check [:> [:cast :b $0] 0]}]]}", including(":integer"));
  });

  it("starts a check with the field that it is on", () => {
    check(taking("[:> …]"), "{:a [[:price :integer {:check $0}]]}", saying("[:> :price ${1}]"));
  });

  it("knows a domain's value, a trigger's rows and the fields of traits", () => {
    check(first(1), "{:db/types [[:d :domain {:type :integer :check [:> $0]}]]}", [":value"]);
    check(first(2), "{:a {:fields [[:b :text]] :triggers [[:t :after {:when [:<> $0]}]]}}", [
      ":new.b",
      ":old.b",
    ]);
    check(
      first(2),
      "{:a {:fields [[:b :text]] :traits [:timestamps] :indexes [[:i :btree {:fields [:b $0]}]]}}",
      [":created-at", ":updated-at"],
    );
  });
});

describe("completion of traits", () => {
  it("offers each trait with the options that it needs", () => {
    check(
      labels,
      "{:a {:traits [$0]}}",
      TRAITS.map(({ name }) => `:${name}`),
    );
    check(taking(":many-to-many"), "{:a {:traits [$0]}}", saying("[[:many-to-many {:with ${1}}]]"));
    check(labels, `{${AUTHOR} :a {:traits [[:actionstamps {:by $0}]]}}`, including(":author"));
    check(labels, "{:a {:fields [[:b :text]] :traits [[:searchable {:fields [$0]}]]}}", [":b"]);
  });
});

describe("completion in half-typed text", () => {
  it.each([
    ["{:a [[:b :te$0", ":text"],
    ["{:a [[:b $0\n :c [[:d :text]]}", ":text"],
    ["{:a [[:b :text {$0\n     [:c :text]]\n :d [[:e :text]]}", ":null"],
    [`{:book [[:author-id :integer {:foreign-key :author/$0\n ${AUTHOR}}`, ":author/id"],
    [`{${MOOD}\n :a [[:m [:enum :mood] {:default "d$0`, '"down"'],
    ["{:half\n :a [[:b $0]]}", ":text"],
    ["{:a {:ind$0\n     :fields [[:b :text]]}}", ":indexes"],
  ])("%j offers %s", (models, label) => check(labels, models, including(label)));

  it("adds the value to a key that is typed before another entry", () => {
    check(
      taking(":null"),
      "{:a [[:b :text {:nu$0 :unique true}]]}",
      saying("{:null false :unique true}"),
    );
  });

  it("offers nothing in comments, in free text or behind a string", () => {
    check(labels, "{:a [[:b ; :$0\n]]}", []);
    check(labels, '{:a [[:b :text {:comment "see :$0"}]]}', []);
    check(labels, '{:a [[:b :text {:default "x"$0}]]}', []);
    check(labels, "{:a [[:b :text]]} $0", []);
  });
});
