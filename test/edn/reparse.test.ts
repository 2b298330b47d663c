import fc from "fast-check";
import { expect, test } from "vitest";
import type { CollectionNode } from "../../src/edn/node";
import { parse } from "../../src/edn/parse";
import { reparse } from "../../src/edn/reparse";

const TEXT = `;; models
{:a [[:id :serial] #_[:old :text]] ; first
 :b {:fields [[:at {:example #inst "2020-01-01"}]] :comment "a ] ; b"}
 #_:gone #_[]
 :c [[:x :text] ; last
     [:y #{1 2}]]
 :d []}`;

const PIECES = [
  "",
  "x",
  " ",
  "\n",
  ";",
  '"',
  "[",
  "]",
  "}",
  "[]",
  "#_",
  "#",
  ":e [[:z :text]] ",
  "\\",
];

test("after any series of edits, it gives what a full parse gives", () => {
  const edit = fc.tuple(fc.nat(TEXT.length), fc.nat(3), fc.constantFrom(...PIECES));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 8 }), (edits) => {
      let sound = parse(TEXT);
      for (const [at, length, piece] of edits) {
        const text = sound.text.slice(0, at) + piece + sound.text.slice(at + length);
        const document = reparse(sound, text);
        expect(document).toEqual(parse(text));
        if (document.problems.length === 0) sound = document;
      }
    }),
    { seed: 5, numRuns: 500 },
  );
});

test("the entries before an edit are not read again", () => {
  const before = parse(TEXT);
  const after = reparse(before, TEXT.replace(":x :text", ":xx :text"));
  const firstModel = ({ forms }: typeof before) => (forms[0] as CollectionNode).items[1];
  expect(firstModel(after)).toBe(firstModel(before));
});
