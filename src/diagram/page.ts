import { createHash, randomBytes } from "node:crypto";

/** Asks for the cards while the app is still loading. webview/host.ts takes over from it. */
const HEAD_START = `
  const headStart = { api: acquireVsCodeApi(), missed: [], over: new AbortController() };
  addEventListener("message", (event) => headStart.missed.push(event), {
    signal: headStart.over.signal,
  });
  headStart.api.postMessage({ type: "ready" });
`;

/** The webview's page. `assets` is the address of dist/webview, and `source` its CSP source. */
export function pageHtml(assets: string, source: string): string {
  const nonce = randomBytes(16).toString("base64");
  const base = assets.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`);
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    // The toolkit keeps its colours in a style element that starts empty.
    `style-src ${source} 'sha256-${createHash("sha256").digest("base64")}'`,
    `font-src ${source}`,
    // The workers' scripts are fetched and started from blobs, and a PNG is drawn from an SVG.
    `connect-src ${source}`,
    "worker-src blob:",
    "img-src data:",
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Tablewright Diagram</title>
    <script nonce="${nonce}">${HEAD_START}</script>
    <link rel="stylesheet" href="${base}/main.css">
  </head>
  <body data-assets="${base}">
    <div id="root"></div>
    <script nonce="${nonce}" src="${base}/main.js"></script>
  </body>
</html>`;
}
