import { expect, it } from "vitest";
import { FIVE_TABLES } from "../editor/support/diagram-schemas";
import { cardsOf } from "./support";

const cards = cardsOf(FIVE_TABLES);
const relationsOf = (models: string, id: string) =>
  cardsOf(models)
    .get(id)!
    .relations.map(({ description }) => description);

it("marks keys, unique and required columns, with types, defaults and comments", () => {
  const rows = [...cards.get("table:author")!.rows, ...cards.get("table:book")!.rows];
  expect(rows).toEqual(
    expect.arrayContaining([
      { kind: "field", name: "id", detail: "serial", primary: true, required: true },
      {
        kind: "field",
        name: "email",
        detail: "text",
        unique: true,
        comment: "For the royalty statement",
      },
      {
        kind: "field",
        name: "author_id",
        detail: "integer",
        foreign: true,
        indexed: true,
        required: true,
      },
      { kind: "field", name: "state", detail: "book_state", default: "'draft'" },
      { kind: "index", name: "book_title_idx", detail: "title, state" },
      expect.objectContaining({ name: "created_at", derivedFrom: "timestamps" }),
    ]),
  );
});

it("tells one from many and optional from required, with one edge for a composite key", () => {
  expect(
    [...cards.values()].flatMap(({ relations }) => relations.map((one) => one.description)),
  ).toEqual([
    "author.mentor_id references author.id, many to one or none",
    "book.author_id references author.id, many to one",
    "book.state is of the enum book_state",
    "cover.book_id references book.id, one to one",
    "edition.book_id references book.id, many to one",
    "copy (book_id, edition) references edition (book_id, number), many to one",
  ]);
});

it("joins a view to what it reads, and not to a table that one of its columns is named like", () => {
  const models = `{:title [[:a :text]] :shop.book {:sql-name "Book" :fields [[:title :text]]} :note [[:a :text]]
    :titles {:view "select a, title from note n, shop.\\"Book\\" b where title <> 'from title'"}}`;
  expect(relationsOf(models, "table:titles")).toEqual([
    "titles reads note",
    "titles reads shop.book",
  ]);
});

it("shows inherited columns, partitions, foreign tables and domains", () => {
  const models = `{:db/servers [[:far {:wrapper :postgres-fdw}]] :db/extensions [:postgres-fdw]
    :db/types [[:score :domain {:type :integer :check [:> :value 0]}]]
    :pay [[:sum [:domain :score]]] :card-pay {:inherits [:pay] :fields [[:pan :text]]}
    :log {:fields [[:day :integer]] :partition-by [:list :day]} :log-1 {:partition-of :log :bounds "in (1)"}
    :old {:foreign {:server :far} :fields [[:a :text]]}}`;
  const all = cardsOf(models);
  const rows = (id: string) =>
    all.get(id)!.rows.map(({ kind, name, detail }) => `${kind} ${name} ${detail}`.trim());
  expect(rows("table:card_pay")).toEqual(["inherited sum score", "field pan text"]);
  expect(rows("table:log_1")).toEqual(["note in (1)"]);
  expect(rows("type:score")).toEqual(["note type integer", "note check value > 0"]);
  expect(["log", "old"].map((name) => all.get(`table:${name}`)!.tag)).toEqual([
    "by list",
    "foreign: far",
  ]);
  expect(relationsOf(models, "table:card_pay")).toEqual(["card_pay inherits from pay"]);
});
