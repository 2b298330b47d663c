import { readFile, stat } from "node:fs/promises";
import { ConnectionError } from "../errors";
import { type Endpoint, isSocket, type ServerTarget } from "./target";

const GROUP_AND_OTHERS = 0o077;
const FIELD = String.raw`((?:\\.|[^:\\])*)`;
const LINE = new RegExp(`^${Array(5).fill(FIELD).join(":")}`);

/** Looks in `.pgpass` as libpq does, which does not use a file that others can read. */
export async function passwordFromFile(
  { passwordFile, database, user }: ServerTarget,
  address: Endpoint,
): Promise<string | undefined> {
  const file = await stat(passwordFile).catch(() => undefined);
  if (!file?.isFile()) return undefined;
  if (process.platform !== "win32" && file.mode & GROUP_AND_OTHERS) {
    throw new ConnectionError(
      "password",
      `the server asks for a password, and ${passwordFile} is not used while others can read it. ` +
        "Protect it with chmod 600.",
    );
  }
  const hosts = isSocket(address) ? [address.host, "localhost"] : [address.name ?? address.host];
  const wanted = [hosts, [String(address.port)], [database], [user]];
  const text = await readFile(passwordFile, "utf8").catch(() => "");
  for (const line of text.replace(/^\uFEFF/, "").split(/\r?\n/)) {
    const fields = LINE.exec(line)?.slice(1);
    if (!fields || line.startsWith("#")) continue;
    const values = fields.map((field) => field.replace(/\\(.)/g, "$1"));
    const matches = wanted.every(
      (choices, index) => fields[index] === "*" || choices.includes(values[index] ?? ""),
    );
    if (matches) return values[4];
  }
  return undefined;
}
