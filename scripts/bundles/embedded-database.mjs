// PGlite finds its files beside itself, so it is copied to dist/pglite instead of bundled.
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { bundleForNode } from "../bundle-for-node.mjs";

/** Users' stored databases have this version. A test checks it against what PGlite reports. */
const POSTGRES_MAJOR = "19";

const ENGINE = ["index.cjs", "pglite.wasm", "initdb.wasm", "pglite.data"];
const EXTENSIONS = `bloom btree_gin btree_gist citext cube dict_int dict_xsyn earthdistance file_fdw
  fuzzystrmatch hstore intarray isn lo ltree pg_stat_statements pg_trgm pgcrypto seg spi tablefunc
  tcn tsm_system_rows tsm_system_time unaccent uuid-ossp`.split(/\s+/);

export default async function bundle() {
  const source = dirname(createRequire(import.meta.url).resolve("@electric-sql/pglite"));
  const { version } = JSON.parse(readFileSync(join(source, "../package.json"), "utf8"));
  mkdirSync("dist/pglite", { recursive: true });
  for (const file of [...ENGINE, ...EXTENSIONS.map((name) => `${name}.tar.gz`)]) {
    copyFileSync(join(source, file), join("dist/pglite", file));
  }
  copyFileSync(join(source, "../LICENSE"), "dist/pglite/LICENSE");
  await bundleForNode("src/database/embedded/main.ts", "dist/embedded-database.js", {
    alias: { "@electric-sql/pglite": "./pglite/index.cjs" },
    external: ["./pglite/index.cjs"],
    define: { ENGINE_VERSION: JSON.stringify({ postgres: POSTGRES_MAJOR, pglite: version }) },
  });
}
