import { describe, expect, test } from "vitest";
import { applyTextEdits } from "../../../src/edn/edit";
import { removeHints } from "../../../src/models/edit/remove-hints";
import type { Address } from "../../../src/models/model-edit";
import { readModels } from "../../../src/models/read-models";
import { edited, field, lines, model, refusal, type } from "./support";

const renamed = (text: string, target: Address, name: string, migrated?: string) =>
  edited(text, { kind: "rename", target, name }, migrated);
const withoutHints = (text: string) => applyTextEdits(text, removeHints(readModels(text)));
const NOTHING = "{}";

const LIBRARY = lines(
  "{:author [[:id :serial {:primary-key true}] ; the key",
  "          [:name :text]]",
  " :book {:fields [[:author :integer {:foreign-key :author/id}]",
  '                 [:title :text {:check [:<> :title ""]}]]',
  "        :indexes [[:by-title :btree {:fields [:title [:lower :title]]}]]}}",
);

describe("references and the hint", () => {
  test("a model's vector becomes a map to hold the hint", () => {
    expect(renamed(LIBRARY, model("author"), "essayist", LIBRARY)).toBe(
      lines(
        "{:essayist {:migrate {:renamed-from :author}",
        "            :fields [[:id :serial {:primary-key true}] ; the key",
        "                     [:name :text]]}",
        " :book {:fields [[:author :integer {:foreign-key :essayist/id}]",
        ...LIBRARY.split("\n").slice(3),
      ),
    );
  });

  test("a field is renamed in checks and indexes", () => {
    const text = renamed(LIBRARY, field("book", "title"), "heading");
    expect(text).toContain(
      '[:heading :text {:check [:<> :heading ""] :migrate {:renamed-from :title}}]',
    );
    expect(text).toContain("{:fields [:heading [:lower :heading]]}");
  });

  test("renaming twice keeps the first name, and renaming back restores the text", () => {
    for (const migrated of [LIBRARY, undefined]) {
      const twice = renamed(
        renamed(LIBRARY, model("author"), "a", migrated),
        model("a"),
        "b",
        migrated,
      );
      expect(readModels(twice).hints.renames).toEqual([{ kind: "table", from: "author", to: "b" }]);
      expect(renamed(twice, model("b"), "author", migrated)).toBe(LIBRARY);
    }
  });

  test("what no migration has gets no hint", () => {
    expect(renamed(LIBRARY, field("author", "id"), "no", NOTHING)).toBe(
      LIBRARY.replace(":id", ":no").replace("/id", "/no"),
    );
  });

  test("a field of a renamed table is looked up under the table's old name", () => {
    const text = renamed(
      renamed(LIBRARY, model("book"), "work", LIBRARY),
      field("work", "title"),
      "name",
      LIBRARY,
    );
    expect(text).toContain("{:renamed-from :title}");
  });

  test("two names are swapped by way of a third", () => {
    const place = "{:place [[:lat :real] [:lon :real]]}";
    let text = renamed(place, field("place", "lat"), "x", place);
    text = renamed(text, field("place", "lon"), "lat", place);
    expect(renamed(text, field("place", "x"), "lon", place)).toBe(
      "{:place [[:lon :real {:migrate {:renamed-from :lat}}] [:lat :real {:migrate {:renamed-from :lon}}]]}",
    );
  });

  test("something new under a name that was given up claims no data", () => {
    const text = "{:t [[:b :text {:migrate {:renamed-from :a}}] [:a :text]]}";
    expect(renamed(text, field("t", "a"), "c", "{:t [[:a :text]]}")).toBe(
      text.replace("[:a", "[:c"),
    );
  });

  test("a hint that a migration has used already is replaced", () => {
    const text = "{:t [[:b :text {:migrate {:renamed-from :a}}]]}";
    expect(renamed(text, field("t", "b"), "c", "{:t [[:b :text]]}")).toBe(
      "{:t [[:c :text {:migrate {:renamed-from :b}}]]}",
    );
  });

  test("another spelling of the name needs no hint", () => {
    expect(renamed("{:t [[:a_b :text]]}", field("t", "a_b"), ":a-b")).toBe("{:t [[:a-b :text]]}");
  });

  test("a field that joins another model's table is found there", () => {
    const text =
      "{:ad {:fields [[:id :serial]] :indexes [[:i :btree {:fields [:shine]}]]} :fancy {:extends :ad :fields [[:shine :text]]}}";
    const after = readModels(renamed(text, field("ad", "shine"), "glow", text));
    expect(after.problems).toEqual([]);
    expect(after.hints.renames).toEqual([
      { kind: "field", table: "ad", from: "shine", to: "glow" },
    ]);
    expect(renamed(text, model("fancy"), "posh", text)).toBe(text.replace(":fancy", ":posh"));
  });

  test("references to a trait's table follow its model", () => {
    const text = lines(
      "{:page {:fields [[:id :serial {:primary-key true}]] :traits [:versioned]}",
      " :note [[:version {:foreign-key :page-version/version-id}]]}",
    );
    expect(renamed(text, model("page"), "leaf")).toContain(":leaf-version/version-id");
  });

  test.each([
    ["title", "The field book.title exists already. Choose another name."],
    ["TITLE", "exists already"],
    ["two words", '"two words" is not a valid name.'],
    ["a/b", "is not a valid name"],
    ["x]", "is not a valid name"],
    ["", "needs a name"],
  ])("the name %j is refused", (name, reason) => {
    expect(refusal(LIBRARY, { kind: "rename", target: field("book", "author"), name })).toContain(
      reason,
    );
  });

  test("a name that an expression would read as something else is refused", () => {
    const edit = { kind: "rename", target: field("book", "title"), name: "current-user" } as const;
    expect(refusal(LIBRARY, edit)).toContain("means something else");
  });

  test("a target that is gone is refused, with the nearest name", () => {
    expect(refusal(LIBRARY, { kind: "rename", target: field("book", "titel"), name: "x" })).toBe(
      "There is no field book.titel. Did you mean title?",
    );
  });
});

describe("a half-typed file", () => {
  test.each([
    ["[:title :text", "[:name :text {:migrate {:renamed-from :title}}"],
    ["[:title [:varchar", "[:name [:varchar] {:migrate {:renamed-from :title}}"],
    ["[:title :text {:null", "[:name :text {:migrate {:renamed-from :title} :null"],
    ['[:title :text {:comment "so', '[:name :text {:migrate {:renamed-from :title} :comment "so'],
  ])("%s is renamed where it ends", (typed, expected) => {
    const around = (last: string) => `{:book [[:id :serial]\n        ${last}`;
    expect(renamed(around(typed), field("book", "title"), "name")).toBe(around(expected));
  });

  test("a model is renamed with its references while another is open", () => {
    const text = renamed(
      LIBRARY.replace("[:name :text]]", "[:name :text {:nu"),
      model("author"),
      "writer",
    );
    expect(text).toContain(":writer/id");
    expect(readModels(text).hints.renames).toEqual([
      { kind: "table", from: "author", to: "writer" },
    ]);
  });
});

describe("names inside SQL", () => {
  const tables =
    ":book [[:id :integer] [:title :text] [:year :integer]] :film [[:id :integer] [:title :text]]";
  const inView = (query: string, target: Address, name: string) =>
    readModels(
      renamed(`{${tables} :v {:view ${JSON.stringify(query)}}}`, target, name, NOTHING),
    ).schema.views.get("v")!.query;

  test.each([
    [
      "select title from book where title <> 'title' -- title",
      "select name as title from book where name <> 'title' -- title",
    ],
    [
      "select b.title, f.title as t from book b join film f on f.id = b.id",
      "select b.name as title, f.title as t from book b join film f on f.id = b.id",
    ],
    [
      "select name_of(title) as title from book order by title",
      "select name_of(name) as title from book order by title",
    ],
    [
      'select "title" as t, count(*) title from book group by title',
      "select name as t, count(*) title from book group by name",
    ],
    ["select title as name from book", "select name from book"],
    ["select title from film", undefined],
    ["select title from film where id in (select id from book)", undefined],
    ["with book as (select 1 as title) select title from book", undefined],
  ])("a column in: %s", (query, expected) => {
    expect(inView(query, field("book", "title"), "name")).toBe(expected ?? query);
  });

  test.each([
    [
      "select book.id from film, book where book.id = 1",
      'select "order".id from film, "order" where "order".id = 1',
    ],
    [
      "select 1 as book from public.book b left join film book on true",
      'select 1 as book from "order" b left join film book on true',
    ],
    ["select extract(year from book) from film", undefined],
    ["with book as (select 1) select * from book", undefined],
  ])("a table in: %s", (query, expected) => {
    expect(inView(query, model("book"), "order")).toBe(expected ?? query);
  });

  test("a table that moves to a schema is named with it", () => {
    expect(inView("select book.id from book", model("book"), "shop.book")).toBe(
      "select book.id from shop.book",
    );
  });

  test("raw SQL follows, around escapes and words that only look alike", () => {
    const check = (name: string) =>
      String.raw`[:raw "'\"year\"' <> '' and\n${name} > extract(year from year(now()))"]`;
    expect(
      renamed(
        `{:t [[:year :integer {:check ${check("year")}}]]}`,
        field("t", "year"),
        "end",
        NOTHING,
      ),
    ).toBe(`{:t [[:end :integer {:check ${check('\\"end\\"')}}]]}`);
  });

  test("SQL stays where :sql-name keeps the name", () => {
    const text = '{:t [[:a :integer {:sql-name "a" :check [:raw "a > 0"]}]]}';
    expect(renamed(text, field("t", "a"), "b", NOTHING)).toBe(text.replace("[:a", "[:b"));
  });

  test("a trigger's function follows, unless other tables use it too", () => {
    const table = (name: string) =>
      `:${name} {:fields [[:a :text]] :triggers [[:up :before {:on [:insert] :execute :up}]]}`;
    const routine =
      ':db/functions [[:up {:returns :trigger :language :plpgsql :body "begin new.a := upper(new.a); return new; end"}]]';
    expect(renamed(`{${routine} ${table("t")}}`, field("t", "a"), "b")).toContain(
      "new.b := upper(new.b)",
    );
    expect(renamed(`{${routine} ${table("t")} ${table("u")}}`, field("t", "a"), "b")).toContain(
      "new.a := upper(new.a)",
    );
  });

  test("casts follow a type, and nextval a sequence", () => {
    const text = lines(
      '{:db/types [[:mood :enum {:choices ["ok"]}]] :db/sequences [[:seq {:start 5}]]',
      ` :t [[:mood [:enum :mood] {:check [:raw "mood = 'ok'::mood"]}]`,
      `     [:a :bigint {:default [:nextval "seq"]}] [:b :bigint {:default [:raw "nextval('seq')"]}]]}`,
    );
    expect(renamed(text, type("mood"), "state")).toContain(
      `[:mood [:enum :state] {:check [:raw "mood = 'ok'::state"]}]`,
    );
    expect(renamed(text, { kind: "sequence", name: "seq" }, "n", NOTHING)).toBe(
      text.replaceAll(/seq\b/g, "n"),
    );
  });
});

describe("renaming a choice", () => {
  const BUGS = lines(
    '{:bug {:fields [[:state [:enum :state] {:default "new" :check [:in :state ["new" "done"]]}]',
    '                [:past [:enum :state] {:array "[]" :default "{new,done}"}]',
    '                [:word :text {:default "new" :check [:<> :word "new"]}]]',
    `       :indexes [[:i :btree {:fields [:word] :where [:raw "state = 'new' and word = 'new'"]}]]`,
    '       :types [[:state :enum {:choices ["new" "done"]}]]}}',
  );
  const choice = (text: string, from: string, to: string, migrated?: string) =>
    edited(text, { kind: "rename-choice", type: "state", from, to }, migrated);

  test("its uses follow, and text that only looks like it does not", () => {
    expect(choice(BUGS, "new", "to do", BUGS)).toBe(
      lines(
        '{:bug {:fields [[:state [:enum :state] {:default "to do" :check [:in :state ["to do" "done"]]}]',
        '                [:past [:enum :state] {:array "[]" :default "{\\"to do\\",done}"}]',
        '                [:word :text {:default "new" :check [:<> :word "new"]}]]',
        `       :indexes [[:i :btree {:fields [:word] :where [:raw "state = 'to do' and word = 'new'"]}]]`,
        '       :types [[:state :enum {:choices ["to do" "done"] :migrate {:choices {"new" "to do"}}}]]}}',
      ),
    );
  });

  test("the hint keeps the first name, goes on renaming back, and is only for what is migrated", () => {
    const twice = choice(choice(BUGS, "new", "a", BUGS), "a", "b", BUGS);
    expect(twice).toContain('{:choices {"new" "b"}}');
    expect(choice(twice, "b", "new", BUGS)).toBe(BUGS);
    expect(choice(BUGS, "new", "a", NOTHING)).not.toContain(":migrate");
  });

  test("a choice is never merged by accident", () => {
    expect(
      refusal(BUGS, { kind: "rename-choice", type: "state", from: "new", to: "done" }),
    ).toContain("To merge");
  });
});

describe("removing the hints", () => {
  test.each([
    ["{:t [[:a :text {:migrate {:backfill 1}}]]}", "{:t [[:a :text]]}"],
    [
      "{:t [[:a :text {:null false\n                :migrate {:recreate true}}]]}",
      "{:t [[:a :text {:null false}]]}",
    ],
    ["{:t {:fields [[:a :text]] :migrate {:renamed-from :u}}}", "{:t {:fields [[:a :text]]}}"],
    [
      "{:t {:migrate {:renamed-from :u}\n     :fields [[:a :text]\n              [:b :text]]}}",
      "{:t [[:a :text]\n     [:b :text]]}",
    ],
    [
      "{:t [[:a :text {:migrate {:backfill 1} ; why\n                }]]}",
      "{:t [[:a :text {; why\n                }]]}",
    ],
    [
      "{:t [[:migrate :jsonb {:example {:migrate 1}}]]}",
      "{:t [[:migrate :jsonb {:example {:migrate 1}}]]}",
    ],
  ])("leaves %j tidy", (before, after) => expect(withoutHints(before)).toBe(after));
});
