import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { npm, ROOT } from "../../run.mjs";

export const CLI = join(ROOT, "dist", "cli.js");
export const RUNS = Number(process.env.BENCH_RUNS ?? 5);

const REPORT_USAGE = fileURLToPath(new URL("report-usage.cjs", import.meta.url));

/** A folder with these files, which is removed when the benchmark ends. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tablewright-bench-"));
  process.setMaxListeners(process.getMaxListeners() + 1);
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Installs packages, such as `drizzle-kit@0.31.4`, outside the dependencies. Gives their folder. */
export function installPeers(...packages) {
  const folder = join(ROOT, ".cache", "peers", packages.join("+").replace(/[^\w.+-]/g, "_"));
  if (!existsSync(join(folder, "node_modules", ".package-lock.json"))) {
    writeFiles(folder, { "package.json": '{ "private": true }\n' });
    npm(["install", "--no-audit", "--no-fund", "--loglevel=error", ...packages], { cwd: folder });
  }
  return folder;
}

/** Runs a whole process, and throws if it fails. */
export function measureProcess(program, args, options = {}) {
  const start = performance.now();
  const run = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
  const seconds = (performance.now() - start) / 1000;
  if (run.error) throw run.error;
  if (run.status !== 0) throw new Error(`${program} failed:\n${run.stdout}${run.stderr}`);
  return { seconds, output: run.stdout };
}

/** Without the settings that slow the start of every Node process, and apart from the user's data. */
const NODE_ENVIRONMENT = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  NODE_OPTIONS: undefined,
  TABLEWRIGHT_DATA_DIR: scratchFolder(),
};

/** The same for a Node script, with its peak memory. `env` adds to the environment. */
export function measureNode(script, args, { cwd, env } = {}) {
  const usageFile = join(scratchFolder(), "usage");
  const result = measureProcess(process.execPath, ["--require", REPORT_USAGE, script, ...args], {
    cwd,
    env: { ...NODE_ENVIRONMENT, ...env, BENCH_USAGE_FILE: usageFile },
  });
  const peaks = readFileSync(usageFile, "utf8").trim().split("\n").map(Number);
  return { ...result, megabytes: Math.max(...peaks) / 1024 };
}

export function percentile(values, share) {
  const sorted = values.toSorted((left, right) => left - right);
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
}

/**
 * Runs the contestants in turn, so that a busy moment hits all alike. After one round to warm up,
 * it gives the median seconds and megabytes of each.
 */
export async function sideBySide(contestants, runs = RUNS) {
  const samples = contestants.map(() => []);
  for (let round = 0; round <= runs; round++) {
    for (const [index, contestant] of contestants.entries()) {
      const sample = await contestant();
      if (round > 0) samples[index].push(sample);
    }
  }
  return samples.map((own) => {
    const median = (key) =>
      percentile(
        own.map((sample) => sample[key]),
        0.5,
      );
    return { seconds: median("seconds"), megabytes: median("megabytes") };
  });
}
