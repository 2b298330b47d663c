// What users' migration files run must not change by accident. Each folder of `pinned` is a history,
// and the `.txt` beside a migration has its checksum, and its SQL and hazards in both directions.
// After a deliberate change, run this with `--update` and review the difference.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Script } from "../../src/database/migration";
import { statementsOf } from "../../src/plan/stage";
import type { Hazard, LatentHazard } from "../../src/plan/statement";
import { explainMigration } from "../../src/project/explain";
import { loadHistory } from "../../src/project/history/history";
import { runnableMigrations } from "../../src/project/history/runnable";
import { hazardsOf, type Preview, previewSql } from "../../src/project/preview";
import { answering, testProject } from "../project/support";

const PINNED = join(import.meta.dirname, "pinned");

function section(title: string, entries: readonly string[]): string[] {
  return entries.length === 0 ? [] : [`--- ${title}`, ...entries, ""];
}

function probeOf({ kind, message, probe }: Hazard): string[] {
  if (!probe) return [];
  const lines = [...(probe.settings ?? []), probe.sql, probe.finding, probe.findingOfOne];
  return [[`${kind}: ${message}`, ...lines].join("\n  ")];
}

function latentText({ kind, message, advice, sql, isUncertain }: LatentHazard): string {
  const head = `${kind}${isUncertain ? " (uncertain)" : ""}: ${message}`;
  return [head, ...(advice ? [advice] : []), sql].join("\n  ");
}

function unprinted(script: Script): string[] {
  const statements = statementsOf(script);
  const latent = statements.flatMap(({ latentHazards = [] }) => latentHazards);
  const failures = statements.flatMap(({ failure }) => failure ?? []);
  return [
    ...section("Probes", hazardsOf(script).flatMap(probeOf)),
    ...section("Hazards where the database has more than the models", latent.map(latentText)),
    ...section("What a failure means", failures),
  ];
}

function textOf(preview: Preview): string[] {
  return [
    `=== ${preview.direction.toUpperCase()}`,
    "",
    ...section("Actions", preview.actions),
    ...section("SQL", [previewSql(preview)]),
    ...unprinted(preview.script),
  ];
}

describe.each(readdirSync(PINNED))("%s", (name) => {
  const folder = join(PINNED, name);
  const files = readdirSync(folder).filter((file) => !file.endsWith(".txt"));
  // The snapshots would be refused in a folder of migrations.
  const copies = Object.fromEntries(
    files.map((file) => [`migrations/${file}`, readFileSync(join(folder, file))]),
  );

  test.each(files)("%s", async (file) => {
    const { project } = testProject(copies);
    const number = parseInt(file);
    const migration = runnableMigrations(project, loadHistory(project))[number - 1];
    const lines = [
      `Checksum: ${await migration?.checksum()}`,
      "",
      ...textOf(await explainMigration(project, number, "forward")),
      ...textOf(await explainMigration(project, number, "backward")),
    ];
    await expect(lines.join("\n")).toMatchFileSnapshot(join(folder, file.replace(/\w+$/, "txt")));
  });

  test("the history applies and reverts", async () => {
    const database = await testProject(copies).newDatabase();
    const questioner = answering({ confirm: async () => true });
    expect(await database.migrate({ questioner })).toHaveLength(files.length);
    expect(await database.migrate({ questioner, number: 0 })).toHaveLength(files.length);
  });
});

test("runners of every release take the same advisory lock", async () => {
  const database = await testProject({
    "migrations/0001_locks.sql": `CREATE TABLE held AS SELECT classid::bigint, objid::bigint
      FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()`,
  }).newDatabase();
  await database.migrate();
  expect(await database.rows("select * from held")).toEqual([["1952539244", "767096089"]]);
});
