import { resolve } from "node:path";
import { expect, test } from "vitest";
import { bundleForNode } from "../../scripts/bundle-for-node.mjs";
import { runHostSuite } from "../../scripts/vscode/host-suite.mjs";
import { scratchDatabase } from "../support/postgres";

test("the suite inside the extension host passes, and migrates the database", async () => {
  const database = await scratchDatabase();
  const suite = resolve(".cache/host-suite.js");
  await bundleForNode("test/editor/host/suite.ts", suite, { external: ["vscode"], minify: false });

  expect(await runHostSuite(suite, { DATABASE_URL: database.url })).toBe(0);
  expect(await database.rows("select name from automigrate_migrations")).toEqual([
    ["0001_auto_create_table_account"],
  ]);
});
