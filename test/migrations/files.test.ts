import { expect, test } from "vitest";
import { printActions } from "../../src/migrations/print-actions";
import { readActions } from "../../src/migrations/read-actions";
import { replayAll } from "../../src/migrations/replay";
import { between } from "../support/engine";

const CREATE = "({:action :create-table :model-name :t :fields {:a {:type :text}}})";

test.each([
  ["", "empty"],
  ["{:action :drop-table}", "a list of actions"],
  ["({:action :drop-tabel :model-name :t})", "Did you mean :drop-table?"],
  ["({:action :tablewright/split-table :model-name :t})", "A newer Tablewright"],
  ["({:action :drop-column :model-name :t})", "no :field-name"],
  ["({:action :drop-table :model-name :t :cascade true})", "Unknown key :cascade"],
  ["({:action :add-column :model-name :t :field-name :b :options {:type :txet}})", ":text"],
])("the migration %j is refused", (text, message) => {
  expect(readActions(text).problems).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test("a vector of actions reads as a list does", () => {
  expect(readActions(`[${CREATE.slice(1, -1)}]`)).toEqual(readActions(CREATE));
});

test("a file reads back to the same text, with its hints and what it replaces", () => {
  const { actions } = between(
    '{:db/types [[:e :enum {:choices ["a"]}]] :t [[:a :integer]]}',
    `{:db/types [[:e :enum {:choices ["b"] :migrate {:choices {"a" "b"}}}]]
      :t [[:b :numeric {:migrate {:renamed-from :a :using [:/ :b 100.0] :using-back [:* :b 100]}}]]}`,
  );
  const text = printActions(actions, ["0001_first"]);
  const read = readActions(text);
  expect(read.replaces).toEqual(["0001_first"]);
  expect(printActions(read.actions, read.replaces)).toBe(text);
  expect(text).toContain("{:using [:/ :b 100.0] :using-back [:* :b 100]}");
});

test.each([
  [CREATE, "create table t: it already exists"],
  ["({:action :drop-column :model-name :t :field-name :b})", "there is no such column"],
  ["({:action :drop-index :model-name :u :index-name :i})", "there is no table u"],
  ["({:action :tablewright/rename-table :model-name :v :from :u})", "there is no such table"],
])("a history that goes on with %s is refused at that action", (text, message) => {
  expect(() => replayAll([CREATE, text].map((one) => readActions(one).actions))).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(message),
      migration: 1,
      span: { start: 1, end: text.length - 1 },
    }),
  );
});
