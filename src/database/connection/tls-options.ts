import { existsSync, readFileSync } from "node:fs";
import { isIP } from "node:net";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { ConnectionError } from "../errors";
import type { Endpoint, ServerTarget } from "./target";

/** Node's options for what libpq does in the target's `sslmode`, once it uses TLS. */
export function tlsOptions({ tls, secrets }: ServerTarget, address: Endpoint): ConnectionOptions {
  const read = (parameter: string, named: string | undefined, name: string): Buffer | undefined => {
    const path = named ?? join(tls.defaultFolder, name);
    if (named === undefined && !existsSync(path)) return undefined;
    try {
      return readFileSync(path);
    } catch {
      throw new ConnectionError("settings", `The ${parameter} file ${path} cannot be read.`);
    }
  };
  const ca =
    tls.rootCertificate === "system"
      ? undefined
      : read("sslrootcert", tls.rootCertificate, "root.crt");
  if (tls.mode === "verify-ca" && !ca) {
    throw new ConnectionError(
      "settings",
      "sslmode=verify-ca needs the authority's certificate. Name its file with sslrootcert.",
    );
  }
  const cert = read("sslcert", tls.certificate, "postgresql.crt");
  const host = address.name ?? address.host;
  return {
    host,
    ...(isIP(host) === 0 && { servername: host }),
    minVersion: tls.minVersion,
    maxVersion: tls.maxVersion,
    ca,
    cert,
    key: cert && read("sslkey", tls.key, "postgresql.key"),
    passphrase: secrets().keyPassword,
    crl: ca && read("sslcrl", tls.revocationList, "root.crl"),
    // With a root certificate at hand, libpq checks the chain in every mode.
    rejectUnauthorized: tls.mode === "verify-full" || ca !== undefined,
    ...(tls.mode !== "verify-full" && { checkServerIdentity: () => undefined }),
  };
}
