import { registerCommand, registerProjectCommand, type Services } from "../services";
import { checkDrift } from "./drift";
import { importFromDatabase, importFromFile } from "./import";
import { push, reset } from "./push";
import { recordAsApplied } from "./record";

export function registerExistingDatabase(services: Services): void {
  registerCommand(services, "importFromDatabase", (target) => importFromDatabase(services, target));
  registerCommand(services, "importFromFile", (target) => importFromFile(services, target));
  registerProjectCommand(services, "recordAsApplied", recordAsApplied);
  registerProjectCommand(services, "checkDrift", checkDrift);
  registerProjectCommand(services, "push", (_, project) => push(services, project, false));
  registerProjectCommand(services, "pushAdditive", (_, project) => push(services, project, true));
  registerProjectCommand(services, "reset", reset);
}
