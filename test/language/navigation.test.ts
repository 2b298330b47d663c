import { describe, it } from "vitest";
import type { DocumentSymbol, SelectionRange } from "vscode-languageserver";
import { foldingRanges } from "../../src/language/features/folding";
import { formatting } from "../../src/language/features/formatting";
import { inlayHints } from "../../src/language/features/inlay-hints";
import { definition, highlights, references } from "../../src/language/features/navigation";
import { outline, workspaceSymbols } from "../../src/language/features/outline";
import { selectionRange } from "../../src/language/features/selection";
import { semanticTokens, TOKEN_TYPES } from "../../src/language/features/semantic-tokens";
import { check, edited, type Fixture, saying, underlined } from "./check";

const defined = (at: Fixture) =>
  underlined(
    at,
    definition(at, at.offset).map(({ range }) => range),
  );
const used = (at: Fixture) =>
  underlined(
    at,
    references(at, at.offset, false).map(({ range }) => range),
  );
const highlighted = (at: Fixture) =>
  underlined(
    at,
    highlights(at, at.offset).map(({ range }) => range),
  );

describe("going to the definition", () => {
  const models = (target: string) =>
    `{:author [[:id :serial {:primary-key true}]] :book [[:by {:foreign-key ${target}}]]}`;

  it("tells the two halves of a foreign key apart", () => {
    check(defined, models(":aut$0hor/id"), saying("{:«author» [[:id"));
    check(defined, models("$0:author/id"), saying("{:«author» [[:id"));
    check(defined, models(":author/i$0d"), saying("{:author [[:«id»"));
  });

  it("finds types, functions and columns, however they are spelled", () => {
    check(
      defined,
      '{:a {:fields [[:b [:enum :my_$0mood]]] :types [[:my-mood :enum {:choices ["x"]}]]}}',
      saying(":«my-mood» :enum"),
    );
    check(
      defined,
      "{:a [[:low :integer] [:high :integer {:check [:> :high :lo$0w]}]]}",
      saying("[[:«low»"),
    );
    check(
      defined,
      '{:db/functions [[:f {:returns :trigger :language :plpgsql :body ""}]] :a {:fields [[:b :text]] :triggers [[:t :after {:on [:insert] :execute :f$0}]]}}',
      saying("[[:«f» {"),
    );
  });

  it("leads from a derived field to its trait", () => {
    check(
      defined,
      "{:a {:fields [[:b :text]] :traits [:timestamps] :indexes [[:i :btree {:fields [:created-at$0]}]]}}",
      saying("«:timestamps»"),
    );
  });

  it("works while brackets are open", () => {
    check(
      defined,
      "{:author [[:id :serial {:primary-key true}]]\n :book [[:by {:foreign-key :author$0/id",
      saying(":«author» [["),
    );
  });
});

describe("references and highlights", () => {
  const models =
    "{:a {:fields [[:id$0 :serial {:primary-key true :check [:> :id 0]}]]} :b [[:id :integer {:foreign-key :a/id}]]}";

  it("finds every use, and not another field of the same name", () => {
    check(
      used,
      models,
      "{:a {:fields [[:id :serial {:primary-key true :check [:> :«id» 0]}]]} :b [[:id :integer {:foreign-key :a/«id»}]]}",
    );
  });

  it("highlights the declaration too, and nothing for a keyword of the language", () => {
    check(highlighted, models, saying("[[:«id» :serial {:primary-key true :check [:> :«id» 0]"));
    check(highlighted, "{:a [[:id :ser$0ial]]}", "{:a [[:id :serial]]}");
  });
});

describe("symbols", () => {
  const show = ({ name, detail, children = [] }: DocumentSymbol): string =>
    [name, detail, children.length > 0 && `(${children.map(show).join(", ")})`]
      .filter(Boolean)
      .join(" ");
  const outlined = (at: Fixture) => outline(at).map(show);
  const found = (query: string) => (at: Fixture) =>
    workspaceSymbols([at], query).map(
      ({ name, containerName }) => `${containerName ?? ""}/${name}`,
    );

  it("nests members under their model", () => {
    check(
      outlined,
      '{:db/sequences [:n] :a {:fields [[:b [:varchar 9]]] :indexes [[:i :btree {:fields [:b]}]]} :v {:view "select 1"}}',
      ["n", "a (b [:varchar 9], i :btree)", "v view"],
    );
  });

  it("lists what a half-typed file has so far", () => {
    check(outlined, "{:a [[:b :text]\n     [:c\n     [:\n :d [[:e :text]]", [
      "a (b :text, c)",
      "d (e :text)",
    ]);
  });

  it("finds names by their letters, the closest first", () => {
    const models = "{:book [[:author-id :integer]] :author [[:name :text]]}";
    check(found("author"), models, ["/author", "book/author-id", "author/name"]);
    check(found("bookauth"), models, ["book/author-id"]);
  });
});

describe("folding", () => {
  it("folds each model into the line of its name, its lists, and runs of comments", () => {
    check(
      (at) => foldingRanges(at).map(({ startLine, endLine }) => [startLine, endLine]),
      ';; one\n;; two\n{:a [[:b :text]\n     [:c :text]]\n :d\n {:fields [[:e :text]\n           [:f :text]]\n  :comment "x"}}',
      [
        [0, 1],
        [2, 3],
        [4, 7],
        [5, 6],
      ],
    );
  });
});

describe("selection", () => {
  it("grows by word, entry and form", () => {
    const steps = (at: Fixture) => {
      const texts = [];
      let step: SelectionRange | undefined = selectionRange(at, at.offset);
      for (; step; step = step.parent) texts.push(at.source.getText(step.range));
      return texts.slice(0, 5);
    };
    check(steps, "{:a [[:b :text {:nu$0ll false}]]}", [
      "null",
      ":null",
      ":null false",
      "{:null false}",
      "[:b :text {:null false}]",
    ]);
  });
});

describe("inlay hints", () => {
  const hinted = (at: Fixture) =>
    edited(
      at,
      inlayHints(at, { start: 0, end: Infinity }).flatMap(({ textEdits = [] }) => textEdits),
    );

  it("shows the types that are inferred, and can write them out", () => {
    check(
      hinted,
      '{:a [[:id :bigserial {:primary-key true}] [:up {:foreign-key :a/id}] [:name {:example "Ada"}]]}',
      '{:a [[:id :bigserial {:primary-key true}] [:up :bigint {:foreign-key :a/id}] [:name [:varchar 255] {:example "Ada"}]]}',
    );
  });

  it("shows none where nothing could be inferred", () => {
    check(
      hinted,
      "{:a [[:b {:foreign-key :x/id}] [:c {}]]}",
      "{:a [[:b {:foreign-key :x/id}] [:c {}]]}",
    );
  });
});

describe("formatting a selection", () => {
  it("changes nothing outside it", () => {
    check(
      (at) => edited(at, formatting(at, { start: 0, end: at.offset })),
      "{:a  [[:b   :te$0xt]]\n :c  [[:d :text]]}",
      "{:a [[:b :text]]\n :c  [[:d :text]]}",
    );
  });
});

describe("colours", () => {
  it("tells keywords apart by the part that they play, also while brackets are open", () => {
    const colours = (at: Fixture) => {
      const { data } = semanticTokens(at, { start: 0, end: Infinity });
      return data.flatMap((type, index) => (index % 5 === 3 ? TOKEN_TYPES[type] : [])).join(" ");
    };
    check(
      colours,
      "{:text [[:text :text {:check [:> :text",
      "class property type keyword function property",
    );
  });
});
