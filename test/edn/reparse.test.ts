import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import type { CollectionNode } from "../../src/edn/node";
import { parse } from "../../src/edn/parse";
import { reparse } from "../../src/edn/reparse";
import { opened } from "./support";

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
        expect(opened(document)).toEqual(parse(text));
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

const MODEL = `{:fields [[:id :serial {:primary-key true}]
           [:title [:varchar 255] {:null false}]]}`;
const LARGE = `{${Array.from({ length: 600 }, (_, index) => `:m${index}\n ${MODEL}`).join("\n\n ")}}\n`;

test.each([0, 300, 599])(
  "typing into entry %i of a large text reads as a full parse does",
  (index) => {
    const sound = parse(LARGE);
    const at = LARGE.indexOf("[:title", LARGE.indexOf(`:m${index}\n`));
    const typed = '[:b :text {:default "x" :check [:<> :b ""]}]';
    for (let length = 1; length <= typed.length; length += 5) {
      const text = `${LARGE.slice(0, at)}${typed.slice(0, length)}\n           ${LARGE.slice(at)}`;
      const document = reparse(sound, text);
      expect(isDeepStrictEqual(opened(document), parse(text)), typed.slice(0, length)).toBe(true);
      const firstModel = ({ forms }: typeof sound) => (forms[0] as CollectionNode).items[1];
      if (index > 0) expect(firstModel(document)).toBe(firstModel(sound));
    }
  },
);
