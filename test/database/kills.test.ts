// KILLS=2000 and KILL_SEED=7 run other and longer series.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { DatabaseError } from "../../src/database/errors";
import { scratchDatabase } from "../support/postgres";
import { CREATE_LEDGER, LEDGER_HISTORY } from "./ledger";
import { expectWholeOrNothing } from "./ledger-checks";
import { migrateAt } from "./support";

const KILLS = Number(process.env.KILLS ?? 100);
const SEED = Number(process.env.KILL_SEED ?? 1);

const anyKill = fc.record({
  victim: fc.constantFrom("process", "all connections", "one connection", "backend"),
  /** Which of the runner's queries is its last. */
  query: fc.integer({ min: 1, max: 45 }),
  /** Whether the server still gets it. */
  delivered: fc.boolean(),
});

/** Stands between the runner and the server, and calls `strike` at one query. */
async function startTap(url: string) {
  const { hostname, port } = new URL(url);
  const sockets = new Set<Socket>();
  let trap: { query: number; delivered: boolean; strike(pair: Socket[]): void } | undefined;
  const tap = createServer((client) => {
    const server = connect(Number(port), hostname);
    const pair = [client, server];
    for (const [index, socket] of pair.entries()) {
      sockets.add(socket.setNoDelay());
      socket.on("error", () => {});
      socket.on("close", () => sockets.delete(socket) && pair[1 - index]!.end());
    }
    server.on("data", (bytes) => client.write(bytes));
    client.on("data", (bytes) => {
      const isQuery = "QP".includes(String.fromCharCode(bytes[0]!));
      const sprung = trap && isQuery && --trap.query === 0 ? trap : undefined;
      if (!sprung || sprung.delivered) server.write(bytes);
      sprung?.strike(pair);
    });
  }).listen(0, "127.0.0.1");
  await once(tap, "listening");
  onTestFinished(() => void tap.close());
  const through = new URL(url);
  through.port = String((tap.address() as AddressInfo).port);
  return {
    url: `${through.href}?sslmode=disable`,
    sockets,
    set: (next: typeof trap) => (trap = next),
  };
}

async function buildRunner() {
  const folder = mkdtempSync(join(tmpdir(), "tablewright-runner-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, "runner.cjs");
  await build({
    entryPoints: ["test/database/killable-runner.ts"],
    outfile,
    bundle: true,
    platform: "node",
    packages: "external",
    supported: { "dynamic-import": false },
  });
  return outfile;
}

test(`${KILLS} kills lose nothing and repeat nothing`, { timeout: KILLS * 6000 }, async () => {
  const { url, client } = await scratchDatabase();
  await client.query(CREATE_LEDGER);
  const [tap, runner] = await Promise.all([startTap(url), buildRunner()]);
  const cut = (sockets: Iterable<Socket>) => [...sockets].forEach((socket) => socket.destroy());
  const points = fc.sample(fc.noBias(anyKill), { seed: SEED, numRuns: 10 * KILLS });
  let goal = LEDGER_HISTORY.length;
  let kills = 0;
  let goalsReached = 0;

  for (const { victim, ...point } of points) {
    let struck = false;
    const arm = (strike: (pair: Socket[]) => unknown) =>
      tap.set({ ...point, strike: (pair) => void ((struck = true), strike(pair)) });
    if (victim === "process") {
      const child = spawn(process.execPath, [runner, String(goal)], {
        env: {
          ...process.env,
          DATABASE_URL: tap.url,
          NODE_PATH: join(process.cwd(), "node_modules"),
        },
        stdio: "inherit",
      });
      arm(() => child.kill("SIGKILL"));
      const [code] = await once(child, "exit");
      if (!struck) expect(code).toBe(0);
    } else {
      const terminate = ([, server]: Socket[]) =>
        client.query(
          "select pg_terminate_backend(pid) from pg_stat_activity where client_port = $1",
          [server!.localPort],
        );
      arm(
        victim === "backend"
          ? terminate
          : (pair) => cut(victim === "one connection" ? pair : tap.sockets),
      );
      await migrateAt(tap.url, LEDGER_HISTORY, { number: goal }).catch((error) => {
        if (!struck || !(error instanceof DatabaseError) || !/was lost/.test(error.message))
          throw error;
      });
    }
    const applied = await expectWholeOrNothing(client);
    if (!struck) {
      expect(applied).toHaveLength(goal);
      goal = LEDGER_HISTORY.length - goal;
      goalsReached++;
    } else if (++kills === KILLS) break;
  }

  expect(kills).toBe(KILLS);
  expect(goalsReached).toBeGreaterThan(KILLS / 20);
  await migrateAt(url, LEDGER_HISTORY);
  expect(await expectWholeOrNothing(client)).toHaveLength(LEDGER_HISTORY.length);
});
