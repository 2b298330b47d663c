import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Duplex } from "node:stream";
import pg from "pg";
import type { OpenClient } from "../connection/link";
import type { SessionOptions } from "../connection/session";
import type { EmbeddedTarget } from "../connection/target";
import { CancelledError, ConnectionError } from "../errors";
import type { Report } from "./messages";

const PROGRAM = "embedded-database.js";
const SHUTDOWN_MS = 30_000;

/** Starts the database's process, and talks to it with `pg` as to a server, but with no socket. */
export async function connectEmbedded(
  { folder }: EmbeddedTarget,
  options: SessionOptions,
): Promise<OpenClient> {
  const child = fork(programPath(), folder === undefined ? [] : [resolve(folder)], {
    // Inside VS Code the running program is Electron, which this turns into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: "" },
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const ended = new Promise<void>((done) => child.on("exit", done).on("error", () => done()));
  // PGlite cannot be interrupted. What a killed process had not committed is gone on reopening.
  const destroy = (): void => void child.kill("SIGKILL");
  options.signal?.addEventListener("abort", destroy);
  try {
    await untilReady(child, ended, options);
    const client = new pg.Client({
      stream: () => channelTo(child),
      user: "postgres",
      database: "postgres",
      ssl: false,
      sslnegotiation: "postgres",
    });
    await client.on("error", () => {}).connect();
    return {
      client,
      cancel: async () => destroy(),
      destroy,
      close: async () => {
        const impatience = setTimeout(destroy, SHUTDOWN_MS);
        if (child.connected) child.disconnect();
        await ended;
        clearTimeout(impatience);
      },
    };
  } catch (error) {
    destroy();
    await ended;
    throw options.signal?.aborted ? new CancelledError() : error;
  } finally {
    options.signal?.removeEventListener("abort", destroy);
  }
}

/** Beside the running bundle, or in dist/ when the source is run as it is. */
function programPath(): string {
  const path = [__dirname, join(__dirname, "../../../dist")]
    .map((folder) => join(folder, PROGRAM))
    .find(existsSync);
  if (path) return path;
  throw new ConnectionError("settings", `${PROGRAM} is missing. Build or install again.`);
}

function untilReady(
  child: ChildProcess,
  ended: Promise<void>,
  { onWait }: SessionOptions,
): Promise<void> {
  return new Promise((ready, fail) => {
    child.on("message", function onMessage(report: Report) {
      if (report.kind === "waiting") return onWait?.(report.message);
      child.off("message", onMessage);
      if (report.kind === "ready") ready();
      else fail(new ConnectionError(report.busy ? "busy" : "refused", report.message));
    });
    const message = "The embedded database stopped while starting. It needs about 1 GB of memory.";
    void ended.then(() => fail(new ConnectionError("lost", message)));
  });
}

/** The first byte of the start-up packet, of a simple query, and of a `Sync`. */
const EXPECTS_ANSWER: ReadonlySet<number | undefined> = new Set(Buffer.from("\0QS"));

/** PGlite needs a whole request at once, so messages are buffered until the request's last. */
function channelTo(child: ChildProcess): Duplex {
  let held: Buffer[] = [];
  const channel = new Duplex({
    read() {},
    write(message: Buffer, _encoding, done) {
      held.push(message);
      if (!EXPECTS_ANSWER.has(message[0])) return done();
      const request = Buffer.concat(held);
      held = [];
      child.send(request, done);
    },
  });
  child.on("message", (answer: Uint8Array) => channel.push(answer));
  child.on("exit", () => channel.destroy());
  return Object.assign(channel, {
    setNoDelay: () => {},
    connect: () => process.nextTick(() => channel.emit("connect")),
  });
}
