import type { HostMessage, WebviewMessage } from "./protocol";

declare function acquireVsCodeApi(): { postMessage(message: WebviewMessage): void };

const api = acquireVsCodeApi();

export function post(message: WebviewMessage): void {
  api.postMessage(message);
}

export function listen(receive: (message: HostMessage) => void): void {
  window.addEventListener("message", (event: MessageEvent<HostMessage | null>) => {
    // VS Code relays the extension's messages from the webview's own origin.
    if (event.origin === window.origin && typeof event.data?.type === "string") receive(event.data);
  });
}

/** A webview may start a worker only from a blob, so the script is fetched first. */
export async function startWorker(name: "elk-worker" | "geometry-worker"): Promise<Worker> {
  const response = await fetch(`${document.body.dataset["assets"]}/${name}.js`);
  if (!response.ok) throw new Error(`${name}.js could not be loaded.`);
  return new Worker(URL.createObjectURL(await response.blob()));
}
