import { describe, expect, test } from "vitest";
import { fieldsNeedingBackfill, likelyRenames } from "../../src/migrations/questions";
import { settleHints } from "../../src/migrations/settle-hints";
import { NO_HINTS } from "../../src/schema/hints";
import { modelsOf } from "../support/engine";

function settled(first: string, second: string) {
  const [before, after] = [modelsOf(first).schema, modelsOf(second)];
  return { before, after: after.schema, ...settleHints(before, after.schema, after.hints) };
}

describe("hints", () => {
  test.each([
    [
      "a rename that is done",
      "{:t [[:b :text]]}",
      "{:t [[:b :text {:migrate {:renamed-from :a}}]]}",
    ],
    [
      "any hint in a first migration",
      "{}",
      "{:t {:fields [[:b :text {:migrate {:renamed-from :a :using :b}}]] :migrate {:renamed-from :s}}}",
    ],
    [
      "a value that has its new name",
      '{:db/types [[:e :enum {:choices ["b"]}]]}',
      '{:db/types [[:e :enum {:choices ["b"] :migrate {:choices {"a" "b"}}}]]}',
    ],
  ])("%s is passed over", (_, first, second) => {
    expect(settled(first, second)).toMatchObject({ hints: NO_HINTS, problems: [] });
  });

  test.each([
    [
      "a misspelled old name",
      "{:t [[:title :text]]}",
      "{:t [[:name :text {:migrate {:renamed-from :titel}}]]}",
      "Did you mean :title?",
    ],
    [
      "a rename that would drop its own result",
      "{:a [[:x :text]] :b [[:x :text]]}",
      "{:a [[:x :text]] :b {:fields [[:x :text]] :migrate {:renamed-from :a}}}",
      "would drop :b",
    ],
    [
      ":using on a new field",
      "{:t [[:a :text]]}",
      "{:t [[:b :integer {:migrate {:using [:length :a]}}]]}",
      "Add :renamed-from",
    ],
    [
      "an old name in an expression",
      "{:t [[:a :integer]]}",
      "{:t [[:b :integer {:migrate {:renamed-from :a :using [:* :a 2]}}]]}",
      "Did you mean :b?",
    ],
    [
      "a value that never was",
      '{:db/types [[:e :enum {:choices ["a"]}]]}',
      '{:db/types [[:e :enum {:choices ["b"] :migrate {:choices {"x" "b"}}}]]}',
      'names "x"',
    ],
  ])("%s is reported", (_, first, second, message) => {
    expect(settled(first, second).problems).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
  });
});

describe("questions", () => {
  const renames = (first: string, second: string) => {
    const { before, after, hints } = settled(first, second);
    return likelyRenames(before, after, hints).map(({ from, to }) => `${from} to ${to}`);
  };

  test("a column that goes is paired with each compatible one that comes, the likeliest first", () => {
    expect(
      renames(
        "{:t [[:surname :text]]}",
        "{:t [[:city :text] [:age :integer] [:last-name [:varchar 9]]]}",
      ),
    ).toEqual(["surname to last_name", "surname to city"]);
  });

  test("a table that goes is paired with one that has most of its fields", () => {
    const second =
      "{:client [[:id :serial] [:name :text] [:vat :text]] :log [[:id :serial] [:line :text]]}";
    expect(renames("{:customer [[:id :serial] [:name :text]]}", second)).toEqual([
      "customer to client",
    ]);
  });

  test("the columns of a renamed table are asked about", () => {
    expect(
      renames("{:a [[:x :text]]}", "{:b {:fields [[:y :text]] :migrate {:renamed-from :a}}}"),
    ).toEqual(["x to y"]);
  });

  test("a hint answers the question", () => {
    expect(
      renames("{:t [[:a :text]]}", "{:t [[:b :text {:migrate {:renamed-from :a}}] [:c :text]]}"),
    ).toEqual([]);
    expect(
      renames("{:t [[:a :text]]}", "{:t [[:b :text {:migrate {:backfill [:upper :a]}}]]}"),
    ).toEqual([]);
  });

  test("a new required field needs a backfill only with no source of values", () => {
    const fields =
      "[:a :text] [:b :text {:null false}] [:c :serial] [:d :integer {:null false :default 0}] [:e :text]";
    const { before, after, hints } = settled(
      "{:t [[:a :text]]}",
      `{:t [${fields}] :u [${fields}]}`,
    );
    expect(fieldsNeedingBackfill(before, after, hints)).toEqual([{ table: "t", field: "b" }]);
  });

  test("a field that becomes required needs a backfill, whatever its default", () => {
    const { before, after, hints } = settled(
      "{:t [[:a :text] [:b :text] [:c :text {:null false}] [:d :text]]}",
      `{:t [[:a :text {:null false}] [:b :text {:null false :default ""}] [:c :text {:null false}]
            [:d :text {:null false :migrate {:backfill ""}}]]}`,
    );
    expect(fieldsNeedingBackfill(before, after, hints).map(({ field }) => field)).toEqual([
      "a",
      "b",
    ]);
  });
});
