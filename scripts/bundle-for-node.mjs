import { build } from "esbuild";

/** Bundles one entry point into a CommonJS file that Node 20 and VS Code can both load. */
export function bundleForNode(entry, outfile, options = {}) {
  return build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    logLevel: "warning",
    ...options,
  });
}
