import { Socket } from "node:net";
import pg from "pg";
import { CancelledError, codeOf, ConnectionError } from "../errors";
import { type BackendKey, sendCancelRequest } from "./cancel-request";
import { connectionFailure, lacksTls } from "./connection-failure";
import type { OpenClient } from "./link";
import { passwordFromFile } from "./password-file";
import { endpointOf, type Route, routesTo } from "./route";
import type { Endpoint, ServerKind, ServerTarget } from "./target";

const CANNOT_CONNECT_NOW = "57P03";
/** How long to wait for the server to close the socket. A dead one never does. */
const CLOSE_PATIENCE_MS = 500;

/**
 * As with libpq, the next host is tried if one is down or of the wrong kind. A server that refuses
 * the user or lacks the database ends the search, so that no other is migrated by mistake.
 */
export async function connectServer(
  target: ServerTarget,
  signal?: AbortSignal,
): Promise<OpenClient> {
  let failure: ConnectionError | undefined;
  for (const kind of target.serverKinds) {
    for (const address of target.addresses) {
      const outcome = await connectTo(address, kind, target, signal);
      if (!(outcome instanceof ConnectionError)) return outcome;
      if (!failure || FAILURE_RANK[outcome.kind] > FAILURE_RANK[failure.kind]) failure = outcome;
    }
  }
  throw failure ?? new ConnectionError("settings", "The connection names no host.");
}

/** Returns the failure if another host may be tried, and throws it otherwise. */
async function connectTo(
  address: Endpoint,
  kind: ServerKind,
  target: ServerTarget,
  signal?: AbortSignal,
): Promise<OpenClient | ConnectionError> {
  let failure: ConnectionError | undefined;
  for (const route of routesTo(address, target)) {
    try {
      return await connectBy(route, kind, target, signal);
    } catch (error) {
      if (signal?.aborted) throw new CancelledError();
      if (lacksTls(error) && ["allow", "prefer"].includes(target.tls.mode)) continue;
      const latest = connectionFailure(error, target);
      if (error instanceof WrongKind || codeOf(error) === CANNOT_CONNECT_NOW) return latest;
      const gain = failure ? FAILURE_RANK[latest.kind] - FAILURE_RANK[failure.kind] : 1;
      if (gain > 0 || (gain === 0 && route.tls)) failure = latest;
      if (latest.kind === "unreachable" || latest.kind === "password") break;
    }
  }
  if (failure?.kind === "unreachable" || failure?.kind === "lost") return failure;
  throw failure;
}

/** Of several failed attempts, the one that got furthest is reported. */
const FAILURE_RANK: Readonly<Record<ConnectionError["kind"], number>> = {
  lost: 0,
  busy: 0,
  unreachable: 0,
  tls: 1,
  refused: 2,
  settings: 3,
  password: 4,
};

async function connectBy(
  route: Route,
  kind: ServerKind,
  target: ServerTarget,
  signal?: AbortSignal,
): Promise<OpenClient> {
  let bindsChannel = false;
  const demandBinding = (): void => {
    if (target.channelBinding === "require" && !bindsChannel) {
      throw new ConnectionError("tls", "the server does not offer the required channel binding.");
    }
  };
  const socket = new Socket();
  const connect = socket.connect.bind(socket);
  const client = new pg.Client({
    stream: () => Object.assign(socket, { connect: () => connect(endpointOf(route.address)) }),
    host: route.address.host,
    port: route.address.port,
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
  const closed = new AbortController();
  const destroy = (): void => {
    closed.abort();
    client.connection.stream.destroy();
  };
  // The pending call gets the error too. Without a listener, the event would end the process.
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
    if (kind !== "any") await demandKind(client, kind, target);
  } catch (error) {
    destroy();
    throw error;
  } finally {
    signal?.removeEventListener("abort", destroy);
  }
  // A host name may resolve to several servers, and the cancel key is valid only on this one.
  const address = { ...route.address, host: socket.remoteAddress ?? route.address.host };
  return {
    client,
    processId: key.processID,
    cancel: () => sendCancelRequest({ ...route, address }, key, closed.signal),
    connectAgain: (until) =>
      connectBy({ ...route, address }, "any", { ...target, connectTimeoutMs: 0 }, until),
    bytesRead: () => (client.connection.stream as Socket).bytesRead,
    destroy,
    close: async () => {
      const impatience = setTimeout(destroy, CLOSE_PATIENCE_MS);
      await client.end();
      clearTimeout(impatience);
    },
  };
}

class WrongKind extends ConnectionError {}

async function demandKind(
  client: pg.Client,
  kind: ServerKind,
  { connectTimeoutMs }: ServerTarget,
): Promise<void> {
  const query = {
    query_timeout: connectTimeoutMs,
    text: `SELECT ARRAY[
       CASE WHEN pg_catalog.pg_is_in_recovery() THEN 'standby' ELSE 'primary' END,
       CASE pg_catalog.current_setting('transaction_read_only')
         WHEN 'on' THEN 'read-only' ELSE 'read-write' END] AS kinds`,
  };
  const { rows } = await client.query<{ kinds: ServerKind[] }>(query);
  const kinds = rows[0]?.kinds ?? [];
  if (kinds.includes(kind)) return;
  const message = `the server is ${kinds.join(" and ")}, and a ${kind} one is asked for.`;
  throw new WrongKind("refused", message);
}
