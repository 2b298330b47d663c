import type { HostMessage, WebviewMessage } from "./protocol";

type HostEvent = MessageEvent<HostMessage | null>;

/** Set by the page's inline script, which has sent `ready` and buffered the replies. */
declare const headStart: {
  readonly api: { postMessage(message: WebviewMessage): void };
  readonly missed: HostEvent[];
  readonly over: AbortController;
};

export function post(message: WebviewMessage): void {
  headStart.api.postMessage(message);
}

export function listen(receive: (message: HostMessage) => void): void {
  const onMessage = (event: HostEvent): void => {
    // VS Code relays the extension's messages from the webview's own origin.
    if (event.origin === window.origin && typeof event.data?.type === "string") receive(event.data);
  };
  headStart.over.abort();
  window.addEventListener("message", onMessage);
  headStart.missed.splice(0).forEach(onMessage);
}

export type WorkerName = "elk-worker" | "geometry-worker";

const scripts = new Map<WorkerName, Promise<string>>();

/** A webview may start a worker only from a blob, so the script is fetched first. */
async function fetchScript(name: WorkerName): Promise<string> {
  const response = await fetch(`${document.body.dataset["assets"]}/${name}.js`);
  if (!response.ok) throw new Error(`${name}.js could not be loaded.`);
  return URL.createObjectURL(await response.blob());
}

export async function startWorker(name: WorkerName): Promise<Worker> {
  const script = scripts.get(name) ?? fetchScript(name);
  scripts.set(name, script);
  script.catch(() => scripts.delete(name));
  return new Worker(await script);
}
