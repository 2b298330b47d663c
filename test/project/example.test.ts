import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answering, testProject } from "./support";

const EXAMPLE = "examples/box-office";

test("the steps in the example's README work", async () => {
  const project = testProject();
  cpSync(join(EXAMPLE, "db/migrations"), join(project.folder, "migrations"), { recursive: true });
  const database = await project.newDatabase();
  await database.migrate();
  const lacking = await database.rows("select id from customer where phone is null order by id");
  expect(lacking).not.toEqual([]);

  const [required] = /\[:phone .*\]/.exec(readFileSync(join(EXAMPLE, "README.md"), "utf8"));
  const models = readFileSync(join(EXAMPLE, "db/models.edn"), "utf8");
  await project.make(models.replace("[:phone [:varchar 30]]", required), {
    questioner: answering({ backfill: async () => '"unknown"' }),
  });
  await database.migrate();
  expect(
    await database.rows("select id from customer where phone = 'unknown' order by id"),
  ).toEqual(lacking);
});
