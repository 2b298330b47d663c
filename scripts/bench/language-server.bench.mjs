// The language server over stdio on 1,000 tables, as a user types a field into the middle of the
// file, beside Prisma's linter on the same schema. Each time runs from sending the edit to having
// read the whole answer.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { largeModels, largePrismaSchema } from "./support/large-schema.mjs";
import { CLI, installPeers, measureNode, percentile, scratchFolder } from "./support/measure.mjs";

const TABLES = 1000;
const PRISMA = "@prisma/prisma-schema-wasm@8.1.0-2.59be4fda12412a79eeb9c2ae727b6aa723593323";
/** Typed key by key with no bracket closed ahead, so most versions of the file are broken. */
const TYPED = "[:table_7_id :integer {:foreign-key :table_7/id :null false}] ";
const KEY_INTERVAL_MS = 60;
const REPORT_USAGE = fileURLToPath(new URL("support/report-usage.cjs", import.meta.url));

export default async function () {
  const lint = prismaLinter();
  const text = largeModels(TABLES);
  const folder = scratchFolder({ "models.edn": text });
  measureNode(CLI, ["make"], { cwd: folder });
  const editor = await openInServer(folder, text);

  const diagnostics = [];
  const completions = [];
  const lints = [];
  // The first round only warms both up.
  for (let round = 0; round <= 4; round++) {
    const line = text.slice(0, text.indexOf(`:table_${500 + round}\n`)).split("\n").length + 2;
    const times = await editor.type({ line, character: 11 }, round % 2 === 0);
    const linted = Array.from({ length: 5 }, lint);
    if (round === 0) continue;
    (round % 2 === 0 ? completions : diagnostics).push(...times);
    lints.push(...linted);
  }
  const megabytes = await editor.close();

  const ratio = percentile(lints, 0.5) / percentile(diagnostics, 0.5);
  return [
    within("diagnostics after an edit", diagnostics, 50),
    within("completion after an edit", completions, 20),
    {
      name: "peak memory",
      measured: `${Math.round(megabytes)} MB`,
      target: "< 300 MB",
      met: megabytes < 300,
    },
    { name: "Prisma's lint, median", measured: milliseconds(percentile(lints, 0.5)) },
    {
      name: "diagnostics beside Prisma's lint, medians",
      measured: `${ratio.toFixed(1)} times faster`,
      target: "≥ 4 times",
      met: ratio >= 4,
    },
  ];
}

const milliseconds = (time) => `${time.toFixed(1)} ms`;

function within(name, times, limit) {
  const high = percentile(times, 0.95);
  const measured = `${milliseconds(high)} (median ${milliseconds(percentile(times, 0.5))})`;
  return {
    name: `${name}, 95th percentile`,
    measured,
    target: `≤ ${limit} ms`,
    met: high <= limit,
  };
}

function prismaLinter() {
  const { lint } = createRequire(join(installPeers(PRISMA), "index.js"))(
    "@prisma/prisma-schema-wasm",
  );
  const files = JSON.stringify([["schema.prisma", largePrismaSchema(TABLES)]]);
  return () => {
    const start = performance.now();
    const errors = JSON.parse(lint(files)).filter((problem) => !problem.is_warning);
    if (errors.length > 0) throw new Error(`Prisma refuses the schema: ${errors[0].text}`);
    return performance.now() - start;
  };
}

async function openInServer(folder, text) {
  const usageFile = join(folder, "usage");
  const server = spawn(process.execPath, ["--require", REPORT_USAGE, CLI, "lsp", "--stdio"], {
    env: { ...process.env, BENCH_USAGE_FILE: usageFile },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(join(folder, "models.edn")).href;
  const waiting = new Map();
  const diagnosed = (version) => new Promise((resolve) => waiting.set(version, resolve));
  connection.onNotification("textDocument/publishDiagnostics", ({ version }) =>
    waiting.get(version)?.(),
  );
  connection.listen();

  let version = 1;
  const capabilities = {
    textDocument: { completion: { completionItem: { snippetSupport: true } } },
  };
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: null,
    capabilities,
  });
  await connection.sendNotification("initialized", {});
  const textDocument = { uri, languageId: "clojure", version, text };
  await Promise.all([
    diagnosed(version),
    connection.sendNotification("textDocument/didOpen", { textDocument }),
  ]);
  await connection.sendRequest("textDocument/codeLens", { textDocument: { uri } });

  async function press(key, at, completes) {
    const start = performance.now();
    const published = diagnosed(++version);
    void connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ range: { start: at, end: at }, text: key }],
    });
    const position = { ...at, character: at.character + 1 };
    await (completes
      ? connection.sendRequest("textDocument/completion", { textDocument: { uri }, position })
      : published);
    const time = performance.now() - start;
    await published;
    await pause(KEY_INTERVAL_MS);
    return time;
  }

  return {
    async type({ line, character }, completes) {
      const times = [];
      for (const [index, key] of [...TYPED].entries()) {
        times.push(await press(key, { line, character: character + index }, completes));
      }
      await connection.sendRequest("textDocument/codeLens", { textDocument: { uri } });
      return times;
    },
    async close() {
      await connection.sendRequest("shutdown");
      await Promise.all([once(server, "exit"), connection.sendNotification("exit")]);
      return Number(readFileSync(usageFile, "utf8")) / 1024;
    },
  };
}
