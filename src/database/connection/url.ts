// Reads connection URLs. No message repeats a part of one: a password with a character that
// should have been encoded can end up in any part. `pg`'s own reader takes neither JDBC's URLs nor
// several hosts.
import { ConnectionError } from "../errors";

/** libpq's parameters by name, and any others that the URL has. */
export type UrlParameters = Readonly<Record<string, string>>;

interface UrlParts {
  readonly scheme: string;
  readonly user?: string;
  readonly password?: string;
  readonly hosts: string;
  readonly path: string;
  readonly query: readonly (readonly [name: string, value: string])[];
}

const URL_SHAPE =
  /^(postgres(?:ql)?:\/\/|jdbc:postgresql:\/\/)(?:([^:/?]*)(?::([^/?]*))?@)?([^@/?]*)(\/[^?]*)?(?:\?(.*))?$/is;
const JDBC_WITHOUT_HOST = /^jdbc:postgresql:(?!\/\/)\/?/i;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/;

/** A password parameter after the wrong separator, which would become part of a name. */
const RUNS_ON = /^[^?]*[&;]password=|\?.*[?;]password=/is;

function malformed(): ConnectionError {
  return new ConnectionError(
    "settings",
    "The connection URL cannot be read. It should look like " +
      "postgres://user:password@host:5432/database or jdbc:postgresql://host:5432/database?user=…, " +
      "with any / ? & @ or % in the password percent-encoded (%2F %3F %26 %40 %25).",
  );
}

function splitUrl(url: string): UrlParts {
  const match = URL_SHAPE.exec(url.trim().replace(JDBC_WITHOUT_HOST, "jdbc:postgresql:///"));
  if (!match) throw malformed();
  const [, scheme = "", user, password, hosts = "", path = "", search = ""] = match;
  if (
    path.includes("@") ||
    RUNS_ON.test(url) ||
    !hosts.split(",").every((host) => HOST_AND_PORT.test(host))
  ) {
    throw malformed();
  }
  const query = search
    .split("&")
    .filter(Boolean)
    .map((pair) => {
      const [, name, value = ""] = /^([\w.-]+)(?:=(.*))?$/s.exec(pair) ?? [];
      if (name === undefined || (name !== "ssl" && !pair.includes("="))) throw malformed();
      return [name, value] as const;
    });
  return { scheme, user, password, hosts, path, query };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw malformed();
  }
}

/** The names that JDBC and other drivers have for libpq's parameters. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["applicationname", "application_name"],
  ["channelbinding", "channel_binding"],
  ["connecttimeout", "connect_timeout"],
  ["logintimeout", "connect_timeout"],
]);

export function parseUrl(url: string): UrlParameters {
  const { scheme, user = "", password = "", hosts, path, query } = splitUrl(url);
  const isJdbc = scheme.toLowerCase().startsWith("jdbc");
  const addresses = hosts.split(",").map((host) => HOST_AND_PORT.exec(host) ?? []);
  const parameters = new Map([
    ["user", decode(user)],
    ["password", decode(password)],
    ["host", addresses.map(([, ipv6, name = ""]) => decode(ipv6 ?? name)).join(",")],
    ["port", addresses.map(([, , , port = ""]) => port).join(",")],
    ["dbname", decode(path.slice(1))],
  ]);
  for (const [written, value] of query) {
    const name = written.toLowerCase();
    // JDBC decodes as a web form does, with `+` for a space. libpq does not.
    const text = decode(isJdbc ? value.replaceAll("+", " ") : value);
    parameters.set(ALIASES.get(name) ?? name, text);
  }
  const ssl = parameters.get("ssl");
  if (ssl !== undefined && !parameters.has("sslmode")) {
    const verifies = isJdbc && !parameters.get("sslfactory")?.endsWith("NonValidatingFactory");
    if (ssl !== "false" && ssl !== "0") {
      parameters.set("sslmode", verifies ? "verify-full" : "require");
    }
  }
  return Object.fromEntries([...parameters].filter(([, value]) => value !== ""));
}

/** Takes the password out of a URL, so that the rest can be stored or shown. */
export function splitPassword(url: string): { url: string; password?: string } {
  const { password, sslpassword } = parseUrl(url);
  if (sslpassword !== undefined) {
    throw new ConnectionError(
      "settings",
      "A URL with sslpassword cannot be stored. Keep it in an environment variable instead.",
    );
  }
  const { scheme, user, hosts, path, query } = splitUrl(url);
  const search = query
    .filter(([name]) => name.toLowerCase() !== "password")
    .map((pair) => pair.join("="))
    .join("&");
  const rest = `${scheme}${user ? `${user}@` : ""}${hosts}${path}${search && `?${search}`}`;
  return password === undefined ? { url: rest } : { url: rest, password };
}
