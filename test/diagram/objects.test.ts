import { expect, it } from "vitest";
import { TOP_LEVEL_OPTIONS } from "../../src/models/language/language";
import { readModels } from "../../src/models/read-models";
import { migrationsOf, openSession } from "./support";

const BOOK = ":book [[:id :serial {:primary-key true}] [:day :date]]";
const MODELS = `{:db/extensions [:pg-trgm :postgres-fdw] ; search
 :db/schemas [:archive]
 :db/sequences [:ticket]
 :db/servers [[:far {:wrapper :postgres-fdw}]]
 :db/functions [[:shout {:returns :trigger :language :plpgsql :body "begin return new; end"}]]
 ${BOOK}
 :remote [[:note :text]]}`;

async function inspect(diagram, address) {
  await diagram.send({ type: "inspect", address });
  return diagram.last("form").form;
}

async function listed(diagram) {
  const { lists } = await inspect(diagram, { kind: "database" });
  return lists.flatMap(({ items }) =>
    items.map(({ address, change }) => [address.kind, address.name, change?.kind].join(" ").trim()),
  );
}

/** The text after gestures that must all be taken, and leave no error. */
async function after(models, ...edits) {
  const diagram = openSession(models);
  for (const edit of edits) expect((await diagram.gesture(edit)).refusal).toBeUndefined();
  expect(readModels(diagram.text).problems).toEqual([]);
  return diagram.text;
}

it("has a list or a form for every top-level key of the language", async () => {
  const { lists, naming } = await inspect(openSession(MODELS), { kind: "database" });
  expect(["db/naming", ...lists.map(({ object }) => `db/${object}s`)]).toEqual([
    ...TOP_LEVEL_OPTIONS.map(({ name }) => name),
    "db/views",
  ]);
  expect(naming.map(({ name }) => name)).toContain("table-case");
});

it("marks the objects that no migration holds yet, and keeps those that are to go", async () => {
  const now = MODELS.replace(":ticket", ":receipt").replace("return new", "return old");
  expect(await listed(openSession(now, migrationsOf(MODELS)))).toEqual([
    "schema archive",
    "extension pg_trgm",
    "extension postgres_fdw",
    "sequence receipt added",
    "sequence ticket removed",
    "function shout changed",
    "server far",
  ]);
});

it("tells the error of an object that has no card", async () => {
  const diagram = openSession(MODELS.replace(":language :plpgsql ", ""));
  const form = await inspect(diagram, { kind: "function", name: "shout" });
  expect(form.problem).toContain(":language");
});

it.each([
  ["extension", undefined, {}, ":db/extensions [:new-one]"],
  ["schema", undefined, { comment: '"Old"' }, ':db/schemas [[:new-one {:comment "Old"}]]'],
  ["sequence", undefined, { start: "5" }, ":db/sequences [[:new-one {:start 5}]]"],
  ["type", ":domain", { type: ":text" }, ":db/types [[:new-one :domain {:type :text}]]"],
  ["view", undefined, { view: '"select 1\nfrom book"' }, ':new-one {:view "select 1\nfrom book"}'],
])("adds to the %ss", async (object, type, options, written) => {
  const edit = { kind: "add-object", object, name: "new one", type, options };
  expect(await after(`{${BOOK}}`, edit)).toContain(written);
});

it("refuses an object that is there already, or lacks what it needs", async () => {
  const diagram = openSession(MODELS);
  const refusal = async (object, name) =>
    (await diagram.gesture({ kind: "add-object", object, name })).refusal;
  expect(await refusal("extension", "pg_trgm")).toContain("exists already");
  expect(await refusal("function", "whisper")).toContain("missing");
  expect(await refusal("view", "titles")).toContain("query");
  expect(diagram.text).toBe(MODELS);
});

it("changes and removes an extension and a schema, and nothing around them", async () => {
  const target = { kind: "extension", name: "pg_trgm" };
  const set = (value) => ({ kind: "set-option", target, option: "schema", value });
  expect(await after(MODELS, set('"ext"'))).toBe(
    MODELS.replace(":pg-trgm", '[:pg-trgm {:schema "ext"}]'),
  );
  expect(await after(MODELS, set('"ext"'), set(null), { kind: "unlist", target })).toBe(
    MODELS.replace(":pg-trgm ", ""),
  );
  expect(await after(MODELS, { kind: "unlist", target: { kind: "schema", name: "archive" } })).toBe(
    MODELS.replace(" :db/schemas [:archive]\n", ""),
  );
});

it("sets naming rules, and leaves no trace of the last one", async () => {
  const set = (option, value) => ({ kind: "set-naming", option, value });
  const on = [set("plural", "true"), set("field-case", ":camel")];
  expect(await after(MODELS, ...on)).toContain(":db/naming {:plural true :field-case :camel}");
  expect(await after(MODELS, ...on, set("plural", null), set("field-case", null))).toBe(MODELS);
});

it("makes a table foreign, or a child", async () => {
  const set = (name, option, value, within?) => {
    return { kind: "set-option", target: { kind: "model", name }, within, option, value };
  };
  expect(await after(MODELS, set("remote", "server", ":far", "foreign"))).toContain(
    ":foreign {:server :far}",
  );
  expect(await after(MODELS, set("remote", "inherits", "[:book]"))).toContain(":inherits [:book]");
});

it("adds a partition from the form of its table", async () => {
  const diagram = openSession("{:visit {:fields [[:day :date]] :partition-by [:range :day]}}");
  const address = { kind: "model", name: "visit" };
  const { object, given } = (await inspect(diagram, address)).partitions;
  const options = { ...given, bounds: ":default" };
  await diagram.gesture({ kind: "add-object", object, name: "rest", options });
  expect(diagram.text).toContain(":rest {:partition-of :visit :bounds :default}");
  expect((await inspect(diagram, address)).partitions.items).toMatchObject([
    { card: "table:rest" },
  ]);
});
