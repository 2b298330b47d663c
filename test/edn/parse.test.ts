import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "../../src/edn/parse";
import { lineColumn } from "../../src/edn/position";
import { printFlat, printPretty } from "../../src/edn/print";

const meaning = (text: string) => parse(text).forms.map(printFlat).join(" ");

function problems(text: string) {
  return parse(text).problems.map(({ code, start }) => {
    const { line, column } = lineColumn(text, start);
    return `${line}:${column} ${code}`;
  });
}

describe("valid text", () => {
  test("every kind of form is read, and numbers keep their digits", () => {
    const text = `{:a/b [1 -2.50 9007199254740993 1.0M "x\\"\\n" nil true] :c #{x} :d (#inst "2020")}`;
    expect(meaning(text)).toBe(text);
    expect(problems(text)).toEqual([]);
  });

  test("comments and discarded forms are kept apart from the tree", () => {
    const text = "[1, ; one\n #_ #_ 2 [3 ; three\n] 4]";
    expect(meaning(text)).toBe("[1 4]");
    expect(parse(text).trivia.map(({ start, end }) => text.slice(start, end))).toEqual([
      "; one",
      "#_ #_ 2 [3 ; three\n]",
    ]);
  });

  test("a string means the same with any line end", () => {
    expect(meaning('\ufeff"a\r\nb"')).toBe(meaning('"a\nb"'));
  });

  test("any string survives printing and reading", () => {
    const storable = fc.string({ unit: "grapheme" }).filter((text) => !text.includes("\0"));
    fc.assert(
      fc.property(storable, (value) => {
        const printed = printPretty({ kind: "string", value, start: 0, end: 0 });
        expect(parse(printed).forms).toMatchObject([{ value }]);
      }),
      { seed: 1 },
    );
  });
});

describe("broken text", () => {
  test.each([
    [
      "an unclosed field ends with its line",
      "{:a [[:id :serial\n     [:name :text]]\n :b []}",
      "{:a [[:id :serial] [:name :text]] :b []}",
      ["1:6 unclosed-bracket"],
    ],
    [
      "an unclosed model ends before the next",
      "{:a {:fields [[:id :serial]]\n :b {:fields []}}",
      "{:a {:fields [[:id :serial]]} :b {:fields []}}",
      ["1:5 unclosed-bracket"],
    ],
    [
      "half-typed options end with their field",
      "{:a [[:id :serial {\n     [:name :text]]}",
      "{:a [[:id :serial {}] [:name :text]]}",
      ["1:6 unclosed-bracket", "1:19 unclosed-bracket"],
    ],
    [
      "indentation in the style of JSON is followed",
      "{\n  :a [\n    [:id :serial\n  ]\n  :b [\n    [:x :text]\n  ]\n}",
      "{:a [[:id :serial]] :b [[:x :text]]}",
      ["3:5 unclosed-bracket"],
    ],
    [
      "an outer bracket ends an unclosed map",
      "{:a [[:id :serial {:null true]]}",
      "{:a [[:id :serial {:null true}]]}",
      ["1:19 unclosed-bracket"],
    ],
    [
      "a bracket of the wrong kind still closes",
      "{:a [:b} :c 1}",
      "{:a [:b] :c 1}",
      ["1:8 wrong-bracket"],
    ],
    [
      "a spare bracket is found on its own line",
      "{:a [[:id :serial]]\n     [:name :text]]}",
      "{:a [[:id :serial] [:name :text]]}",
      ["1:19 spare-bracket"],
    ],
    [
      "an unclosed string ends with its line",
      '[[:a {:default "x}]\n [:b {:default "y"}]]',
      '[[:a {:default "x"}] [:b {:default "y"}]]',
      ["1:16 unclosed-string"],
    ],
    [
      "curly quotes are named",
      "[“a b” 'c']",
      '["a b" "c"]',
      ["1:2 curly-quote", "1:8 single-quote"],
    ],
    ["a no-break space is named", "[:a\u00a0:b]", "[:a :b]", ["1:4 odd-space"]],
    ["a lone backslash is named", '"a\\d"', '"a\\\\d"', ["1:3 invalid-escape"]],
    ["a number that Clojure reads as octal is refused", "[010]", "[0]", ["1:2 invalid-number"]],
  ])("%s", (_, text, meant, expected) => {
    expect(meaning(text)).toBe(meant);
    expect(problems(text)).toEqual(expected);
  });

  test("merge-conflict markers hide the mistakes that follow from them", () => {
    expect(problems("{:a 1\n<<<<<<< HEAD\n :b 1}\n=======\n :b 2}\n>>>>>>> other\n")).toEqual([
      "2:1 merge-conflict",
      "4:1 merge-conflict",
      "6:1 merge-conflict",
    ]);
  });

  test("nesting past the limit is refused", () => {
    expect(problems("[".repeat(100_000))).toEqual(["1:201 too-deep"]);
    expect(problems("#a ".repeat(100_000))).toEqual(["1:602 too-deep"]);
  });

  test("no text makes the reader throw, or gives a place outside the text", () => {
    const pieces = fc.constantFrom(...'[]{}()"#_;:\\\n a1“'.split(""));
    fc.assert(
      fc.property(fc.string({ unit: pieces, maxLength: 60, size: "max" }), (text) => {
        const { forms, problems } = parse(text);
        for (const { start, end } of [...forms, ...problems]) {
          expect(0 <= start && start <= end && end <= text.length).toBe(true);
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
