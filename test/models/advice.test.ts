import { expect, test } from "vitest";
import { applyTextEdits } from "../../src/edn/edit";
import { ADVICE_RULES, advise } from "../../src/models/advice/advise";
import { marked, sound, unmarked } from "./support";

const ID = "[:id :serial {:primary-key true}]";
const indexed = (indexes: string) =>
  `{:a {:fields [${ID} [:x :text] [:y :text]] :indexes [${indexes}]}}`;

/** The rule, the text with «» around its warning, and whether it has a fix. */
const CASES: [string, string, boolean][] = [
  ["no-primary-key", "{«:a» [[:x :text]]}", true],
  ["no-primary-key", "{«:a» {:fields [[:id :uuid]]}}", true],
  ["unindexed-foreign-key", `{:a [${ID} [:parent {:foreign-key «:a/id»}]]}`, true],
  [
    "unindexed-foreign-key",
    "{:a [[:x :text {:primary-key true}] [:y {:primary-key true :foreign-key «:b/k»}]] :b [[:k :text {:primary-key true}]]}",
    true,
  ],
  [
    "unindexed-foreign-key",
    `{:a {:fields [${ID} [:x :text] [:up {:foreign-key «:a/id»}]] :indexes [[:i :btree {:fields [:up] :where [:is-not :x nil]}]]}}`,
    true,
  ],
  ["redundant-index", indexed("[«:i» :btree {:fields [:id]}]"), true],
  ["redundant-index", indexed("[«:i» :btree {:fields [:x]}] [:j :btree {:fields [:x :y]}]"), true],
  ["redundant-index", indexed("[:i :hash {:fields [:x]}] [«:j» :hash {:fields [:x]}]"), true],
  ["redundant-index", `{:a [${ID} [:x :text {:unique true :index «true»}]]}`, true],
  ["frozen-now", `{:a [${ID} [:x :timestamp {:default «"NOW()"»}]]}`, true],
  ["long-name", `{:a [${ID} [«:${"é".repeat(32)}» :text]]}`, false],
  ["missing-extension", indexed("[«:i» :gin {:fields [:x]}]"), false],
  [
    "undeclared-function",
    `{:a {:fields [${ID}] :triggers [[:t :after {:on [:insert] :execute «:f»}]]}}`,
    false,
  ],
  [
    "required-in-subtype",
    `{:a [${ID}] :b {:extends :a :fields [[:x :text {:null «false»}]]}}`,
    false,
  ],
];

test.each(CASES)("%s warns in %s", (id, fixture, hasFix) => {
  const text = unmarked(fixture);
  const warnings = advise(sound(text));
  expect(marked(text, warnings)).toBe(fixture);
  expect(warnings).toMatchObject([{ code: id, severity: "warning" }]);
  expect(advise(sound(text), [id])).toEqual([]);
  if (hasFix) expect(advise(sound(applyTextEdits(text, warnings[0]!.fix!.edits)))).toEqual([]);
});

test("every rule has a case", () => {
  expect(new Set(CASES.map(([id]) => id))).toEqual(new Set(ADVICE_RULES.map(({ id }) => id)));
});

test.each([
  indexed("[:i :btree {:fields [:x] :unique true}] [:j :btree {:fields [:x :y]}]"),
  indexed("[:i :btree {:fields [:x] :where [:is :y nil]}] [:j :btree {:fields [:x]}]"),
  `{:a [${ID} [:x :text {:default "NOW()"}]]}`,
  `{:a {:fields [${ID}] :traits [:versioned [:actionstamps {:by :a}] [:many-to-many {:with :a}]]}}`,
])("there is no advice on %s", (text) => {
  expect(advise(sound(text))).toEqual([]);
});

test("a warning moves with its model when the text above it changes", () => {
  const fixture = (above: string) => `{${above} :a [${ID} [:parent {:foreign-key «:a/id»}]]}`;
  for (const above of ["", `:b [${ID}]`, `:bb [${ID}]`]) {
    const text = unmarked(fixture(above));
    expect(marked(text, advise(sound(text)))).toBe(fixture(above));
  }
});

test("a unique index is not redundant beside a key that is checked later", () => {
  const key = ":constraints [[:k :unique {:fields [:x] :deferrable :deferred}]]";
  const index = ":indexes [[:i :btree {:fields [:x] :unique true}]]";
  expect(advise(sound(`{:a {:fields [${ID} [:x :text]] ${key} ${index}}}`))).toEqual([]);
});
