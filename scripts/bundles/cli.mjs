// dist/cli.js is small, and runs dist/commands.js with the compiled code of an earlier run.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { bundleForNode } from "../bundle-for-node.mjs";

const COMMANDS = "dist/commands.js";

/** Commander loads this, and with it all networking, for a kind of subcommand that is not used. */
const withoutChildProcesses = {
  name: "without-child-processes",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

async function bundleCommands() {
  await bundleForNode("src/cli/main.ts", COMMANDS, {
    banner: { js: "(function (require, __filename, __dirname) {" },
    footer: { js: "})" },
    // A script that is compiled by hand has no `import()`.
    supported: { "dynamic-import": false },
    // pg asks whether it runs at Cloudflare by making a `Response`, which loads all of `fetch`.
    define: { Response: "undefined" },
    plugins: [withoutChildProcesses],
  });
  // esbuild escapes other characters in strings, but not in regular expressions and comments.
  const source = readFileSync(COMMANDS, "utf8").replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(COMMANDS, `${source}// ${createHash("sha256").update(source).digest("hex")}`);
}

export default () =>
  Promise.all([
    bundleCommands(),
    bundleForNode("src/cli/start.ts", "dist/cli.js", { banner: { js: "#!/usr/bin/env node" } }),
  ]);
