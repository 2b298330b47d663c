import { once } from "node:events";
import { Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { endpointOf, type Route } from "./route";
import { withTimeLimit } from "./time-limit";

const CANCEL_REQUEST = 80877102;
const SSL_REQUEST = 80877103;
const PATIENCE_MS = 3000;

/** The key that the server or pooler sent at start-up, which a cancel request must quote. */
export interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}

function packet(...numbers: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * (numbers.length + 1));
  [bytes.length, ...numbers].forEach((number, index) => bytes.writeInt32BE(number, 4 * index));
  return bytes;
}

/**
 * Sends the protocol's own cancel request by the route of the connection. Unlike
 * `pg_cancel_backend`, it needs no free connection, and a pooler passes it to the right server.
 */
export async function sendCancelRequest(
  route: Route,
  key: BackendKey,
  closed: AbortSignal,
): Promise<void> {
  const signal = withTimeLimit(closed, PATIENCE_MS);
  const plain = new Socket().connect(endpointOf(route.address));
  let socket: Socket = plain.on("error", () => {});
  try {
    await once(plain, "connect", { signal });
    if (route.tls) {
      if (!route.directTls) {
        plain.write(packet(SSL_REQUEST));
        await once(plain, "data", { signal });
      }
      socket = connectTls({
        ...route.tls,
        socket: plain,
        ...(route.directTls && { ALPNProtocols: ["postgresql"] }),
      }).on("error", () => {});
      await once(socket, "secureConnect", { signal });
    }
    // PgBouncer drops the request if the client closes the socket first.
    socket.resume().write(packet(CANCEL_REQUEST, key.processID, key.secretKey));
    await once(socket, "close", { signal });
  } catch {
    // The session repeats a failed request, and finally closes the connection.
  } finally {
    socket.destroy();
  }
}
