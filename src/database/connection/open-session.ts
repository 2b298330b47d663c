import { CancelledError } from "../errors";
import type { Session, SessionOptions } from "./session";
import type { Target } from "./target";

export async function openSession(target: Target, options: SessionOptions = {}): Promise<Session> {
  if (options.signal?.aborted) throw new CancelledError();
  // These load `pg`, which commands without a database should not pay for.
  const { linkSession } = await import("./link-session");
  const link =
    target.kind === "server"
      ? await (await import("./connect-server")).connectServer(target, options.signal)
      : await (await import("../embedded/connect-embedded")).connectEmbedded(target, options);
  return linkSession(link, target, options);
}

export async function withSession<Result>(
  target: Target,
  options: SessionOptions,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = await openSession(target, options);
  try {
    return await use(session);
  } finally {
    await session.close();
  }
}

export interface ServerVersion {
  /** Such as 180001. */
  readonly number: number;
  /** Such as `18.1`. */
  readonly text: string;
}

export async function serverVersion(session: Session): Promise<ServerVersion> {
  const [version] = await session.query<ServerVersion>(
    `SELECT current_setting('server_version_num')::int AS number,
            split_part(current_setting('server_version'), ' ', 1) AS text`,
  );
  return version ?? { number: 0, text: "" };
}
