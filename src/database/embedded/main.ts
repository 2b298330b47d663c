// The embedded database's process. Its one argument is the folder; with none it stays in memory.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { PGlite } from "@electric-sql/pglite";
import { messageOf } from "../connection/connection-failure";
import { ConnectionError, DatabaseError } from "../errors";
import {
  checkVersion,
  createData,
  dataPath,
  embeddedExists,
  type EngineVersion,
} from "./data-folder";
import { lockFolder } from "./folder-lock";
import type { Report } from "./messages";
import { endWithParent } from "./watch-parent";

/** Filled in by the build. */
declare const ENGINE_VERSION: EngineVersion;

const LOCK_PATIENCE_MS = 60_000;
const CREATION_PATIENCE_MS = 300_000;
const ARCHIVE = ".tar.gz";

const SETTINGS = [
  // One transaction locks each table, index and sequence that it creates.
  "max_locks_per_transaction=1024",
  // So that endless recursion is PostgreSQL's error before it overflows Node's stack.
  "max_stack_depth=400kB",
];

/** The end of every complete response, apart from a last byte with the transaction status. */
const READY_FOR_QUERY = Buffer.from("Z\0\0\0\x05");

function tell(message: Report | Uint8Array): void {
  // A parent that has gone is noticed through `disconnect`.
  process.send?.(message, () => {});
}

async function start(dataDir?: string): Promise<PGlite> {
  const folder = join(__dirname, "pglite");
  const extensions = readdirSync(folder)
    .filter((file) => file.endsWith(ARCHIVE))
    .map((file) => [file.slice(0, -ARCHIVE.length), pathToFileURL(join(folder, file))]);
  const startParams = [...PGlite.defaultStartParams, ...SETTINGS.flatMap((it) => ["-c", it])];
  const read = (name: string): Buffer<ArrayBuffer> => readFileSync(join(folder, name));
  return PGlite.create({
    dataDir,
    startParams,
    extensions: Object.fromEntries(extensions),
    // PGlite would load these files by a URL that is wrong if the path has a # or a %.
    pgliteWasmModule: await WebAssembly.compile(read("pglite.wasm")),
    initdbWasmModule: await WebAssembly.compile(read("initdb.wasm")),
    fsBundle: new Blob([read("pglite.data")]),
  });
}

async function open(folder: string | undefined): Promise<PGlite> {
  const onWait = (message: string): void => tell({ kind: "waiting", message });
  if (folder === undefined) {
    onWait("Starting a throw-away database...");
    return start();
  }
  const patience = embeddedExists(folder) ? LOCK_PATIENCE_MS : CREATION_PATIENCE_MS;
  const release = await lockFolder({
    folder: join(folder, "lock"),
    patienceMs: patience,
    onWait: () => onWait("Waiting for another window or command that uses the database..."),
    busy: (processId) =>
      new ConnectionError(
        "busy",
        `The embedded database is in use by another window or command (process ${processId}). ` +
          `Try again when that is done. If nothing uses it, delete ${join(folder, "lock")}.`,
      ),
  });
  process.on("exit", release);
  if (!embeddedExists(folder)) {
    onWait("Creating the embedded database, which takes a while the first time...");
    await createData(folder, ENGINE_VERSION, async (path) => (await start(path)).close());
  }
  checkVersion(folder, ENGINE_VERSION);
  return start(dataPath(folder));
}

function answer(database: PGlite, request: Uint8Array): void {
  const bytes = database.execProtocolRawSync(request);
  // PGlite swallows a crash. Ending without a shutdown makes the next start recover from the log.
  if (!READY_FOR_QUERY.equals(bytes.subarray(-READY_FOR_QUERY.length - 1, -1))) process.exit(1);
  tell(bytes);
}

function serve(folder: string | undefined): void {
  let database: PGlite | undefined;
  // Ctrl+C reaches the parent too, which decides whether this process ends.
  process.on("SIGINT", () => {});
  process.on("disconnect", () => {
    const closed = folder === undefined ? undefined : database?.close();
    void Promise.resolve(closed).finally(() => process.exit());
  });
  open(folder).then(
    (opened) => {
      database = opened;
      process.on("message", (request: Uint8Array) => answer(opened, request));
      tell({ kind: "ready" });
    },
    (error: unknown) => {
      const where = folder === undefined ? "" : ` in ${folder}`;
      const message =
        error instanceof DatabaseError
          ? error.message
          : `The embedded database${where} cannot be opened: ${messageOf(error)}`;
      tell({ kind: "failed", busy: error instanceof ConnectionError, message });
    },
  );
}

// Optimising all of PostgreSQL costs far more time and memory than a short session wins back.
setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
endWithParent();
serve(process.argv[2]);
