import type pg from "pg";

/** A connected client, with what differs between a server and the embedded database. */
export interface OpenClient {
  readonly client: pg.Client;
  /** The backend's process id, as sent at start-up. A pooler sends a made-up one. */
  readonly processId?: number;
  /** Sends a cancel request for the running statement. It never throws. */
  cancel(): Promise<void>;
  /** Opens another connection to the same address. The embedded database has no need of it. */
  connectAgain?(signal: AbortSignal): Promise<OpenClient>;
  /** How many bytes the socket has received so far. */
  bytesRead?(): number;
  destroy(): void;
  close(): Promise<void>;
}
