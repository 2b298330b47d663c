import { bundleForNode } from "../bundle-for-node.mjs";

/** Activation must not wait for the language client, so it stays out of extension.js. */
const clientApart = {
  name: "language-client-apart",
  setup: (build) =>
    build.onResolve({ filter: /^\.\/client$/ }, ({ importer }) =>
      /extension[\\/]language[\\/]/.test(importer)
        ? { path: "./language-client.js", external: true }
        : undefined,
    ),
};

// VS Code hands out its `vscode` module through `require`.
const inHost = { external: ["vscode"], supported: { "dynamic-import": false } };

export default () =>
  Promise.all([
    bundleForNode("src/extension/extension.ts", "dist/extension.js", {
      ...inHost,
      plugins: [clientApart],
    }),
    bundleForNode("src/extension/language/client.ts", "dist/language-client.js", inHost),
    bundleForNode("src/extension/engine/worker.ts", "dist/engine.js"),
  ]);
