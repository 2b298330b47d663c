import fc from "fast-check";
import { expect, test } from "vitest";
import type { CollectionNode } from "../../src/edn/node";
import { MAX_DEPTH, parse, skim } from "../../src/edn/parse";
import { plainText } from "../../src/edn/plain";
import { opened } from "./support";

const ATOMS = [
  ":a",
  ":b-1/c.d",
  ":>=",
  "0",
  "-12",
  "1.50",
  "true",
  "false",
  "nil",
  '""',
  '"] , {"',
];
const ODDITIES = [
  ...["[", "]", "{", "}", "]{", "}[", "(", ")", "#", "#_", "#{", '"', "\\", ";", ":", "::", "'"],
  ...["007", "1.", "1e5", "2M", "truer", "é", "\u00a0", "\u2028", "“", "\ud800", "\0", "\f", "\r"],
  ...["\n<<<<<<< ours\n", " ", ""],
];

const { form } = fc.letrec<{ form: string }>((tie) => ({
  form: fc.oneof(
    { depthSize: "small", maxDepth: 10 },
    fc.constantFrom(...ATOMS),
    fc
      .tuple(
        fc.constantFrom("[]", "{}"),
        fc.array(tie("form"), { maxLength: 4 }),
        fc.constantFrom(" ", ", ", "\r\n\t"),
        fc.constantFrom("", "", " "),
      )
      .map(([[open, close], items, blank, pad]) => open + pad + items.join(blank) + pad + close),
  ),
}));

test("skimming gives what parsing gives, for sound and for damaged text", () => {
  const damage = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...ODDITIES));
  fc.assert(
    fc.property(form, form, fc.array(damage, { maxLength: 2 }), (first, second, damages) => {
      const text = damages.reduce((whole, [place, length, piece]) => {
        const at = place % whole.length;
        return whole.slice(0, at) + piece + whole.slice(at + length);
      }, `{:a [${first}]\n :b {:c ${second}}}`);
      expect(opened(skim(text))).toEqual(parse(text));
    }),
    { seed: 3, numRuns: 3000 },
  );
});

test.each(["[[:a}{:b]]", "[{:a][:b}]", "[{:a]{]", "[[:a}[]"])("%s is not plain", (text) => {
  expect(opened(skim(text))).toEqual(parse(text));
  expect(skim(text).problems).not.toEqual([]);
});

test("a form with a comment is read, and the plain forms in it are still skipped", () => {
  const [root] = skim("{:a [[:id :serial] ; key\n [:n 1]] :b [[:x]]}").forms as CollectionNode[];
  const [, commented, , plain] = root!.items as CollectionNode[];
  expect(plainText(commented!)).toBeUndefined();
  expect(commented!.items.map(plainText)).toEqual(["[:id :serial]", "[:n 1]"]);
  expect(plainText(plain!)).toBe("[[:x]]");
});

test("the limit on nesting holds inside plain forms too", () => {
  const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
  expect(skim(nested(MAX_DEPTH)).problems).toEqual([]);
  expect(skim(nested(MAX_DEPTH + 1)).problems).toMatchObject([{ code: "too-deep" }]);
});

test("a plain form of any length is read", () => {
  const [root] = skim(`[[${":a ".repeat(100_000)}]]`).forms as CollectionNode[];
  expect((root!.items[0] as CollectionNode).items).toHaveLength(100_000);
});
