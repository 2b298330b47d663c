// Reads and replaces the text of documents through VS Code itself. Going by the disk would race
// with VS Code's own saving and reloading, and end in a save conflict.
import { buildSync } from "esbuild";
import { EventEmitter, once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ROOT } from "../run.mjs";

const MANIFEST = {
  name: "driver",
  publisher: "tablewright-tests",
  version: "1.0.0",
  engines: { vscode: "^1.91.0" },
  main: "extension.js",
  activationEvents: ["onStartupFinished"],
};

function installExtension(home) {
  const folder = join(home, "extensions/tablewright-tests.driver-1.0.0");
  buildSync({
    entryPoints: [join(ROOT, "scripts/vscode/driver-extension.mjs")],
    outfile: join(folder, MANIFEST.main),
    format: "cjs",
  });
  writeFileSync(join(folder, "package.json"), JSON.stringify(MANIFEST));
}

/** Adds the driver's extension to the VS Code under `home`, which must be started with `env`. */
export async function startDriver(home) {
  installExtension(home);
  const replies = new EventEmitter();
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    createInterface(socket)
      .on("line", (line) => {
        const reply = JSON.parse(line);
        replies.emit(`reply ${reply.id}`, reply);
      })
      // A window that closes takes its end of the socket along.
      .on("error", () => socket.destroy());
  });
  const address = join(home, "driver.sock");
  await once(server.listen(address), "listening");

  const forgetWindows = () => sockets.splice(0).forEach((socket) => socket.destroy());
  let count = 0;
  return {
    env: { TABLEWRIGHT_DRIVER: address },
    /** For when a window is loaded, so that no request goes to the one before. */
    forgetWindows,
    /** Asks the window that was loaded last. With `text`, the document gets it and is saved. */
    async ask(path, text) {
      if (sockets.length === 0) await once(server, "connection");
      const id = ++count;
      sockets.at(-1).write(`${JSON.stringify({ id, path, text })}\n`);
      const [reply] = await once(replies, `reply ${id}`);
      if (reply.error) throw new Error(reply.error);
      return reply.text;
    },
    stop() {
      forgetWindows();
      server.close();
    },
  };
}
