import type { Services } from "../services";

export function registerDiagram(services: Services): void {
  services.context.subscriptions.push();
}
