import { registerProjectCommand, type Services } from "../services";
import { exportSchema } from "./export";
import { insertSampleRows } from "./insert-sample-rows";

export function registerData(services: Services): void {
  registerProjectCommand(services, "insertSampleRows", insertSampleRows);
  registerProjectCommand(services, "export", exportSchema);
}
