import { routeAll, type RoutingJob } from "./route-all";

self.onmessage = (event: MessageEvent<RoutingJob>) => self.postMessage(routeAll(event.data));
