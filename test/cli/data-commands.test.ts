import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { useCommandLine } from "../support/cli";
import { scratchDatabase } from "../support/postgres";

const scratchProject = useCommandLine(["faker"]);
const MODELS = `{:author [[:id :serial {:primary-key true}] [:name :text]]
                 :book [[:author-id {:foreign-key :author/id :null false}]]}`;

test("seed fills a migrated database, and prints the same rows as SQL without one", async () => {
  const { url, rows, client } = await scratchDatabase();
  const { run, must } = scratchProject({ "models.edn": MODELS });
  must("make");
  expect(run("seed", "--url", url)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("migrate first"),
  });
  must("migrate", "--url", url);
  expect(must("seed", "--rows", "3", "--seed", "7", "--url", url)).toMatch(
    /\n {2}- author: 3\n {2}- book: 3\n$/,
  );
  const [[name]] = await rows(
    "select replace(name, '''', '''''') from author where name is not null",
  );
  expect(must("seed", "--rows", "3", "--seed", "7", "--sql")).toContain(`'${name}'`);
  await client.query(must("seed", "--rows", "3", "--sql", "--url", url));
  expect(await rows("select count(*)::int from author")).toEqual([[6]]);
});

test("seed refuses a protected connection", async () => {
  const { url, rows, client } = await scratchDatabase();
  const settings = '{:connections {:live {:url-env "LIVE" :protected true}}}';
  const { run, must } = scratchProject(
    { "models.edn": MODELS, "tablewright.edn": settings },
    { LIVE: url },
  );
  await client.query(must("export", "--format", "sql"));
  expect(run("seed", "--connection", "live")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("protected"),
  });
  expect(await rows("select from author")).toEqual([]);
});

test("faker is not in the command line's own bundle", () => {
  expect(readFileSync(scratchProject().cli, "utf8")).not.toContain("FakerError");
});

test("export prints or writes a format, but never over the project's files", () => {
  const { run, must, read } = scratchProject({ "models.edn": MODELS });
  must("export", "--format", "mermaid", "--output", "docs/schema.mmd");
  expect(read("docs/schema.mmd")).toBe(must("export", "-f", "mermaid"));
  expect(run("export", "-f", "sql", "-o", "models.edn").status).toBe(1);
  expect(run("export", "-f", "sql", "-o", "migrations/schema.sql").status).toBe(1);
  expect(read("models.edn")).toBe(MODELS);
  expect(run("export", "--format", "yaml").stderr).toContain(
    "sql, typescript, json-schema, openapi, mermaid, dbml",
  );
});
