import { copyFile } from "node:fs/promises";
import { build } from "esbuild";

export default async () => {
  await build({
    entryPoints: [
      { in: "webview/main.tsx", out: "main" },
      { in: "webview/styles/main.css", out: "main" },
      { in: "webview/geometry-worker.ts", out: "geometry-worker" },
    ],
    outdir: "dist/webview",
    bundle: true,
    minify: true,
    target: "chrome120",
    define: { "process.env.NODE_ENV": '"production"' },
    loader: { ".ttf": "file" },
    assetNames: "[name]",
    logLevel: "warning",
  });
  // ELK is shipped unchanged, with its licence.
  await copyFile("node_modules/elkjs/lib/elk-worker.min.js", "dist/webview/elk-worker.js");
  await copyFile("node_modules/elkjs/LICENSE.md", "dist/webview/elk-worker.LICENSE.md");
};
