import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { ConnectionError } from "../errors";
import { type Address, type ServerTarget, SSL_MODES, type TlsSettings } from "./target";
import { parseUrl, type UrlParameters } from "./url";

export type Environment = Readonly<Record<string, string | undefined>>;

const VARIABLES: Readonly<Record<string, string>> = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  connect_timeout: "PGCONNECT_TIMEOUT",
  channel_binding: "PGCHANNELBINDING",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  sslmode: "PGSSLMODE",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslcrl: "PGSSLCRL",
  sslnegotiation: "PGSSLNEGOTIATION",
};

/** Other drivers' parameters are passed over, but a misspelt one of TLS would weaken it unseen. */
const TLS_PARAMETERS: ReadonlySet<string> = new Set([
  ...Object.keys(VARIABLES),
  ...["ssl", "sslpassword", "sslfactory", "sslsni", "sslcompression", "sslresponsetimeout"],
]);

const DEFAULT_PORT = 5432;
const DEFAULT_CONNECT_SECONDS = 15;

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
  const written = url === undefined ? {} : parseUrl(url);
  refuseUnsupported(url === undefined && env.PGSERVICE ? { service: env.PGSERVICE } : written);
  const given: UrlParameters = {
    ...fromVariables(env, written),
    ...(password && { password }),
    ...written,
  };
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
    mustBeWritable: ["read-write", "primary", "master"].includes(
      given.target_session_attrs ?? given.targetservertype ?? "any",
    ),
    applicationName: given.application_name ?? "tablewright",
    options: optionsOf(given),
    connectTimeoutMs: 1000 * wholeNumber(given.connect_timeout, "connect_timeout"),
  };
}

function fromVariables(env: Environment, written: UrlParameters): UrlParameters {
  const found = Object.entries(VARIABLES).flatMap(([name, variable]) => {
    const value = env[variable];
    // An address in the environment must not redirect a URL that names its host.
    return value && !(name === "hostaddr" && written.host) ? [[name, value] as const] : [];
  });
  return { connect_timeout: String(DEFAULT_CONNECT_SECONDS), ...Object.fromEntries(found) };
}

function refuseUnsupported(parameters: UrlParameters): void {
  if (parameters.service) {
    throw invalid("Connection services (pg_service.conf) are not supported. Give a URL instead.");
  }
  const unknown = Object.keys(parameters).find(
    (name) => name.startsWith("ssl") && !TLS_PARAMETERS.has(name),
  );
  if (unknown) {
    throw invalid(
      `The connection parameter ${unknown} is not supported. ` +
        "TLS is set by sslmode, sslrootcert, sslcert, sslkey, sslpassword and sslcrl.",
    );
  }
}

function addressesOf(given: UrlParameters): Address[] {
  const hosts = (given.hostaddr ?? given.host ?? "").split(",");
  const ports = (given.port ?? "").split(",");
  if (ports.length > 1 && ports.length !== hosts.length) {
    throw invalid("The connection must have one port, or one for each host.");
  }
  return hosts.map((host, index) => {
    const written = ports[ports.length > 1 ? index : 0];
    const port = written ? wholeNumber(written, "port") : DEFAULT_PORT;
    if (port < 1 || port > 65535) throw invalid("The connection's port must be 1 to 65535.");
    return { host: host || "localhost", port };
  });
}

function tlsOf(given: UrlParameters, env: Environment): TlsSettings {
  const trustsSystem = given.sslrootcert === "system";
  const mode = oneOf(given, "sslmode", SSL_MODES) ?? (trustsSystem ? "verify-full" : "prefer");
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
    ...(direct && { direct }),
  };
}

function optionsOf({ options, currentschema }: UrlParameters): string | undefined {
  // PgBouncer refuses any options, and `public` is where names lead without one.
  if (currentschema === undefined || currentschema === "public") return options;
  const searchPath = `-c search_path=${currentschema.replace(/[\\\s]/g, "\\$&")}`;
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

function oneOf<Choice extends string>(
  given: UrlParameters,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = given[name]?.toLowerCase();
  const choice = choices.find((candidate) => candidate === value);
  if (value !== undefined && choice === undefined) {
    throw invalid(`The connection's ${name} must be one of: ${choices.join(", ")}.`);
  }
  return choice;
}

function wholeNumber(text: string | undefined, name: string): number {
  if (!/^\d{1,6}$/.test(text ?? "")) throw invalid(`The connection's ${name} must be a number.`);
  return Number(text);
}

function invalid(message: string): ConnectionError {
  return new ConnectionError("settings", message);
}
