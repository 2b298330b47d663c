import { expect, test } from "vitest";
import { readModels } from "../../src/models/read-models";
import { generatedName, hashedName, tablesWithHashedNames } from "../../src/schema/generated-names";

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

// These are in users' databases. test/plan/pinned has those of indexes, traits and temporary objects.
test.each([
  ["t", "", "t_811c9dc5"],
  ["t", "foobar", "t_bf9cf968"],
  ["t", "s91", "t_00b99cf0"],
  ["t", "книга", "t_da3e47d3"],
  ["t", "📚", "t_152f1336"],
  ["book_title_idx", "concurrently", "book_title_idx_c1d10ae3"],
  ["n".repeat(54), "a", `${"n".repeat(54)}_e40c292c`],
  ["n".repeat(55), "a", `${"n".repeat(54)}_e40c292c`],
  [`n${"я".repeat(30)}`, "a", `n${"я".repeat(26)}_e40c292c`],
  ["📚".repeat(15), "a", `${"📚".repeat(13)}_e40c292c`],
])("%s with the hash of %j is %s", (name, seed, hashed) => {
  expect(hashedName(name, seed)).toBe(hashed);
});

test("a displaced name ends in the hash of its table, field and suffix", () => {
  const { schema } = readModels(`{:a [[:b-id :serial]] :a-b [[:id :serial]]
    :c [[:id :serial {:primary-key true}]] :c-pkey [[:n :integer]]}`);
  const nameOf = (name: string, suffix: "seq" | "pkey") => {
    const table = schema.tables.get(name);
    return (
      table && generatedName(schema, table, suffix === "seq" ? table.fields[0] : undefined, suffix)
    );
  };
  expect(nameOf("a", "seq")).toBe("a_b_id_seq");
  expect(nameOf("a_b", "seq")).toBe("a_b_id_seq_f37ceab1");
  expect(nameOf("c", "pkey")).toBe("c_pkey_ef30812d");
});
