// libpq's connection parameters, gathered from a URL and the environment.
import { ConnectionError } from "../errors";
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
  service: "PGSERVICE",
  require_auth: "PGREQUIREAUTH",
  requirepeer: "PGREQUIREPEER",
  requiressl: "PGREQUIRESSL",
  gssencmode: "PGGSSENCMODE",
  sslmode: "PGSSLMODE",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslcrl: "PGSSLCRL",
  sslnegotiation: "PGSSLNEGOTIATION",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
};

/** In the environment, these must not redirect a URL that names its host. */
const REDIRECTING = ["hostaddr", "service"];

/** Unknown parameters are ignored, but a misspelt TLS one would silently weaken security. */
const TLS_PARAMETERS: ReadonlySet<string> = new Set([
  ...Object.keys(VARIABLES),
  ...["ssl", "sslpassword", "sslfactory", "sslsni", "sslcompression", "sslresponsetimeout"],
]);

/** The URL comes first, then `password`, then the `PG*` variables. */
export function parametersOf(
  url: string | undefined,
  env: Environment,
  password: string | undefined,
): UrlParameters {
  const written = url === undefined ? {} : parseUrl(url);
  const found = Object.entries(VARIABLES).flatMap(([name, variable]) => {
    const value = env[variable];
    return value && !(written.host && REDIRECTING.includes(name)) ? [[name, value] as const] : [];
  });
  const given = { ...Object.fromEntries(found), ...(password && { password }), ...written };
  refuseUnsupported(given);
  return given;
}

function refuseUnsupported(given: UrlParameters): void {
  if (given.service) {
    throw invalid("Connection services (pg_service.conf) are not supported. Give a URL instead.");
  }
  const unknown = Object.keys(given).find(
    (name) => name.startsWith("ssl") && !TLS_PARAMETERS.has(name),
  );
  if (unknown) {
    throw invalid(
      `The connection parameter ${unknown} is not supported. ` +
        "TLS is set by sslmode, sslrootcert, sslcert, sslkey, sslpassword and sslcrl.",
    );
  }
  const demand =
    given.gssencmode === "require"
      ? "gssencmode"
      : ["require_auth", "requirepeer"].find((name) => given[name]);
  if (demand) {
    throw invalid(
      `The connection's ${demand} (${VARIABLES[demand]}) demands a check that is not supported. ` +
        "Remove it, and make sure of the server with sslmode=verify-full.",
    );
  }
}

export function oneOf<Choice extends string>(
  given: UrlParameters,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = given[name]?.toLowerCase();
  const choice = choices.find((candidate) => candidate.toLowerCase() === value);
  if (value !== undefined && choice === undefined) {
    throw invalid(`The connection's ${name} must be one of: ${choices.join(", ")}.`);
  }
  return choice;
}

export function wholeNumber(text: string, name: string): number {
  if (!/^\d{1,6}$/.test(text)) throw invalid(`The connection's ${name} must be a number.`);
  return Number(text);
}

export function invalid(message: string): ConnectionError {
  return new ConnectionError("settings", message);
}
