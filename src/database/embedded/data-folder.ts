// The embedded database's folder:
//   data/          PostgreSQL's own files. It appears only once it is complete.
//   version.json   which PostgreSQL wrote them
//   lock/          see folder-lock.ts
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseError } from "../errors";
import { renamePatiently } from "./rename-patiently";

export interface EngineVersion {
  /** The major version, within which PostgreSQL reads its own files. */
  readonly postgres: string;
  readonly pglite: string;
}

export function dataPath(folder: string): string {
  return join(folder, "data");
}

export function embeddedExists(folder: string): boolean {
  return existsSync(dataPath(folder));
}

/** `fill` writes to a temporary folder, so that being killed halfway leaves no broken database. */
export async function createData(
  folder: string,
  version: EngineVersion,
  fill: (path: string) => Promise<void>,
): Promise<void> {
  const draft = join(folder, "data.new");
  rmSync(draft, { recursive: true, force: true });
  await fill(draft);
  writeFileSync(join(folder, "version.json"), `${JSON.stringify(version)}\n`);
  renamePatiently(draft, dataPath(folder));
}

export function checkVersion(folder: string, engine: EngineVersion): void {
  const written = recordedVersion(folder);
  if (written === engine.postgres) return;
  throw new DatabaseError(
    `The embedded database in ${folder} was made by PostgreSQL ${written}, and this release ` +
      `has PostgreSQL ${engine.postgres}. It was left untouched. Open it with the release that ` +
      "made it, or move that folder away to start an empty one.",
  );
}

function recordedVersion(folder: string): string {
  try {
    return String(JSON.parse(readFileSync(join(folder, "version.json"), "utf8")).postgres);
  } catch {
    return readFileSync(join(dataPath(folder), "PG_VERSION"), "utf8").trim();
  }
}
