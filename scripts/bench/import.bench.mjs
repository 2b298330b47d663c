// `import` and `drift` on a database of 1,000 tables.
import { largeModels } from "./support/large-schema.mjs";
import { CLI, measureNode, scratchFolder, sideBySide } from "./support/measure.mjs";
import { startPostgres } from "./support/postgres.mjs";

const LIMIT_SECONDS = 3;

export default async function measure() {
  const server = await startPostgres();
  try {
    const url = await server.newDatabase();
    const cwd = scratchFolder({ "models.edn": largeModels(1000) });
    measureNode(CLI, ["make"], { cwd });
    measureNode(CLI, ["migrate", "--url", url], { cwd });
    const [imported, drift] = await sideBySide([
      () => measureNode(CLI, ["import", "--url", url], { cwd: scratchFolder() }),
      () => measureNode(CLI, ["drift", "--url", url], { cwd }),
    ]);
    const figures = ({ seconds, megabytes }) =>
      `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
    return [
      {
        name: "import, 1,000 tables",
        measured: figures(imported),
        target: `${LIMIT_SECONDS} s or less`,
        met: imported.seconds <= LIMIT_SECONDS,
      },
      { name: "drift, 1,000 tables", measured: figures(drift) },
    ];
  } finally {
    await server.stop();
  }
}
