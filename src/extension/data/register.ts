import type { Services } from "../services";

export function registerData(services: Services): void {
  services.context.subscriptions.push();
}
