// Writes dist/. Each file in scripts/bundles builds one part of it.
// With names as arguments, as in `node esbuild.config.mjs cli`, only those are built.
import { readdirSync } from "node:fs";
import { basename } from "node:path";

const folder = new URL("scripts/bundles/", import.meta.url);
const all = readdirSync(folder)
  .filter((file) => /^\w.*\.mjs$/.test(file))
  .map((file) => basename(file, ".mjs"));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;

await Promise.all(
  wanted.map(async (name) => {
    const { default: bundle } = await import(new URL(`${name}.mjs`, folder).href);
    await bundle();
  }),
);
