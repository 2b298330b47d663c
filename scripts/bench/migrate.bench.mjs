// `migrate` beside psql, on the SQL that `migrate --dry-run` prints. It needs psql on the PATH.
import { largeActions, largeModels, migrationFiles } from "./support/large-schema.mjs";
import {
  CLI,
  measureNode,
  measureProcess,
  scratchFolder,
  sideBySide,
  writeFiles,
} from "./support/measure.mjs";
import { startPostgres } from "./support/postgres.mjs";

const COUNT = 1000;
const LIMIT = 1.3;

function oneMigration() {
  const cwd = scratchFolder({ "models.edn": largeModels(COUNT) });
  measureNode(CLI, ["make"], { cwd });
  return cwd;
}

function oneForEachTable() {
  return scratchFolder({
    "models.edn": largeModels(COUNT),
    ...migrationFiles(largeActions(COUNT)),
  });
}

async function besidePsql(server, name, cwd) {
  const migrate = async (...flags) =>
    measureNode(CLI, ["migrate", "--url", await server.newDatabase(), ...flags], { cwd });
  const { output } = await migrate("--dry-run");
  writeFiles(cwd, { "all.sql": output.replace(/^(SQL for|Dry run:) .*/gm, "") });

  const psqlFlags = ["-Xq", "-v", "ON_ERROR_STOP=1", "-f", "all.sql"];
  const [ours, psql] = await sideBySide([
    migrate,
    async () => measureProcess("psql", [...psqlFlags, await server.newDatabase()], { cwd }),
  ]);
  const ratio = ours.seconds / psql.seconds;
  const times = `${ours.seconds.toFixed(2)} s and ${psql.seconds.toFixed(2)} s`;
  return {
    name: `migrate beside psql, ${name}`,
    measured: `${ratio.toFixed(2)} times as long (${times})`,
    target: `${LIMIT} times or less`,
    met: ratio <= LIMIT,
  };
}

export default async function measure() {
  const server = await startPostgres();
  try {
    return [
      await besidePsql(server, "one migration of 1,000 tables", oneMigration()),
      await besidePsql(server, "1,000 migrations of one table", oneForEachTable()),
    ];
  } finally {
    await server.stop();
  }
}
