// `migrate` beside psql, on the SQL that `explain` prints. It needs psql on the PATH.
import { largeModels } from "./support/large-schema.mjs";
import {
  CLI,
  measureNode,
  measureProcess,
  scratchFolder,
  sideBySide,
  writeFiles,
} from "./support/measure.mjs";
import { startPostgres } from "./support/postgres.mjs";

const LIMIT = 1.3;

export default async function measure() {
  const cwd = scratchFolder({ "models.edn": largeModels(1000) });
  measureNode(CLI, ["make"], { cwd });
  const { output } = measureNode(CLI, ["explain", "--number", "1"], { cwd });
  writeFiles(cwd, { "migration.sql": output.slice(output.indexOf("BEGIN;")) });

  const server = await startPostgres();
  try {
    const psqlFlags = ["-Xq", "-v", "ON_ERROR_STOP=1", "-f", "migration.sql"];
    const [ours, psql] = await sideBySide([
      async () => measureNode(CLI, ["migrate", "--url", await server.newDatabase()], { cwd }),
      async () => measureProcess("psql", [...psqlFlags, await server.newDatabase()], { cwd }),
    ]);
    const ratio = ours.seconds / psql.seconds;
    const times = `${ours.seconds.toFixed(2)} s and ${psql.seconds.toFixed(2)} s`;
    return [
      {
        name: "migrate beside psql, 1,000 tables",
        measured: `${ratio.toFixed(2)} times as long (${times})`,
        target: `${LIMIT} times or less`,
        met: ratio <= LIMIT,
      },
    ];
  } finally {
    await server.stop();
  }
}
