import type pg from "pg";

/** A connected client, with what differs between a server and the embedded database. */
export interface OpenClient {
  readonly client: pg.Client;
  /** The server's process, as the other end named it. A pooler makes one up. */
  readonly processId?: number;
  /** Asks that the running statement be stopped. It never fails. */
  cancel(): Promise<void>;
  /** Another connection to the same address. The embedded database cannot go silent, and has none. */
  connectAgain?(signal: AbortSignal): Promise<OpenClient>;
  /** It grows while anything arrives. */
  bytesRead?(): number;
  destroy(): void;
  close(): Promise<void>;
}
