import { expect, it } from "vitest";
import { readModels } from "../../src/models/read-models";
import type { Card } from "../../src/diagram/protocol";
import { migrationsOf, openSession } from "./support";

const BEFORE = `{:a [[:id :serial {:primary-key true}] [:x :text] [:y :integer] [:z :text]]
 :b [[:a-id :integer {:foreign-key :a/id}]]
 :db/types [[:mood :enum {:choices ["calm" "wild" "sad"]}]]}`;

const pending = (from: string, to: string) =>
  openSession(BEFORE.replace(from, to), migrationsOf(BEFORE));
const marks = ({ rows }: Card) =>
  rows.map(({ name, change }) => (change ? `${name}: ${change.note}` : name));

it("paints added, changed, renamed and removed columns, each in its place", () => {
  const { card } = pending(
    "[:x :text] [:y :integer] [:z :text]",
    "[:w :text {:migrate {:renamed-from :x}}] [:z [:varchar 9]] [:n :date]",
  );
  expect(marks(card("a"))).toEqual([
    "id",
    "w: was x",
    "y: removed",
    "z: changed: was text",
    "n: added",
  ]);
  expect(card("b").change).toBeUndefined();
});

it("paints an enum's choices", () => {
  const { card } = pending(
    '["calm" "wild" "sad"]',
    '["quiet" "wild" "new"] :migrate {:choices {"calm" "quiet"}}',
  );
  expect(marks(card("mood"))).toEqual(["quiet: was calm", "wild", "sad: removed", "new: added"]);
});

it("keeps a removed table and a removed foreign key as ghosts", () => {
  const dropped = pending(":b [[:a-id :integer {:foreign-key :a/id}]]", "").card("b");
  expect([dropped.change?.kind, dropped.relations[0]?.change?.kind]).toEqual([
    "removed",
    "removed",
  ]);
  const loosened = pending("{:foreign-key :a/id}", "").card("b");
  expect(loosened.relations).toMatchObject([{ to: "table:a", change: { kind: "removed" } }]);
});

it("knows a renamed table by its former name, before and after its migration", async () => {
  const renamed = BEFORE.replace(/:b (.*)/, ":c {:migrate {:renamed-from :b} :fields $1}");
  const { card } = openSession(renamed, migrationsOf(BEFORE));
  expect(card("c")).toMatchObject({ change: { note: "was b" }, aliases: ["table:b"] });
  expect(card("c").relations.map(({ change }) => change)).toEqual([undefined]);

  const later = openSession(BEFORE.replace(":b", ":c"), migrationsOf(BEFORE, renamed));
  expect(later.card("c").aliases).toEqual(["table:b"]);
  await later.send({ type: "show-migration", index: 0 });
  expect(later.card("b")).toMatchObject({ change: { kind: "added" }, aliases: ["table:c"] });
});

it("paints nothing before the first migration, and follows migrations as they come", () => {
  const diagram = openSession(BEFORE);
  expect([diagram.card("a").change, diagram.status.pending.length]).toEqual([undefined, 3]);
  for (const [name, text] of Object.entries(migrationsOf(BEFORE))) diagram.folder.write(name, text);
  diagram.touch("migrations");
  expect(diagram.status).toMatchObject({ pending: [], migrations: ["0001_step"] });
});

it("says so when a migration cannot be read, and still draws the models", () => {
  const { status, cards } = openSession(BEFORE, { "migrations/0001_bad.edn": "({:action" });
  expect(status.historyProblem).toMatch(/^0001_bad.edn:1:/);
  expect(cards.size).toBe(3);
});

it("paints a comparison, read-only, until it is closed", async () => {
  const diagram = openSession(BEFORE);
  const [before, after] = [BEFORE, BEFORE.replace("[:z :text]", "")].map(
    (text) => readModels(text).schema,
  );
  diagram.session.compare({ title: "Drift", before: before!, after: after! });
  expect(marks(diagram.card("a"))).toContain("z: removed");
  expect((await diagram.gesture({ kind: "add-model", name: "c" })).refusal).toContain("read-only");
  await diagram.send({ type: "show-migration" });
  expect(marks(diagram.card("a"))).toContain("z");
});

it("puts an error on its row, and a syntax error on the last good cards", async () => {
  const diagram = openSession(BEFORE);
  await diagram.type(BEFORE.replace(":y :integer", ":y :intger"));
  expect(diagram.card("a").rows.map(({ problem }) => problem !== undefined)).toEqual([
    false,
    false,
    true,
    false,
  ]);
  expect(diagram.status.broken).toBe(false);
  await diagram.type(BEFORE);
  await diagram.type(BEFORE.replace(":y :integer", ':y "integer'));
  expect(diagram.status.broken).toBe(true);
  expect([...diagram.cards.values()].map(({ rows }) => rows.length)).toEqual([4, 1, 3]);
});
