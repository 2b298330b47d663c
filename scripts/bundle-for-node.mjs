import { build } from "esbuild";

/** F5 sets this, so that breakpoints work. */
const debug = process.env.TABLEWRIGHT_DEBUG_BUILD !== undefined;

/** Bundles one entry point into a CommonJS file that Node 20 and VS Code can both load. */
export function bundleForNode(entry, outfile, options = {}) {
  return build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    minify: !debug,
    sourcemap: debug,
    platform: "node",
    target: "node20",
    format: "cjs",
    logLevel: "warning",
    ...options,
  });
}
