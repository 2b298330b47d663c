// Collects the licences of the packages that the source imports, and of all that those depend on.
import { build } from "esbuild";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";

const INTRODUCTION = `Tablewright includes the software below, each under its own licence.

elkjs is used unchanged under the Eclipse Public License 2.0. Its source code is at
https://github.com/kieler/elkjs and https://github.com/eclipse-elk/elk.

@electric-sql/pglite and libpg-query contain PostgreSQL:

${readFileSync(new URL("../licences/postgresql.txt", import.meta.url), "utf8")}`;

async function importedPackages() {
  const entryPoints = ["src", "webview"]
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => /(?<!\.d)\.(tsx?|css)$/.test(file));
  const { metafile } = await build({
    entryPoints,
    entryNames: "[dir]/[name]-[hash]",
    outdir: "dist",
    write: false,
    metafile: true,
    bundle: true,
    external: ["*"],
    format: "esm",
    logLevel: "error",
  });
  return Object.values(metafile.inputs)
    .flatMap(({ imports }) => imports.map(({ path }) => path))
    .filter((path) => /^[@a-z][^:]*$/.test(path) && path !== "vscode" && !isBuiltin(path))
    .map((path) => path.split("/", path.startsWith("@") ? 2 : 1).join("/"));
}

function packageFolder(name, from) {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  if (dirname(from) === from) throw new Error(`${name} is not installed.`);
  return packageFolder(name, dirname(from));
}

function licenceInReadme(folder) {
  const readme = join(folder, "README.md");
  return (
    existsSync(readme) && /^#+ licen[cs]e\s([^]*)/im.exec(readFileSync(readme, "utf8"))?.[1].trim()
  );
}

function collect(name, from, notices) {
  const folder = packageFolder(name, from);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const title = `${name} ${manifest.version} (${manifest.license ?? "see below"})`;
  if (notices.has(title) || name.startsWith("@types/")) return;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying|copyright)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  const author = manifest.author?.name ?? manifest.author ?? `the authors of ${name}`;
  notices.set(title, texts.join("\n\n") || licenceInReadme(folder) || `Copyright ${author}.`);
  for (const other of Object.keys(manifest.dependencies ?? {})) collect(other, folder, notices);
}

export default async () => {
  const notices = new Map();
  for (const name of new Set(await importedPackages())) collect(name, resolve("."), notices);
  const sections = [...notices.keys()].sort().map((title) => `${title}\n\n${notices.get(title)}\n`);
  mkdirSync("dist", { recursive: true });
  const text = [INTRODUCTION, ...sections].join(`\n${"-".repeat(80)}\n`);
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", text);
};
