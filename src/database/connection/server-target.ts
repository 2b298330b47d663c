import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { quoteName } from "../../schema/sql-quote";
import { type Environment, invalid, oneOf, parametersOf, wholeNumber } from "./parameters";
import {
  type Endpoint,
  type ServerKind,
  type ServerTarget,
  SSL_MODES,
  TLS_VERSIONS,
  type TlsSettings,
} from "./target";
import type { UrlParameters } from "./url";

const SERVER_KINDS: Readonly<Record<string, readonly ServerKind[]>> = {
  any: ["any"],
  "read-write": ["read-write"],
  "read-only": ["read-only"],
  primary: ["primary"],
  standby: ["standby"],
  "prefer-standby": ["standby", "any"],
};

/** JDBC takes a server for a primary if it accepts writes. */
const JDBC_SERVER_KINDS: typeof SERVER_KINDS = {
  any: ["any"],
  primary: ["read-write"],
  master: ["read-write"],
  secondary: ["read-only"],
  slave: ["read-only"],
  preferPrimary: ["read-write", "any"],
  preferSecondary: ["read-only", "any"],
  preferSlave: ["read-only", "any"],
};

const DEFAULT_PORT = 5432;
const DEFAULT_CONNECT_SECONDS = "15";

/** Whether the `PG*` variables name a database by themselves. */
export function hasPgVariables(env: Environment): boolean {
  return Boolean(env.PGHOST || env.PGHOSTADDR || env.PGDATABASE);
}

/** The URL comes first, then `password`, then the `PG*` variables, then libpq's defaults. */
export function serverTarget(
  url: string | undefined,
  env: Environment,
  password?: string,
): ServerTarget {
  const given = parametersOf(url, env, password);
  const user = given.user ?? systemUser();
  const secrets = { password: given.password, keyPassword: given.sslpassword };
  return {
    kind: "server",
    addresses: addressesOf(given),
    database: given.dbname ?? user,
    user,
    secrets: () => secrets,
    passwordFile: given.passfile ?? defaultFile(env, ".pgpass", "pgpass.conf"),
    tls: tlsOf(given, env),
    channelBinding: oneOf(given, "channel_binding", ["disable", "prefer", "require"]) ?? "prefer",
    serverKinds: serverKindsOf(given),
    applicationName: given.application_name ?? "tablewright",
    options: optionsOf(given),
    connectTimeoutMs:
      1000 * wholeNumber(given.connect_timeout ?? DEFAULT_CONNECT_SECONDS, "connect_timeout"),
  };
}

function serverKindsOf(given: UrlParameters): readonly ServerKind[] {
  const [name, kinds] = given.targetservertype
    ? ["targetservertype", JDBC_SERVER_KINDS]
    : ["target_session_attrs", SERVER_KINDS];
  return kinds[oneOf(given, name, Object.keys(kinds)) ?? "any"] ?? [];
}

function addressesOf(given: UrlParameters): Endpoint[] {
  const names = (given.host ?? "").split(",");
  const hosts = given.hostaddr?.split(",") ?? names;
  if (given.host && names.length !== hosts.length) {
    throw invalid("The connection must have one hostaddr for each host.");
  }
  const ports = (given.port ?? "").split(",");
  if (ports.length > 1 && ports.length !== hosts.length) {
    throw invalid("The connection must have one port, or one for each host.");
  }
  return hosts.map((host, index) => {
    const written = ports[ports.length > 1 ? index : 0];
    const port = written ? wholeNumber(written, "port") : DEFAULT_PORT;
    if (port < 1 || port > 65535) throw invalid("The connection's port must be 1 to 65535.");
    const name = names[index];
    if (host && name && host !== name) return { host, port, name };
    return { host: host || name || "localhost", port };
  });
}

function tlsOf(given: UrlParameters, env: Environment): TlsSettings {
  const trustsSystem = given.sslrootcert === "system";
  const usual = given.requiressl === "1" ? "require" : "prefer";
  const mode = oneOf(given, "sslmode", SSL_MODES) ?? (trustsSystem ? "verify-full" : usual);
  if (trustsSystem && mode !== "verify-full") {
    throw invalid("sslrootcert=system proves nothing without sslmode=verify-full.");
  }
  const direct = oneOf(given, "sslnegotiation", ["postgres", "direct"]) === "direct";
  if (direct && ["disable", "allow", "prefer"].includes(mode)) {
    throw invalid("sslnegotiation=direct needs sslmode=require, verify-ca or verify-full.");
  }
  return {
    mode,
    rootCertificate: given.sslrootcert,
    certificate: given.sslcert,
    key: given.sslkey,
    revocationList: given.sslcrl,
    defaultFolder: defaultFile(env, ".postgresql", ""),
    minVersion: oneOf(given, "ssl_min_protocol_version", TLS_VERSIONS),
    maxVersion: oneOf(given, "ssl_max_protocol_version", TLS_VERSIONS),
    ...(direct && { direct }),
  };
}

function optionsOf({ options, currentschema, schema }: UrlParameters): string | undefined {
  // JDBC's `currentSchema` is a search_path in SQL syntax. Prisma's `schema` is one unquoted name.
  const path = currentschema ?? (schema && quoteName(schema));
  // PgBouncer refuses any `options`, and `public` is the default anyway.
  if (!path || (currentschema ?? schema) === "public") return options;
  const searchPath = `-c search_path=${path.replace(/[\\\s]/g, "\\$&")}`;
  return options === undefined ? searchPath : `${options} ${searchPath}`;
}

/** Where libpq looks for a file that the connection does not name. */
function defaultFile(env: Environment, inHome: string, onWindows: string): string {
  return process.platform === "win32" && env.APPDATA
    ? join(env.APPDATA, "postgresql", onWindows)
    : join(env.HOME ?? homedir(), inHome);
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    throw invalid("The connection names no user. Add one to the URL, or set PGUSER.");
  }
}
