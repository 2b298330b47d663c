export const SSL_MODES = [
  "disable",
  "allow",
  "prefer",
  "require",
  "verify-ca",
  "verify-full",
] as const;

export type SslMode = (typeof SSL_MODES)[number];

export const TLS_VERSIONS = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"] as const;

type TlsVersion = (typeof TLS_VERSIONS)[number];

export interface Endpoint {
  /** A name, an IP address, or the folder of a Unix socket. */
  readonly host: string;
  readonly port: number;
  /** The host's name where `hostaddr` gave its address, for the certificate and `.pgpass`. */
  readonly name?: string;
}

/** What `target_session_attrs` can ask of a server. */
export type ServerKind = "any" | "read-write" | "read-only" | "primary" | "standby";

export interface TlsSettings {
  readonly mode: SslMode;
  /** A file, or `system` for the authorities that Node trusts. */
  readonly rootCertificate?: string;
  readonly certificate?: string;
  readonly key?: string;
  readonly revocationList?: string;
  /** Holds the files that are not named, if there are any: `root.crt`, `postgresql.crt` and so on. */
  readonly defaultFolder: string;
  readonly direct?: true;
  readonly minVersion?: TlsVersion;
  readonly maxVersion?: TlsVersion;
}

export interface ServerTarget {
  readonly kind: "server";
  /** Tried in order. */
  readonly addresses: readonly Endpoint[];
  readonly database: string;
  readonly user: string;
  /** A function, so that printing or serialising a target cannot show the passwords. */
  readonly secrets: () => { readonly password?: string; readonly keyPassword?: string };
  readonly passwordFile: string;
  readonly tls: TlsSettings;
  readonly channelBinding: "disable" | "prefer" | "require";
  /** All addresses are tried for the first kind, and then for the next. */
  readonly serverKinds: readonly ServerKind[];
  readonly applicationName: string;
  /** Command-line options for the server's process, such as `-c search_path=app`. */
  readonly options?: string;
  /** Zero means no limit. */
  readonly connectTimeoutMs: number;
}

export interface EmbeddedTarget {
  readonly kind: "embedded";
  /** The data folder. Without one, the database is in memory and ends with its session. */
  readonly folder?: string;
}

export type Target = ServerTarget | EmbeddedTarget;

function describeAddress({ host, port }: Endpoint): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

/** Such as `app@db.example.com:5432/shop`. It never holds a password. */
export function describeTarget(target: Target): string {
  if (target.kind === "embedded") {
    return target.folder === undefined ? "a throw-away database" : "the embedded database";
  }
  return `${target.user}@${target.addresses.map(describeAddress).join(",")}/${target.database}`;
}

export function isSocket({ host }: Endpoint): boolean {
  return host.startsWith("/");
}
