import { execFileSync } from "node:child_process";
import { utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { checkProject } from "../../src/project/check";
import { rebaseMigrations } from "../../src/project/rebase/rebase";
import { ID, testProject } from "./support";

const post = (fields: string, more = "") => `{:post {:fields [${ID} ${fields}] ${more}}}`;
const BASE = post("[:title :text]");

/** The files that a branch adds to the base, named `0002_<side>` and so on. */
async function branch(side: string, ...versions: string[]) {
  const { make, migrations, read } = testProject();
  await make(BASE, { name: "base" });
  for (const models of versions) await make(models, { name: side });
  return Object.fromEntries(
    migrations().map((name) => [`migrations/${name}`, read(`migrations/${name}`)]),
  );
}

const theirs = () => branch("theirs", post("[:title :text] [:a :text]"));
const ours = () =>
  branch("ours", post("[:title :text] [:b :text]"), post("[:title :text] [:b :text] [:c :text]"));
const MERGED = post("[:title :text] [:a :text] [:b :text] [:c :text]");
const OURS_LAST = ["0001_base.edn", "0002_theirs.edn", "0003_ours.edn", "0004_ours.edn"];

async function repository(trunk: string) {
  const files = testProject({ ...(await branch("")), "models.edn": MERGED });
  const git = (...args: string[]) => {
    const config = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
    const all = [...config.flatMap((one) => ["-c", one]), ...args];
    execFileSync("git", all, { cwd: files.folder, stdio: "pipe" });
  };
  const commit = (added: Record<string, string>) => {
    for (const [name, text] of Object.entries(added)) files.write(name, text);
    git("add", "--all");
    git("commit", "--message", "More");
  };
  git("init", "--initial-branch", trunk);
  commit({});
  git("checkout", "-b", "feature");
  commit(await ours());
  git("checkout", trunk);
  commit(await theirs());
  return { ...files, git };
}

test("on a branch, the migrations that the main branch lacks move", async () => {
  const { project, git, migrations } = await repository("main");
  git("checkout", "feature");
  git("merge", "--no-edit", "main");
  await rebaseMigrations(project, { dryRun: true });
  expect(migrations()).toContain("0002_ours.edn");
  expect((await rebaseMigrations(project)).reason).toContain("main branch");
  expect(migrations()).toEqual(OURS_LAST);
  expect(await checkProject(project)).toEqual({ problems: [], changes: [] });
  expect((await rebaseMigrations(project)).moves).toEqual([]);
});

test("on the main branch, those that were merged later move", async () => {
  const { project, git, migrations } = await repository("main");
  git("merge", "--no-edit", "feature");
  expect((await rebaseMigrations(project)).reason).toContain("later");
  expect(migrations()).toEqual(OURS_LAST);
});

test("the branch that keeps its numbers can be named", async () => {
  const { project, git, migrations } = await repository("develop");
  git("checkout", "feature");
  git("merge", "--no-edit", "develop");
  await expect(rebaseMigrations(project, { onto: "nope" })).rejects.toThrow("no branch or commit");
  await rebaseMigrations(project, { onto: "develop" });
  expect(migrations()).toEqual(OURS_LAST);
});

test("without git, what a database has applied stays, or else the older files", async () => {
  const { project, path, migrations } = testProject({ ...(await ours()), ...(await theirs()) });
  const applied = async () => ["0001_base", "0002_ours", "0003_ours"];
  const { moves } = await rebaseMigrations(project, { applied, dryRun: true });
  expect(moves.map(({ to }) => to)).toEqual([path("migrations/0004_theirs.edn")]);
  utimesSync(path("migrations/0002_theirs.edn"), 1, 1);
  await rebaseMigrations(project);
  expect(migrations()).toEqual(OURS_LAST);
});

test("a database that applied the moved migrations carries on with its rows", async () => {
  const { project, write, newDatabase } = testProject(await ours());
  const database = await newDatabase();
  await database.migrate();
  await database.rows("insert into post (c) values ('kept')");
  write("migrations/0002_theirs.edn", (await theirs())["migrations/0002_theirs.edn"]!);
  await rebaseMigrations(project, { move: ["migrations/0002_ours.edn", "0003_ours"] });
  expect(await database.migrate({ outOfOrder: true })).toEqual(["0002_theirs"]);
  expect(await database.rows("select a, c from post")).toEqual([[null, "kept"]]);
  expect(await database.states()).toEqual(Array(4).fill("applied"));
});

test.each([
  ["add one column", post("[:title :text] [:a :text]"), post("[:title :text] [:a :date]")],
  ["alter one column", post("[:title [:varchar 9]]"), post('[:title :text {:default "x"}]')],
  ["drop and change a table", `{:other [[:x :date]]}`, post("[:title :text] [:a :date]")],
  ["change and drop a table", post("[:title :text] [:a :date]"), `{:other [[:x :date]]}`],
  ["drop and index a column", post(""), post("[:title :text {:index true}]")],
])("branches that %s are a conflict, and nothing moves", async (_, first, second) => {
  const files = { ...(await branch("theirs", first)), ...(await branch("ours", second)) };
  const { project, migrations } = testProject(files);
  await expect(rebaseMigrations(project, { move: ["0002_ours"] })).rejects.toThrow(
    /0002_ours.edn.*0002_theirs.edn.*tablewright make/,
  );
  expect(migrations()).toContain("0002_ours.edn");
});
