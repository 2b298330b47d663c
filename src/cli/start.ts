// The executable. Compiling the commands costs as much as running most of them, so V8's compiled
// code is kept from one run to the next.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { codeCache } from "./code-cache";

const filename = join(__dirname, "commands.js");
// The build makes the file ASCII, which is quicker to read, and ends it with a hash of itself.
const source = readFileSync(filename, "latin1");
const cache = codeCache(process.argv[2] ?? "", source.slice(source.lastIndexOf("//")));
const cachedData = cache?.read();
const script = new Script(source, { filename, cachedData });

if (cache && (!cachedData || script.cachedDataRejected)) {
  // Only now are the functions compiled that the command needs.
  process.once("exit", (code) => code === 0 && cache.write(script.createCachedData()));
}
script.runInThisContext()(require, filename, __dirname);
