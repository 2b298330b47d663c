import { describe, expect, it } from "vitest";
import { optionsOf } from "../../src/models/language/language";
import { openSession } from "./support";

const MODELS = `{:a [[:id :serial {:primary-key true}] [:x :text] [:y :text]]
 :b [[:a-id :integer {:foreign-key :a/id}]]}`;
const X = { kind: "field", model: "a", name: "x" } as const;
const OUTDATED = { done: false, refusal: expect.stringContaining("changed in the meantime") };

it("sends only the cards that an edit changed", async () => {
  const diagram = openSession(MODELS);
  await diagram.type(MODELS.replace("[:y :text]", "[:y :date]"));
  expect(diagram.last("patch").changed.map(({ id }) => id)).toEqual(["table:a"]);
  await diagram.type(`;; A comment\n${diagram.text}`);
  expect(diagram.last("patch").changed).toEqual([]);
});

it.each([
  null,
  { type: "run", command: "workbench.action.terminal.new" },
  { type: "gesture", gesture: 1, revision: "", edits: [{ kind: "remove" }] },
  { type: "save-layout", layout: { places: [{ id: "table:a", x: Infinity, y: 0 }], groups: [] } },
])("rejects the message %j", async (message) => {
  await expect(openSession(MODELS).send(message)).rejects.toThrow("not of its protocol");
});

describe("a gesture on an outdated text", () => {
  it("is rebased when its table is as it was", async () => {
    const diagram = openSession(MODELS);
    const { revision } = diagram.status;
    await diagram.type(MODELS.replace("{:a", "{:first [[:n :text]]\n :a"));
    await diagram.gesture({ kind: "set-type", target: X, type: ":date" }, revision);
    expect(diagram.text).toBe(
      MODELS.replace("{:a", "{:first [[:n :text]]\n :a").replace(":x :text", ":x :date"),
    );
  });

  it("is refused when its table has changed, as by a swap of names", async () => {
    const diagram = openSession(MODELS);
    const { revision } = diagram.status;
    const swapped = MODELS.replace("[:x :text] [:y :text]", "[:y :text] [:x :text]");
    await diagram.type(swapped);
    expect(await diagram.gesture({ kind: "remove", target: X }, revision)).toMatchObject(OUTDATED);
    expect(await diagram.gesture({ kind: "remove", target: X }, "unknown")).toMatchObject(OUTDATED);
    expect(diagram.text).toBe(swapped);
  });

  it("may follow the user's own gestures, unless it goes by place", async () => {
    const diagram = openSession(MODELS);
    const { revision } = diagram.status;
    await diagram.gesture({ kind: "remove", target: { ...X, name: "y" } });
    expect(
      (await diagram.gesture({ kind: "set-type", target: X, type: ":date" }, revision)).done,
    ).toBe(true);
    expect(
      await diagram.gesture({ kind: "move-field", model: "a", name: "x", to: 0 }, revision),
    ).toMatchObject(OUTDATED);
  });

  it("is refused when the text changes while the user is asked", async () => {
    const diagram = openSession(MODELS);
    diagram.onConfirm = () => Boolean(diagram.type(`; moved\n${MODELS}`));
    expect(
      await diagram.gesture({ kind: "remove", target: { kind: "model", name: "a" } }),
    ).toMatchObject(OUTDATED);
    expect(diagram.text).toBe(`; moved\n${MODELS}`);
  });
});

it("refuses gestures on broken text and in a read-only document", async () => {
  const edit = { kind: "add-model", name: "c" } as const;
  expect((await openSession(MODELS.slice(0, -1)).gesture(edit)).refusal).toContain("paused");
  expect((await openSession(MODELS, {}, true).gesture(edit)).refusal).toContain("read-only");
});

it("spells a new name as the file does, and finds a column that another model declares", async () => {
  const diagram = openSession(
    "{:my_table [[:id :serial]] :sub {:extends :my_table :fields [[:x :text]]}}",
  );
  await diagram.gesture({ kind: "rename", target: { ...X, model: "my_table" }, name: "new name" });
  expect(diagram.text).toContain(":fields [[:new_name :text");
});

it("makes a form with every option of the language's table", async () => {
  const diagram = openSession(MODELS);
  await diagram.send({ type: "inspect", address: { kind: "field", model: "b", name: "a_id" } });
  const { options } = diagram.last("form").form!;
  expect([...new Set(options.map(({ name, within }) => within ?? name))]).toEqual(
    optionsOf("field").map(({ name }) => name),
  );
  expect(options.find(({ name }) => name === "foreign-key")).toMatchObject({
    value: ":a/id",
    control: { choices: [":a/id"] },
  });
  expect(options.find(({ name }) => name === "backfill")?.within).toBe("migrate");
});

describe("the layout file", () => {
  const FILE = "models.layout.json";
  const save = (...names: string[]) => ({
    type: "save-layout",
    layout: { groups: [], places: names.map((name) => ({ id: `table:${name}`, x: 1, y: 2 })) },
  });

  it("keeps the place of a table that an unsaved edit removed, and drops unknown ones", async () => {
    const diagram = openSession(MODELS);
    await diagram.type(MODELS.replace(":b", ":c"));
    await diagram.send(save("a", "b", "c", "half_typed"));
    expect(Object.keys(JSON.parse(diagram.folder.read(FILE)).tables)).toEqual(["a", "b", "c"]);
  });

  it.each(["{ nonsense", '{"tables": {"a": {"x": 9, "y": 9}}}'])(
    "is not overwritten when it has become %s unnoticed",
    async (text) => {
      const diagram = openSession(MODELS);
      diagram.folder.write(FILE, text);
      await diagram.send(save("a"));
      expect(diagram.folder.read(FILE)).toBe(text);
      expect(diagram.messages.at(-1)?.type).toMatch(/^layout/);
    },
  );

  it("is left alone for as long as it is damaged", async () => {
    const diagram = openSession(MODELS, { [FILE]: "{" });
    await diagram.send(save("a"));
    expect(diagram.folder.read(FILE)).toBe("{");
    expect(diagram.last("layout-problem").problem).toContain("not valid JSON");
  });
});
