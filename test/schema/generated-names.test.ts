import { expect, test } from "vitest";
import { readModels } from "../../src/models/read-models";
import { tablesWithHashedNames } from "../../src/schema/generated-names";

const hashedIn = (text: string) => [...tablesWithHashedNames(readModels(text).schema)];

test("which names get a hash does not depend on the schemas that were seen before", () => {
  const a = ":a [[:b-id :serial]]";
  const check = "[:n :integer {:check [:> :n 0]}]";
  const cases: [string, string[]][] = [
    [`{${a}}`, []],
    [`{${a} :a-b [[:id :serial]]}`, ["a_b"]],
    [`{${a} :other.a-b [[:id :serial]]}`, []],
    [`{${a} :a-b-id-seq {:view "select 1"}}`, ["a"]],
    [`{:t {:fields [${check}] :constraints [[:t-n-check :check {:check [:< :n 9]}]]}}`, ["t"]],
    [
      `{:t [${check}] :u {:fields [[:n :integer]] :constraints [[:t-n-check :check {:check [:< :n 9]}]]}}`,
      [],
    ],
  ];
  for (const [text, hashed] of [...cases, ...cases.toReversed()]) {
    expect(hashedIn(text), text).toEqual(hashed);
  }
});
