import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyTextEdits, textOf } from "../../src/edn/edit";
import { parse } from "../../src/edn/parse";
import { printFlat } from "../../src/edn/print";
import { formattingEdits } from "../../src/models/format/format-models";

const formatModels = (text: string) => applyTextEdits(text, formattingEdits(parse(text)));

const lines = (...parts: string[]) => `${parts.join("\n")}\n`;

function check(before: string, after: string) {
  expect(formatModels(before)).toBe(after);
  expect(formatModels(after)).toBe(after);
}

describe("the formatter", () => {
  it("puts each model, model option and declaration on a line of its own", () => {
    check(
      "{:a [[:id :serial] [:b :text]] :c {:fields [[:d :text] [:e :text]] :traits [:timestamps :versioned]}}",
      lines(
        "{:a [[:id :serial]",
        "     [:b :text]]",
        " :c {:fields [[:d :text]",
        "              [:e :text]]",
        "     :traits [:timestamps :versioned]}}",
      ),
    );
  });

  it("gathers brackets, and drops commas and spare blanks", () => {
    check(
      "\n\n{ :a [\n  [ :id,  :serial {:null false, :unique true } ]  \n]\n}\n\n",
      lines("{:a [[:id :serial {:null false :unique true}]]}"),
    );
  });

  it("keeps the author's line breaks, and one blank line", () => {
    check(
      "{:a\n[[:id :serial {:null false\n:unique true}]]\n\n\n\n:b [[:c :text]]}",
      lines(
        "{:a",
        " [[:id :serial {:null false",
        "                :unique true}]]",
        "",
        " :b [[:c :text]]}",
      ),
    );
  });

  it("breaks options that run past 100 columns", () => {
    const long = `"${"x".repeat(80)}"`;
    check(
      `{:a [[:b :text {:null false :comment ${long}}]]}`,
      lines("{:a [[:b :text {:null false", `                :comment ${long}}]]}`),
    );
  });

  it("keeps comments and discarded forms where they were", () => {
    check(
      ";; top\n\n{:a [[:id :serial]   ; key  \n; own line\n#_[:old   :text]\n[:b :text] ; last\n]}\n; end",
      lines(
        ";; top",
        "",
        "{:a [[:id :serial] ; key",
        "     ; own line",
        "     #_[:old   :text]",
        "     [:b :text] ; last",
        "     ]}",
        "; end",
      ),
    );
  });

  it("leaves the inside of strings alone", () => {
    const text = lines('{:v {:view "select 1,', '   2   as b"}}');
    check(text, text);
  });

  it("keeps Windows line ends and a byte order mark", () => {
    check(
      "\uFEFF{:a [[:b :text] ; c\r\n[:d :text]]}",
      "\uFEFF{:a [[:b :text] ; c\r\n     [:d :text]]}\r\n",
    );
  });

  it("formats the sound models of a broken file, and leaves the broken one", () => {
    check(
      "{:a [[:id   :serial]\n     [:b   :text\n :c [[:d   :text] [:e :text]]}",
      "{:a [[:id   :serial]\n     [:b   :text\n :c [[:d :text]\n     [:e :text]]}",
    );
  });

  it("leaves an empty file empty", () => check("", ""));

  it("never changes a form or a comment, and is idempotent", () => {
    const gap = fc.constantFrom(
      " ",
      "  ",
      "\n",
      "\n\n\n ",
      ", ",
      " ; a ]\n",
      "\n;; b\n",
      " #_ [x\n y] ",
    );
    const atom = fc.constantFrom(
      ":fields",
      ":a",
      "1.50M",
      '"s\n ; t"',
      `"${"w".repeat(60)}"`,
      '#inst "2020"',
    );
    const { map } = fc.letrec<{ form: string; map: string; items: string }>((tie) => ({
      items: fc
        .array(fc.tuple(gap, tie("form")), { maxLength: 6 })
        .map((all) => all.flat().join("")),
      map: fc.tuple(tie("items"), gap).map(([items, end]) => `{${items}${end}}`),
      form: fc.oneof(
        { maxDepth: 4 },
        atom,
        tie("map"),
        tie("items").map((items) => `[${items}]`),
      ),
    }));
    const content = (text: string) => {
      const { forms, trivia, problems } = parse(text);
      return [forms.map(printFlat), trivia.map((span) => textOf(text, span)), problems];
    };
    fc.assert(
      fc.property(map, (text) => {
        const formatted = formatModels(text);
        expect(content(formatted)).toEqual(content(text));
        expect(formatModels(formatted)).toBe(formatted);
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});
