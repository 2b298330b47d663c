import { build } from "esbuild";

/** F5 sets this, so that breakpoints work. */
const debug = process.env.TABLEWRIGHT_DEBUG_BUILD !== undefined;

const FAKER = "./faker.js";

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
    // Only `seed` needs faker, so it is a bundle of its own: see bundles/faker.mjs.
    alias: { "@faker-js/faker/locale/en": FAKER },
    ...options,
    external: [FAKER, ...(options.external ?? [])],
  });
}
