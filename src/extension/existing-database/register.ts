import type { Services } from "../services";

export function registerExistingDatabase(services: Services): void {
  services.context.subscriptions.push();
}
