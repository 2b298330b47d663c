import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyTextEdits, offsetAfter, replacement, revise } from "../../src/edn/edit";
import { keepAligned } from "../../src/edn/edit-align";
import { appendItem, insertItem, setEntry } from "../../src/edn/edit-insert";
import { moveItem } from "../../src/edn/edit-move";
import { removeNodes } from "../../src/edn/edit-remove";
import type { CollectionNode, Document, TextEdit } from "../../src/edn/node";
import { parse } from "../../src/edn/parse";
import { printFlat } from "../../src/edn/print";

type Change = (document: Document, collection: CollectionNode) => TextEdit[];

function check(before: string, change: Change, after: string) {
  for (const lineEnd of ["\n", "\r\n"]) {
    const document = parse(`${before}\n`.replaceAll("\n", lineEnd));
    const edits = keepAligned(document, change(document, document.forms[0] as CollectionNode));
    expect(applyTextEdits(document.text, edits)).toBe(`${after}\n`.replaceAll("\n", lineEnd));
  }
}

const append =
  (source: string): Change =>
  (document, list) =>
    appendItem(document, list, source);
const without =
  (...places: number[]): Change =>
  (document, list) =>
    removeNodes(
      document,
      places.map((place) => list.items[place]!),
    );
const move =
  (from: number, to: number): Change =>
  (document, list) =>
    moveItem(document, list, from, to);

describe("inserting", () => {
  test.each([
    ["[]", "[:x]"],
    ["[:a :b]", "[:a :b :x]"],
    ["[:a, :b]", "[:a, :b, :x]"],
    ["[:a\n :b]", "[:a\n :b\n :x]"],
    ["[:a\n\n :b]", "[:a\n\n :b\n\n :x]"],
    ["[\n\t:a\n]", "[\n\t:a\n\t:x\n]"],
    ["[:a\n :b] ; about b", "[:a\n :b ; about b\n :x]"],
    ["[;; none yet\n ]", "[;; none yet\n :x\n ]"],
  ])("an item is added to %j as its neighbours stand", (before, after) =>
    check(before, append(":x"), after),
  );

  test("a first item goes above the comment of the one that was first", () => {
    check(
      "[;; about a\n :a\n :b]",
      (document, list) => insertItem(document, list, 0, ":x"),
      "[:x\n ;; about a\n :a\n :b]",
    );
  });

  test("a line that would grow too long is broken", () => {
    const long = `"${"x".repeat(95)}"`;
    check(`[:a ${long}]`, append(":next"), `[:a ${long}\n :next]`);
  });

  test("a form of several lines is indented, but never a string in it", () => {
    check("  [:a]", append('[:b\n "one\ntwo"]'), '  [:a\n   [:b\n    "one\ntwo"]]');
  });

  test("an entry is replaced, completed or added", () => {
    const set: Change = (document, map) => setEntry(document, map, "on-delete", ":cascade");
    check("{:on_delete :restrict ; why\n :b 1}", set, "{:on_delete :cascade ; why\n :b 1}");
    check("{:on-delete}", set, "{:on-delete :cascade}");
    check("{:a 1}", set, "{:a 1 :on-delete :cascade}");
    check("{:a 1 :half}", set, "{:on-delete :cascade :a 1 :half}");
  });
});

describe("removing", () => {
  test.each([
    ["[:a :b :c]", [1], "[:a :c]"],
    ["[ :a ]", [0], "[]"],
    ["[:a\n :b\n :c]", [0], "[:b\n :c]"],
    ["[:a\n :b\n :c]", [1, 2], "[:a]"],
    ["[:a\n :b\n\n :c]", [1], "[:a\n\n :c]"],
    ["[:a :b\n :c]", [1], "[:a\n :c]"],
    ["[\n  :a\n  :b\n]", [1], "[\n  :a\n]"],
    ["{:a 1 :b 2}", [2], "{:a 1}"],
    ["{:a 1 :b 2}", [0, 1], "{:b 2}"],
    ["[:a #_:old :b]", [1], "[:a #_:old]"],
  ])("from %j the items %j go with their blanks", (before, places, after) =>
    check(before, without(...places), after),
  );

  test.each([
    ["[:a ; about a\n :b\n ;; about c\n :c]", [1], "[:a ; about a\n ;; about c\n :c]"],
    ["[:a ; about a\n :b]", [1], "[:a] ; about a"],
    ["[:a\n :b ; about b\n :c]", [1], "[:a\n ; about b\n :c]"],
    ["[:a\n :b] ; about b", [1], "[:a]\n ; about b"],
    ["[:a\n ;; the rest\n :b]", [1], "[:a\n ;; the rest\n ]"],
  ])("every comment of %j stays", (before, places, after) =>
    check(before, without(...places), after),
  );
});

describe("moving", () => {
  test("an item takes its own comments along, and no others", () => {
    const before = "[:a ; about a\n ;; above b\n :b ; about b\n :c] ; about c";
    check(before, move(1, 0), "[;; above b\n :b ; about b\n :a ; about a\n :c] ; about c");
    check(before, move(1, 2), "[:a ; about a\n :c ; about c\n ;; above b\n :b] ; about b");
    check(before, move(2, 0), "[:c ; about c\n :a ; about a\n ;; above b\n :b] ; about b");
  });

  test("items on one line stay on it", () => check("[:a :b :c]", move(0, 2), "[:b :c :a]"));
});

describe("alignment", () => {
  const rename: Change = (_, map) => [replacement(map.items[0]!, ":longer")];

  test("lines that hang below a bracket move with it", () => {
    check(
      '{:a [1\n     "x\ny"\n     2]\n :b 3}',
      rename,
      '{:longer [1\n          "x\ny"\n          2]\n :b 3}',
    );
  });

  test("lines that are indented in another way stay", () => {
    check("{:a [\n  1\n  2]}", rename, "{:longer [\n  1\n  2]}");
  });
});

describe("edits as values", () => {
  test("edits that overlap are refused", () => {
    const edits = [replacement({ start: 0, end: 2 }, ""), replacement({ start: 1, end: 3 }, "")];
    expect(() => applyTextEdits("abc", edits)).toThrow(/overlap/);
  });

  test("an offset follows its character", () => {
    expect(offsetAfter([{ start: 0, end: 1, text: "xyz" }], 2)).toBe(4);
  });

  test("rounds of edits compose into one that does the same", () => {
    const round = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.string({ maxLength: 3 })));
    const property = fc.property(fc.string({ minLength: 10 }), fc.array(round), (text, rounds) => {
      let revision = { text, edits: [] as readonly TextEdit[] };
      for (const steps of rounds) {
        let end = 0;
        const edits = steps.map(([skip, length, text]) => ({
          start: end + skip,
          end: (end += skip + length),
          text,
        }));
        revision = revise(
          revision,
          edits.filter(({ end }) => end <= revision.text.length),
        );
      }
      expect(applyTextEdits(text, revision.edits)).toBe(revision.text);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

test("whatever stands between items, an edit changes only its item and keeps every comment", () => {
  const gap = fc.constantFrom(
    " ",
    ", ",
    "\n",
    "\n\n  ",
    " ; note\n ",
    "\n ;; note\n ",
    " #_:old ",
    "\r\n\t",
  );
  const edge = fc.oneof(fc.constant(""), gap);
  const cases = fc.tuple(
    edge,
    fc.array(gap, { maxLength: 4 }),
    edge,
    edge,
    fc.nat(),
    fc.nat(),
    fc.nat(31),
  );
  const property = fc.property(cases, ([first, gaps, last, after, one, other, mask]) => {
    const items = [":i0", ...gaps.map((_, index) => `:i${index + 1}`)];
    const text = `[[${first}${items.map((item, index) => item + (gaps[index] ?? "")).join("")}${last}]${after}]${after}`;
    const document = parse(text);
    const list = (document.forms[0] as CollectionNode).items[0] as CollectionNode;
    const [from, to] = [one % items.length, other % items.length];
    const isGone = (_: unknown, index: number) => (mask >> index) & 1;
    const outcomes: [TextEdit[], string[]][] = [
      [insertItem(document, list, to, ":new"), items.toSpliced(to, 0, ":new")],
      [appendItem(document, list, ":new", "line"), [...items, ":new"]],
      [
        removeNodes(document, list.items.filter(isGone)),
        items.filter((_, index) => !isGone(_, index)),
      ],
      [moveItem(document, list, from, to), items.toSpliced(from, 1).toSpliced(to, 0, items[from]!)],
    ];
    for (const [edits, expected] of outcomes) {
      const result = parse(applyTextEdits(text, keepAligned(document, edits)));
      expect(result.problems).toEqual([]);
      expect(result.forms.map(printFlat)).toEqual([`[[${expected.join(" ")}]]`]);
      const trivia = ({ text, trivia }: Document) =>
        trivia.map(({ start, end }) => text.slice(start, end)).sort();
      expect(trivia(result)).toEqual(trivia(document));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
