import { expect, onTestFinished, test, vi } from "vitest";
import { addConnection } from "../../src/project/connections/add-connection";
import { defaultChoice, resolveConnection } from "../../src/project/connections/connection";
import { embeddedFolder } from "../../src/project/connections/embedded-folder";
import { findProjects, locateProject, projectOfFile } from "../../src/project/locate-project";
import { readSettings } from "../../src/project/read-settings";
import { scratchFolder } from "../support/scratch-folder";

test.each([
  [["resources/db/models.edn", "db/models.edn", "models.edn"], "resources/db/"],
  [["db/models.edn", "models.edn"], "db/"],
  [["models.edn"], ""],
  [[], "resources/db/"],
])("among %j the models are in '%s', and the other files beside them", (names, place) => {
  const { folder, path } = scratchFolder(Object.fromEntries(names.map((name) => [name, "{}"])));
  expect(locateProject(folder)).toMatchObject({
    root: folder,
    modelsFile: path(`${place}models.edn`),
    migrationsDir: path(`${place}migrations`),
    layoutFile: path(`${place}models.layout.json`),
  });
});

test("a project is the same from each of its folders and files", () => {
  const migration = "resources/db/migrations/0001_a.sql";
  const { folder, path } = scratchFolder({ "resources/db/models.edn": "{}", [migration]: "" });
  const project = locateProject(folder);
  for (const inner of ["resources", "resources/db", "resources/db/migrations"]) {
    expect(locateProject(path(inner))).toEqual(project);
  }
  expect(projectOfFile(project.modelsFile)?.project).toEqual(project);
  expect(projectOfFile(path(migration))?.project).toEqual(project);
  expect(projectOfFile(path("deps.edn"))).toBeUndefined();
  expect(projectOfFile(path("other/migrations/0001_a.edn"))).toBeUndefined();
});

test("the search does not leave the repository", () => {
  const { path } = scratchFolder({ "models.edn": "{}", "inner/.git/HEAD": "" });
  expect(locateProject(path("inner")).root).toBe(path("inner"));
});

test("a models file in the home folder is not the project of all below it", () => {
  const { folder, path } = scratchFolder({ "models.edn": "{}", "shop/README.md": "" });
  vi.stubEnv(process.platform === "win32" ? "USERPROFILE" : "HOME", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(locateProject(path("shop")).root).toBe(path("shop"));
  expect(locateProject(folder).modelsFile).toBe(path("models.edn"));
});

test("settings give the paths, and flags win over them", () => {
  const { folder, path } = scratchFolder({
    "tablewright.edn": '{:models "sql\\\\shop.edn" :migrations "steps" :migrations-table "done"}',
  });
  expect(projectOfFile(path("sql/shop.edn"))?.project).toMatchObject({
    root: folder,
    layoutFile: path("sql/shop.layout.json"),
    migrationsDir: path("steps"),
    migrationsTable: "done",
  });
  const flags = {
    resourcesDir: "r",
    modelsFile: "m.edn",
    migrationsDir: "d",
    migrationsTable: "t",
  };
  expect(locateProject(folder, flags)).toMatchObject({
    modelsFile: path("r/m.edn"),
    migrationsDir: path("r/d"),
    migrationsTable: "t",
  });
});

test("all projects of a workspace are found, also one with wrong settings", () => {
  const { folder, path } = scratchFolder({
    "a/db/models.edn": "{}",
    "bb/tablewright.edn": "{:modles 1}",
    "node_modules/c/models.edn": "{}",
  });
  const found = findProjects(folder);
  expect(found.map(({ project }) => project.root)).toEqual([path("a"), path("bb")]);
  expect(found[1]!.problems).toMatchObject([{ line: 1, column: 2, code: "unknown-setting" }]);
  expect(() => locateProject(path("bb"))).toThrow("tablewright.edn:1:2: Unknown setting :modles");
});

test.each([
  ["[]", "Expected a map"],
  ["{:models 3}", "Expected text"],
  ['{:models "a" :models "b"}', "given twice"],
  ["{:connections {:a {}}}", "either :url or :url-env"],
  ['{:connections {:a {:url "postgres://h/d" :protect true}}}', "Did you mean :protected?"],
  ['{:connections {:a {:url "postgres://u:secret@h/d"}}}', "holds a password"],
  ['{:connections {:a {:url "jdbc:postgresql://h/d?password=secret"}}}', "holds a password"],
  ['{:connections {:a {:url-env "postgres://u:secret@h/d"}}}', "name of an environment variable"],
  ['{:default-connection :devv :connections {:dev {:url-env "A"}}}', "Did you mean :dev?"],
  ['{:ignore {:tables "a"}}', "vector of names"],
  ["{:advice {:no-primary-key 0}}", "true or false"],
])("the settings %s are refused", (text, message) => {
  const read = readSettings(text);
  expect(read.problems.map((problem) => problem.message).join()).toContain(message);
  expect(JSON.stringify(read)).not.toContain("secret");
});

const CONNECTIONS = `{:default-connection :dev
 :connections {:dev {:url "postgres://app@localhost/dev" :password-env "DEV_PASSWORD"}
               :prod {:url "postgres://app@localhost/prod" :protected true}
               :stage {:url-env "STAGE_URL" :protected true}}}`;

test("the environment wins over .env, and both over the default connection", () => {
  const { folder, write } = scratchFolder({ "tablewright.edn": CONNECTIONS });
  const project = locateProject(folder);
  const label = (env = {}) => resolveConnection(project, defaultChoice(project, env)!, env).label;
  expect(label()).toBe("dev (app@localhost:5432/dev)");
  write(".env", Buffer.from('\uFEFFDATABASE_URL="postgres://a:pw@localhost/file"\r\n', "utf16le"));
  expect(label()).toBe("a@localhost:5432/file");
  expect(label({ DATABASE_URL: "jdbc:postgresql://localhost/own?user=b" })).toBe(
    "b@localhost:5432/own",
  );
});

test("a protected database is protected by whatever way it is reached", () => {
  const project = locateProject(scratchFolder({ "tablewright.edn": CONNECTIONS }).folder);
  const isProtected = (url: string) =>
    resolveConnection(project, { kind: "url", url }, {}).protected;
  expect(isProtected("jdbc:postgresql://127.0.0.1:5432/prod?user=admin")).toBe(true);
  expect(isProtected("postgres://app@localhost/dev")).toBe(false);
});

test("a named connection takes its password and its URL from variables", () => {
  const project = locateProject(scratchFolder({ "tablewright.edn": CONNECTIONS }).folder);
  const named = (name: string) =>
    resolveConnection(project, { kind: "named", name }, { DEV_PASSWORD: "pw" });
  const { target } = named("dev");
  expect(target.kind === "server" && target.secrets().password).toBe("pw");
  expect(() => named("stage")).toThrow("STAGE_URL is not set");
  expect(() => named("postgres://a:pw@db")).toThrow(/^Expected the name of a connection. [^@]*$/);
  expect(() => named("prd")).toThrow("Did you mean prod?");
});

test("each project has an embedded database of its own, outside its folder", () => {
  const { folder, path } = scratchFolder({ "a/db/models.edn": "{}", "b/db/models.edn": "{}" });
  const of = (start: string) => embeddedFolder(locateProject(path(start)), {});
  expect(of("a/db")).toBe(of("a"));
  expect(of("b")).not.toBe(of("a"));
  expect(of("a")).not.toContain(folder);
});

// Other systems spell the path that is hashed in another way.
test.runIf(process.platform === "linux")("the embedded database's folder keeps its name", () => {
  const root = "/Users/ada/My Shop";
  const found = locateProject(scratchFolder({ "models.edn": "{}" }).folder);
  const project = { ...found, root, modelsFile: `${root}/db/models.edn` };
  expect(embeddedFolder(project, { TABLEWRIGHT_DATA_DIR: "/data" })).toBe(
    "/data/databases/my-shop-d2065fe1bbdb",
  );
});

test.each(["", ";; ours", '{:models "a.edn"} ; ours', CONNECTIONS])(
  "a connection is added to the settings %j",
  (before) => {
    const added = { name: "qa", url: "postgres://localhost/qa", protected: true };
    const { text } = addConnection(before, added);
    const { connections } = readSettings(text).settings;
    expect(connections).toMatchObject([...readSettings(before).settings.connections, added]);
    expect(text.includes("ours")).toBe(before.includes("ours"));
    expect(() => addConnection(before, { ...added, url: "postgres://a:b@c" })).toThrow("password");
  },
);

test.each([
  [
    "A=1\n<<<<<<< HEAD\nDATABASE_URL=a\n=======\nDATABASE_URL=b\n>>>>>>> x",
    ":2:1: A merge conflict",
  ],
  ["MOTTO=“not ours”\nDEV_PASSWORD=“pw”", ":2:14: This is a curly quote"],
  ["  DATABASE_URL = “postgres://a”", ":1:18: This is a curly quote"],
  ["COLOUR=a#b\nDATABASE_URL=postgres://a:12#34@localhost/b", ":2:29: A # starts a comment"],
  ["DATABASE_URL=postgres://${NOBODY}@localhost/b", ":1:14: A ${…} in this value"],
  ["A=${DATABASE_URL}\nDATABASE_URL=${A}", ":1:3: A ${…} in this value"],
  ["A=1\n" + Buffer.from("B=2\r\n", "utf16le"), ":2:2: The file goes on in UTF-16"],
])("the .env %j is refused with its place", (text, message) => {
  const { folder } = scratchFolder({ "tablewright.edn": CONNECTIONS, ".env": text });
  const project = locateProject(folder);
  expect(() => resolveConnection(project, defaultChoice(project, {})!, {})).toThrow(message);
});

test("a variable in .env may be made of others, unless it is in single quotes", () => {
  const env = [
    "DB=${APP}_dev # ours",
    'SHOP="postgres://${WHO}@${DB_HOST:-localhost}/${DB}"',
    "PGPASSWORD='${a}#b'",
    "APP=shop",
    "DATABASE_URL=${UNSET}",
  ];
  const project = locateProject(scratchFolder({ ".env": env.join("\r\n") }).folder);
  const { label, target } = resolveConnection(
    project,
    { kind: "variable", variable: "SHOP" },
    { WHO: "ann" },
  );
  expect(label).toBe("ann@localhost:5432/shop_dev");
  expect(target.kind === "server" && target.secrets().password).toBe("${a}#b");
});

test("a Windows path whose backslash makes an escape is refused", () => {
  expect(readSettings('{:models "db\\tables.edn"}').problems).toMatchObject([
    { message: expect.stringContaining("Write a path with /") },
  ]);
});

test("a new connection replaces only one of the very same name", () => {
  const before = '{:connections {:my-db {:url "postgres://a"}}}';
  const after = (name: string) =>
    readSettings(
      addConnection(before, { name, url: "postgres://b", protected: false }).text,
    ).settings.connections.map(({ url }) => url);
  expect(after("my_db")).toEqual(["postgres://a", "postgres://b"]);
  expect(after("my-db")).toEqual(["postgres://b"]);
});
