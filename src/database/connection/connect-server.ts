import pg from "pg";
import { CancelledError, ConnectionError } from "../errors";
import { type BackendKey, type Route, sendCancelRequest } from "./cancel-request";
import { connectionFailure, lacksTls } from "./connection-failure";
import type { Link } from "./link";
import { passwordFromFile } from "./password-file";
import { type Address, isSocket, type ServerTarget } from "./target";
import { tlsOptions } from "./tls-options";

/** Tries each address with and without TLS, in the order that libpq would. */
export async function connectServer(target: ServerTarget, signal?: AbortSignal): Promise<Link> {
  let failure: ConnectionError | undefined;
  for (const address of target.addresses) {
    for (const route of routesTo(address, target)) {
      try {
        return await connectBy(route, target, signal);
      } catch (error) {
        if (signal?.aborted) throw new CancelledError();
        if (lacksTls(error) && ["allow", "prefer"].includes(target.tls.mode)) continue;
        const latest = connectionFailure(error, target);
        const gain = failure ? INSIGHT[latest.kind] - INSIGHT[failure.kind] : 1;
        if (gain > 0 || (gain === 0 && route.tls)) failure = latest;
        if (latest.kind === "unreachable" || latest.kind === "password") break;
      }
    }
  }
  throw failure ?? new ConnectionError("settings", "The connection names no host.");
}

/** Of several attempts, the one that got furthest says the most. */
const INSIGHT: Readonly<Record<ConnectionError["kind"], number>> = {
  lost: 0,
  busy: 0,
  unreachable: 0,
  tls: 1,
  refused: 2,
  settings: 3,
  password: 4,
};

function routesTo(address: Address, target: ServerTarget): Route[] {
  const { mode, direct } = target.tls;
  if (mode === "disable" || isSocket(address)) return [{ address }];
  const secure = { address, tls: tlsOptions(target), directTls: direct };
  if (mode === "allow") return [{ address }, secure];
  return mode === "prefer" ? [secure, { address }] : [secure];
}

async function connectBy(route: Route, target: ServerTarget, signal?: AbortSignal): Promise<Link> {
  let bindsChannel = false;
  const demandBinding = (): void => {
    if (target.channelBinding === "require" && !bindsChannel) {
      throw new ConnectionError("tls", "the server does not offer the required channel binding.");
    }
  };
  const client = new pg.Client({
    ...route.address,
    database: target.database,
    user: target.user,
    password: async () => {
      demandBinding();
      const password = target.secrets().password ?? (await passwordFromFile(target, route.address));
      if (password) return password;
      throw new ConnectionError(
        "password",
        "the server asks for a password. Put it in the URL, PGPASSWORD or .pgpass.",
      );
    },
    // A copy, since pg hides the key of the object that it is given.
    ssl: route.tls ? { ...route.tls } : false,
    sslnegotiation: route.directTls ? "direct" : "postgres",
    enableChannelBinding: route.tls !== undefined && target.channelBinding !== "disable",
    application_name: target.applicationName,
    options: target.options,
    connectionTimeoutMillis: target.connectTimeoutMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  });
  let key: BackendKey = { processID: 0, secretKey: 0 };
  const destroy = (): void => void client.connection.stream.destroy();
  // The call that is waiting hears of the error as well.
  client.on("error", () => {});
  client.connection.on("backendKeyData", (data: BackendKey) => (key = data));
  client.connection.on("authenticationSASL", ({ mechanisms }: { mechanisms: string[] }) => {
    bindsChannel = route.tls !== undefined && mechanisms.includes("SCRAM-SHA-256-PLUS");
  });
  signal?.throwIfAborted();
  signal?.addEventListener("abort", destroy);
  try {
    await client.connect();
    demandBinding();
    if (target.mustBeWritable) await demandWritable(client);
  } catch (error) {
    destroy();
    throw error;
  } finally {
    signal?.removeEventListener("abort", destroy);
  }
  return {
    client,
    processId: key.processID,
    cancel: () => sendCancelRequest(route, key),
    destroy,
    close: () => client.end(),
  };
}

async function demandWritable(client: pg.Client): Promise<void> {
  const { rows } = await client.query("SHOW transaction_read_only");
  if (rows[0]?.transaction_read_only === "on") {
    throw new ConnectionError("refused", "the server only reads, and a writable one is asked for.");
  }
}
