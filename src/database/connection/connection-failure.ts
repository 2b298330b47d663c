import { codeOf, ConnectionError } from "../errors";
import { describeTarget, type ServerTarget } from "./target";

type Explanation = readonly [kind: ConnectionError["kind"], sentence: string];

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function lacksTls(error: unknown): boolean {
  return messageOf(error).includes("does not support SSL");
}

function explain(error: unknown, target: ServerTarget): Explanation {
  const code = codeOf(error);
  const message = messageOf(error);
  if (error instanceof ConnectionError) return [error.kind, message];
  if (code === "ECONNREFUSED" || code === "ENOENT") {
    return ["unreachable", "nothing answers there. Check the host and port, and that it runs."];
  }
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") {
    return ["unreachable", "the host's name is not known. Check its spelling and the network."];
  }
  if (
    ["ETIMEDOUT", "EHOSTUNREACH", "ENETUNREACH"].includes(code) ||
    /^(timeout|Query read timeout)/.test(message)
  ) {
    return ["unreachable", "it did not answer in time. Check the network, or set connect_timeout."];
  }
  // PgBouncer has no code of its own for a wrong password.
  if (code === "28P01" || /(password|SASL) authentication failed/.test(message)) {
    return ["password", `the password of ${target.user} was not accepted.`];
  }
  if (code === "3D000") {
    return ["refused", `the database ${target.database} does not exist. Create it first.`];
  }
  if (/unsupported startup parameter.*(options|search_path)/.test(message)) {
    return [
      "refused",
      "the pooler takes no options or currentSchema. Set them with ALTER ROLE … SET instead.",
    ];
  }
  if (lacksTls(error)) {
    return ["tls", `the server has no TLS, which sslmode=${target.tls.mode} demands.`];
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    return ["tls", `the server's certificate is for another host (${message}).`];
  }
  if (/CERT|UNABLE_TO_|CRL/.test(code) && !code.startsWith("ERR_")) {
    return [
      "tls",
      `the server's certificate is not trusted (${message}). ` +
        "Name its authority's certificate with sslrootcert.",
    ];
  }
  if (/^ERR_(O?SSL|TLS)/.test(code)) {
    return ["tls", `TLS failed (${message.trim()}). Check sslcert, sslkey and sslpassword.`];
  }
  if (code === "ECONNRESET" || /terminated unexpectedly|establishing an SSL/.test(message)) {
    return ["lost", "it hung up. Check that PostgreSQL is what listens on that port."];
  }
  return ["refused", `${withoutSecrets(message, target)}.`];
}

/** An error from elsewhere may quote a password. One equal to the user or database is left. */
function withoutSecrets(text: string, { secrets, user, database }: ServerTarget): string {
  return Object.values(secrets())
    .filter((secret) => secret && secret !== user && secret !== database)
    .reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
}

export function connectionFailure(error: unknown, target: ServerTarget): ConnectionError {
  const [kind, sentence] = explain(error, target);
  return new ConnectionError(kind, `Cannot connect to ${describeTarget(target)}: ${sentence}`);
}
