import { bundleForNode } from "../bundle-for-node.mjs";

export default () =>
  Promise.all([
    bundleForNode("src/extension/extension.ts", "dist/extension.js", { external: ["vscode"] }),
    bundleForNode("src/extension/engine/worker.ts", "dist/engine.js"),
  ]);
