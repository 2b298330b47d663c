// Runs the commands of each page in order, in one project, as a reader who follows it would.
// A models file that stands right above some commands is the project's from there on.
import { expect, test } from "vitest";
import { type Block, blocksOf, commandsIn, PAGES } from "../docs/pages";
import { useCommandLine } from "../support/cli";
import { scratchDatabase } from "../support/postgres";

const scratchProject = useCommandLine(["faker", "dbml"]);

const SOURCES_TO_IMPORT: Record<string, string> = {
  sql: "create table book (id serial primary key);",
  dbml: "Table book {\n  id integer [pk]\n}",
};

/** `lsp` waits for an editor, and has tests of its own. */
const commandsOf = ({ language, text }: Block) =>
  language === "sh" ? commandsIn(text).filter(([name]) => name !== "lsp") : [];

/** A project with the change that `model.old=new` or `old=new` answers. */
function projectAwaitingRename(flag: string) {
  const [source = "", to] = flag.split("=");
  const [model, field] = source.split(".");
  const project = scratchProject({ "models.edn": `{:${model} [[:${field ?? "id"} :text]]}` });
  project.must("make");
  project.write("models.edn", field ? `{:${model} [[:${to} :text]]}` : `{:${to} [[:id :text]]}`);
  return project;
}

const pages = PAGES.filter((page) => blocksOf(page).flatMap(commandsOf).length > 0);

test.each(pages)("the commands of %s work", { timeout: 900_000 }, async (page) => {
  const database = await scratchDatabase();
  const project = scratchProject({}, { DATABASE_URL: database.url });
  const commands = blocksOf(page).flatMap(commandsOf);
  if (commands[0]?.[0] !== "init") {
    project.must("init");
    project.must("model", "author", "--migrate");
    if (commands.flat().includes("--embedded")) project.must("migrate", "--embedded");
  }

  async function expectToWork(args: string[], showsModels: boolean) {
    let place = project;
    if (args.includes("--rename") && !showsModels) {
      place = projectAwaitingRename(args[args.indexOf("--rename") + 1]!);
    } else if (args[0] === "import" && args.includes("--from")) {
      const file = args[args.indexOf("--from") + 1]!;
      place = scratchProject({ [file]: SOURCES_TO_IMPORT[file.split(".").at(-1)!]! });
    } else if (args[0] === "import") {
      // It is for a database that has no project yet.
      project.remove("resources");
      await database.rows("drop table if exists automigrate_migrations");
    }
    // Whatever server an example names, the test's own stands in for it.
    const { status, stderr } = place.run(
      ...args.map((arg) => (/:\/\//.test(arg) ? database.url : arg)),
    );
    expect(status, `tablewright ${args.join(" ")}\n${stderr}`).toBe(0);
  }

  let showsModels = false;
  for (const block of blocksOf(page)) {
    for (const args of commandsOf(block)) await expectToWork(args, showsModels);
    showsModels = block.language === "clojure" && block.leadsIntoNext;
    if (showsModels) project.write("resources/db/models.edn", block.text);
  }
});
