// The slow geometry, off the webview's thread.
import { assemble, type AssemblyJob } from "./layout/assemble";
import { routeAll, type RoutingJob } from "./routing/route-all";

self.onmessage = ({ data }: MessageEvent<RoutingJob | AssemblyJob>) =>
  self.postMessage("wires" in data ? routeAll(data) : assemble(data));
