import { expect, test } from "vitest";
import { importModels } from "../../../src/project/import/import-models";
import { projectWith } from "./support";

test("import fills an empty models file, but not one that has even a comment", async () => {
  const { project, connection, sql, read, write } = await projectWith(";; Mine\n{}");
  await sql("create table book (code text default 0)");
  await expect(importModels(project, { connection })).rejects.toThrow("never overwrites");
  write("models.edn", "{}\n");
  expect((await importModels(project, { connection })).problems).toEqual([]);
  expect(read("models.edn")).toBe('{:book [[:code :text {:default [:raw "0"]}]]}\n');
});
