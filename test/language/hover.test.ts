import { describe, expect, it } from "vitest";
import type { MarkupContent } from "vscode-languageserver";
import { hover } from "../../src/language/features/hover";
import { TRAITS } from "../../src/models/language/language";
import { check, type Fixture, saying } from "./check";

const shown = (at: Fixture) => (hover(at, at.offset)?.contents as MarkupContent | undefined)?.value;
const sql = (at: Fixture) => /```sql\n([^]*?)\n```/.exec(shown(at) ?? "")?.[1];

const MODELS = `{:db/types [[:mood :enum {:choices ["up" "down"]}]]
 :db/sequences [[:ticket {:start 10}]]
 :author [[:id :serial {:primary-key true}]]
 :book {:fields [[:id :serial {:primary-key true}]
                 [:author-id :integer {:foreign-key :author/id :null false}]
                 [:price [:numeric 8 2] {:check [:> :price 0]}]
                 [:feel [:enum :mood]]]
        :constraints [[:book-once :unique {:fields [:author-id :price]}]]
        :indexes [[:book-price-idx :btree {:fields [:price]}]]}
 :cheap {:view "select id from book"}}`;

/** The cursor in the first keyword that starts so. */
const on = (word: string) => MODELS.replace(word, () => `:$0${word.slice(1)}`);

describe("hover on a name", () => {
  it("shows the SQL of a model, and of no other", () => {
    check(
      sql,
      on(":book {"),
      expect.stringMatching(/^CREATE TABLE book \([^]*CREATE INDEX book_price_idx/),
    );
    check(sql, on(":book {"), expect.not.stringContaining("CREATE TABLE author"));
  });

  it.each([
    [":author-id", "ADD COLUMN author_id integer NOT NULL"],
    [":author-id", "REFERENCES author"],
    [":price", "CHECK (price > 0)"],
    [":book-price-idx", "CREATE INDEX book_price_idx ON book"],
    [":book-once", "UNIQUE (author_id, price)"],
    [":mood", "CREATE TYPE mood AS ENUM ('up', 'down');"],
    [":ticket", "CREATE SEQUENCE ticket"],
    [":cheap", "CREATE VIEW cheap"],
  ])("shows for %s: %s", (word, text) => check(sql, on(word), saying(text)));

  it("lists what refers to it", () => {
    check(shown, on(":author ["), saying("Referred to by:\n\n- field `:book/author-id`, line 5"));
    check(
      shown,
      on(":price"),
      saying("- constraint `:book/book-once`, line 8\n- index `:book/book-price-idx`, line 9"),
    );
  });

  it("shows at a use what it shows at the declaration", () => {
    check(sql, on(":author/id"), saying("CREATE TABLE author"));
  });

  it("does not call one field of a composite key the key", () => {
    check(
      sql,
      "{:a [[:x$0 :integer {:primary-key true}] [:y :integer {:primary-key true}]]}",
      "ALTER TABLE a ADD COLUMN x integer NOT NULL;",
    );
  });

  it("works while brackets are open, and shows no SQL for a type that is not known", () => {
    check(sql, "{:a [[:b$0 :text]\n     [:c :integer {", "ALTER TABLE a ADD COLUMN b text;");
    check(sql, "{:a [[:b$0 :txet]]}", undefined);
  });

  it("keeps backticks in the user's text inside the code block", () => {
    check(shown, '{:a [[:b$0 :text {:default "```"}]]}', saying("````sql\n"));
  });
});

describe("hover on a keyword of the language", () => {
  it("explains options, values and types", () => {
    check(shown, on(":null"), saying("makes a value required"));
    check(shown, on(":db/types"), saying("Enums and domains"));
    check(shown, on(":btree"), saying("For equality, ranges and sorting"));
    check(sql, on(":numeric"), expect.stringMatching(/^numeric\(8, ?2\)$/));
  });

  it("shows an expression as SQL", () => check(sql, on(":>"), "price > 0"));

  it("shows nothing on white space or the user's own options", () => {
    check(shown, "{:a [ $0 ]}", undefined);
    check(shown, '{:a [[:b :text {:app/la$0bel "x"}]]}', undefined);
  });
});

describe("hover on a trait", () => {
  const withTrait = (trait: string) =>
    `{:account [[:id :serial {:primary-key true}]] :tag [[:id :serial {:primary-key true}]]
      :a {:fields [[:id :serial {:primary-key true}] [:title :text]] :traits [${trait.replace(":", () => ":$0")}]}}`;

  it.each(TRAITS)("shows what $name adds, and nothing else", ({ example }) => {
    check(sql, withTrait(example), expect.stringMatching(/ADD COLUMN|CREATE TABLE a_/));
    check(sql, withTrait(example), expect.not.stringMatching(/CREATE TABLE (a|tag) |DROP /));
  });

  it("shows the trigger too", () => check(sql, withTrait(":timestamps"), saying("CREATE TRIGGER")));
});
