// `make` for one new column: beside drizzle-kit, and on ten times the tables.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { largeDrizzleSchema, largeModels } from "./support/large-schema.mjs";
import {
  CLI,
  installPeers,
  measureNode,
  scratchFolder,
  sideBySide,
  writeFiles,
} from "./support/measure.mjs";

const PEERS = ["drizzle-kit@0.31.11", "drizzle-orm@0.45.4"];
const NEW_COLUMN = ["note"];
const LEAST_SPEED_UP = 5;

/** Generates the first migration, and gives a contestant that generates the second again and again. */
function secondMigration({ cwd, script, args, file, textOf, output }) {
  writeFiles(cwd, { [file]: textOf([]) });
  rmSync(join(cwd, output), { recursive: true, force: true });
  measureNode(script, args, { cwd });
  const first = scratchFolder();
  cpSync(join(cwd, output), first, { recursive: true });
  writeFiles(cwd, { [file]: textOf(NEW_COLUMN) });

  return () => {
    rmSync(join(cwd, output), { recursive: true });
    cpSync(first, join(cwd, output), { recursive: true });
    const sample = measureNode(script, args, { cwd });
    if (readdirSync(join(cwd, output)).length !== readdirSync(first).length + 1) {
      throw new Error(`No migration was generated:\n${sample.output}`);
    }
    return sample;
  };
}

function tablewright(tables) {
  return secondMigration({
    cwd: scratchFolder(),
    script: CLI,
    args: ["make"],
    file: "models.edn",
    textOf: (columns) => largeModels(tables, columns),
    output: "migrations",
  });
}

function drizzle(tables) {
  const cwd = installPeers(...PEERS);
  return secondMigration({
    cwd,
    script: join(cwd, "node_modules", "drizzle-kit", "bin.cjs"),
    args: ["generate", "--dialect", "postgresql", "--schema", "schema.ts", "--out", "migrations"],
    file: "schema.ts",
    textOf: (columns) => largeDrizzleSchema(tables, columns),
    output: "migrations",
  });
}

const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;

export default async function measure() {
  const [ours, theirs, tenfold] = await sideBySide([
    tablewright(1000),
    drizzle(1000),
    tablewright(10_000),
  ]);
  const speedUp = theirs.seconds / ours.seconds;
  const memory = ours.megabytes / theirs.megabytes;
  const growth = ["seconds", "megabytes"].map((key) => tenfold[key] / ours[key]);
  return [
    { name: "make, one new column among 1,000 tables", measured: cost(ours) },
    { name: `${PEERS[0]} generate, the same`, measured: cost(theirs) },
    {
      name: "make beside drizzle-kit: speed",
      measured: `${speedUp.toFixed(1)} times as fast`,
      target: `${LEAST_SPEED_UP} times or more`,
      met: speedUp >= LEAST_SPEED_UP,
    },
    {
      name: "make beside drizzle-kit: memory",
      measured: `${Math.round(memory * 100)}% of its memory`,
      target: "under 100%",
      met: memory < 1,
    },
    { name: "make, one new column among 10,000 tables", measured: cost(tenfold) },
    {
      name: "10,000 tables beside 1,000",
      measured: `${growth[0].toFixed(1)} times the time, ${growth[1].toFixed(1)} the memory`,
      target: "12 times or less",
      met: Math.max(...growth) <= 12,
    },
  ];
}
