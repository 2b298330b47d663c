// `seed` as a whole process, from its start to the commit.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../run.mjs";
import { CLI, measureNode, scratchFolder, sideBySide } from "./support/measure.mjs";
import { startPostgres } from "./support/postgres.mjs";

const ROWS = 100_000;
const TARGET_SECONDS = 10;

const ONE_TABLE = `
{:customer [[:id :bigserial {:primary-key true}]
            [:name :text {:null false}]
            [:email [:varchar 255] {:null false :unique true}]
            [:city :text]
            [:notes :text]
            [:age :integer {:check [:between :age 21 99]}]
            [:balance [:numeric 10 2] {:null false}]
            [:token :uuid {:null false :unique true}]
            [:created-at :timestamptz {:null false}]
            [:referrer-id {:foreign-key :customer/id}]]}`;

export default async function bench() {
  const example = readFileSync(join(ROOT, "examples", "box-office", "db", "models.edn"), "utf8");
  const server = await startPostgres();
  const contestant = (models, tables) => {
    const cwd = scratchFolder({ "models.edn": models });
    measureNode(CLI, ["make"], { cwd });
    return async () => {
      const url = await server.newDatabase();
      measureNode(CLI, ["migrate", "--url", url], { cwd });
      const run = measureNode(CLI, ["seed", "--rows", `${ROWS / tables}`, "--url", url], { cwd });
      const counts = [...run.output.matchAll(/^ {2}- .*: (\d+)$/gm)].map(([, count]) =>
        Number(count),
      );
      if (counts.reduce((sum, count) => sum + count, 0) !== ROWS)
        throw new Error(`Not ${ROWS} rows:\n${run.output}`);
      return run;
    };
  };
  try {
    const results = await sideBySide([contestant(example, 10), contestant(ONE_TABLE, 1)]);
    return ["the example's ten tables", "one table of ten columns"].map((shape, index) => ({
      name: `seed, 100,000 rows into ${shape}`,
      measured: `${results[index].seconds.toFixed(1)} s, ${Math.round(results[index].megabytes)} MB`,
      target: `< ${TARGET_SECONDS} s`,
      met: results[index].seconds < TARGET_SECONDS,
    }));
  } finally {
    await server.stop();
  }
}
