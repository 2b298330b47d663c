// The entry of dist/server.js. It talks over standard input and output.
import { Console } from "node:console";
import { createConnection } from "vscode-languageserver/node";
import { serve } from "./serve";

// A library that logged to standard output would break the protocol.
globalThis.console = new Console(process.stderr);
serve(createConnection(process.stdin, process.stdout));
