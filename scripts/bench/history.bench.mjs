// What a long history adds: the same 1,000 tables, made by one migration and by 1,000. And how
// `check` grows with a history in which each migration adds a table.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { largeActions, largeModels, migrationFiles } from "./support/large-schema.mjs";
import { CLI, measureNode, scratchFolder, sideBySide, writeFiles } from "./support/measure.mjs";
import { startPostgres } from "./support/postgres.mjs";

const COUNT = 1000;
const LIMIT_SECONDS = 0.5;

async function project(server, migrations) {
  const cwd = scratchFolder({ "models.edn": largeModels(COUNT), ...migrationFiles(migrations) });
  const env = { DATABASE_URL: await server.newDatabase() };
  const run = (...args) => measureNode(CLI, args, { cwd, env });
  run("check");
  writeFiles(cwd, { "models.edn": largeModels(COUNT, ["note"]) });

  // `explain` shows the same last migration in both projects, and `make` writes one more.
  const last = migrations.length + 1;
  run("make");
  run("migrate");
  writeFiles(cwd, { "models.edn": largeModels(COUNT, ["note", "another"]) });
  return {
    make() {
      const sample = run("make");
      rmSync(join(cwd, /Created migration: (.*)/.exec(sample.output)[1]));
      return sample;
    },
    list: () => run("list"),
    explain: () => run("explain", "--number", String(last)),
  };
}

async function checkGrowth() {
  const [few, many] = await sideBySide(
    [1500, 6000].map((count) => {
      const files = { "models.edn": largeModels(count), ...migrationFiles(largeActions(count)) };
      const cwd = scratchFolder(files);
      return () => measureNode(CLI, ["check"], { cwd });
    }),
  );
  const figures = ({ seconds, megabytes }) =>
    `${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB`;
  return {
    name: "check, 6,000 migrations beside 1,500",
    measured: `${figures(many)} beside ${figures(few)}`,
    target: "4 times as much or less",
    met: many.seconds <= 4 * few.seconds && many.megabytes <= 4 * few.megabytes,
  };
}

export default async function measure() {
  const server = await startPostgres();
  try {
    const actions = largeActions(COUNT);
    const short = await project(server, [actions.join("\n ")]);
    const long = await project(server, actions);
    const rows = [];
    for (const command of ["make", "list", "explain"]) {
      const [one, many] = await sideBySide([short[command], long[command]]);
      const added = many.seconds - one.seconds;
      rows.push({
        name: `${command}, 1,000 migrations beside one`,
        measured: `adds ${added.toFixed(2)} s (${many.seconds.toFixed(2)} s in all)`,
        target: `${LIMIT_SECONDS} s or less`,
        met: added <= LIMIT_SECONDS,
      });
    }
    return [...rows, await checkGrowth()];
  } finally {
    await server.stop();
  }
}
