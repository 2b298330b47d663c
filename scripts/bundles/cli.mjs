import { bundleForNode } from "../bundle-for-node.mjs";

export default () =>
  bundleForNode("src/cli/main.ts", "dist/cli.js", { banner: { js: "#!/usr/bin/env node" } });
