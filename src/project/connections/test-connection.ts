import { serverVersion, withSession } from "../../database/connection/open-session";
import { sessionOptions, type Watching } from "../migrate/progress";
import type { Connection } from "./connection";

/** Connects, and gives PostgreSQL's version, such as `18.1`. */
export async function testConnection(
  { target }: Connection,
  watching: Watching = {},
): Promise<{ version: string }> {
  const { text } = await withSession(target, sessionOptions(watching), serverVersion);
  return { version: text };
}
