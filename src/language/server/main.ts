// The entry of dist/server.js. It talks over standard input and output.
import { Console } from "node:console";
import { setFlagsFromString } from "node:v8";
import { createConnection } from "vscode-languageserver/node";
import { serve } from "./serve";

// Each key leaves a version of the file behind. On a machine with much memory, V8 would let these
// grow to four times what is in use before it collects them. Electron may have frozen the flags.
if (!process.versions.electron) setFlagsFromString("--heap-growing-percent=80");
// A library's stray line would break the protocol.
globalThis.console = new Console(process.stderr);
serve(createConnection(process.stdin, process.stdout));
