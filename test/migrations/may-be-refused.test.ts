import { expect, test } from "vitest";
import { diff } from "../../src/migrations/diff";
import { mayBeRefused } from "../../src/migrations/may-be-refused";
import { replay } from "../../src/migrations/replay";
import { readModels } from "../../src/models/read-models";
import { planMigration } from "../../src/plan/plan";
import { checkProject } from "../../src/project/check";
import { NO_HINTS } from "../../src/schema/hints";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { testProject } from "../project/support";

const BY_N = ":partition-by [:list :n]";
const enumOf = (choices: string) => `:db/types [[:e :enum {:choices [${choices}]}]]`;
const domainOf = (type: string) => `:db/types [[:e :domain {:type ${type}}]]`;

const MODELS = [
  ":t [[:n :integer]]",
  ":t [[:n :bigint] [:m :text]]",
  ":t [[:n :uuid]]",
  ":t [[:m :uuid {:migrate {:renamed-from :n}}]]",
  ":u {:fields [[:n :uuid]] :migrate {:renamed-from :t}}",
  ":t [[:n :integer {:migrate {:using :m}}] [:m :integer {:migrate {:backfill 1}}]]",
  ":t [[:n :time]]",
  ':t [[:n :timetz {:migrate {:time-zone "Europe/Berlin"}}]]',
  `:t {:fields [[:n :integer]] ${BY_N}}`,
  `:t {:fields [[:n :bigint]] ${BY_N}}`,
  ...["integer", "bigint"].map(
    (type) => `:t {:fields [[:m :text] [:n :${type}]] :partition-by [:list :m]}
      :part {:partition-of :t :bounds :default ${BY_N}}`,
  ),
  ":t {:inherits [:parent]} :parent [[:n :uuid]]",
  ":t {:inherits [:parent] :fields [[:n :integer]]} :parent [[:m :text]]",
  ...['"a"', '"a" "b"'].flatMap((choices) => [
    `${enumOf(choices)} :t [[:n [:enum :e]]]`,
    `${enumOf(choices)} :t {:fields [[:n [:enum :e]]] ${BY_N}}`,
  ]),
  ...[":integer", ":uuid"].map((type) => `${domainOf(type)} :t [[:n [:domain :e]]]`),
];

function changeBetween(from: string, to: string) {
  const [old, now] = [readModels(`{${from}}`), readModels(`{${to}}`)];
  expect([...old.problems, ...now.problems]).toEqual([]);
  const before = replay(EMPTY_SCHEMA, diff(EMPTY_SCHEMA, old.schema, NO_HINTS)).after;
  const actions = diff(before, now.schema, now.hints);
  return { before, actions, isPlanned: actions.some((action) => mayBeRefused(before, action)) };
}

test("every change in which the planner finds an error is selected", () => {
  const codes = new Set<string>();
  for (const from of MODELS) {
    // A rename needs its old name.
    const targets = MODELS.filter((to) => from === MODELS[0] || !to.includes(":renamed-from"));
    for (const to of targets) {
      const { before, actions, isPlanned } = changeBetween(from, to);
      const { after, hints } = replay(before, actions);
      for (const { severity, code } of planMigration(before, after, hints).problems) {
        if (severity !== "error") continue;
        codes.add(code);
        expect(isPlanned, `${code}: from ${from} to ${to}`).toBe(true);
      }
    }
  }
  expect([...codes].sort()).toEqual(["no-cast", "partition-key", "time-zone", "unfilled-source"]);
});

test.each([
  [":t [[:n :integer]]", ":t [[:n :integer]] :u [[:n :integer {:index true}]]"],
  [":t [[:n :integer]]", ":t [[:n :bigint {:unique true}] [:m :integer {:migrate {:backfill 1}}]]"],
  [":t [[:n :integer] [:m :text]] :u [[:n :integer]]", ":t [[:n :integer]]"],
  [enumOf('"a"'), enumOf('"a" "b"')],
])("an everyday change is not selected: %s to %s", (from, to) => {
  expect(changeBetween(from, to).isPlanned).toBe(false);
});

test("check finds each refused migration among those that it does not plan", async () => {
  const column = (action: string, name: string, type: string) =>
    `({:action :${action}-column :model-name :t :field-name :${name} :options {:type :${type}}})`;
  const { project, path } = testProject({
    "models.edn": "{:t [[:n :uuid] [:m :date]]}",
    "migrations/0001_a.edn": "({:action :create-table :model-name :t :fields {:n {:type :date}}})",
    "migrations/0002_b.edn": column("alter", "n", "uuid"),
    "migrations/0003_c.edn": column("add", "m", "integer"),
    "migrations/0004_d.edn": column("alter", "m", "bigint"),
    "migrations/0005_e.edn": column("alter", "m", "date"),
  });
  expect((await checkProject(project)).problems).toMatchObject([
    { code: "no-cast", path: path("migrations/0002_b.edn") },
    {
      code: "no-cast",
      path: path("migrations/0005_e.edn"),
      message: expect.stringContaining("bigint to date"),
    },
  ]);
});

test("check finds a column that gets another type by moving between a table's parents", async () => {
  const { project, path, make, write } = testProject({});
  await make("{:p [[:k :text] [:n :integer]] :q [[:m :text]] :child {:inherits [:p :q]}}");
  write(
    "migrations/0002_b.edn",
    `({:action :drop-column :model-name :p :field-name :n}
      {:action :add-column :model-name :q :field-name :n :options {:type :uuid}})`,
  );
  write("models.edn", "{:p [[:k :text]] :q [[:m :text] [:n :uuid]] :child {:inherits [:p :q]}}");
  expect((await checkProject(project)).problems).toMatchObject([
    { code: "no-cast", path: path("migrations/0002_b.edn") },
  ]);
});
