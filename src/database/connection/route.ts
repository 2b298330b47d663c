import type { SocketConnectOpts } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { type Endpoint, isSocket, type ServerTarget } from "./target";
import { tlsOptions } from "./tls-options";

export interface Route {
  readonly address: Endpoint;
  readonly tls?: ConnectionOptions;
  readonly directTls?: boolean;
}

/** Node gives each of a name's addresses 250 ms, in which a far server cannot answer. */
const ADDRESS_PATIENCE_MS = 2000;

/** With and without TLS, in the order that libpq would try. */
export function routesTo(address: Endpoint, target: ServerTarget): Route[] {
  const { mode, direct } = target.tls;
  if (mode === "disable" || isSocket(address)) return [{ address }];
  const secure = { address, tls: tlsOptions(target, address), directTls: direct };
  if (mode === "allow") return [{ address }, secure];
  return mode === "prefer" ? [secure, { address }] : [secure];
}

export function endpointOf(address: Endpoint): SocketConnectOpts {
  const { host, port } = address;
  if (isSocket(address)) return { path: `${host}/.s.PGSQL.${port}` };
  // Windows takes seconds to refuse `::1`, where a server listens on 127.0.0.1 only.
  if (host === "localhost") return { host, port };
  return { host, port, autoSelectFamilyAttemptTimeout: ADDRESS_PATIENCE_MS };
}
