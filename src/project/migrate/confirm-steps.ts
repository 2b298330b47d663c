import type { MigrationStep } from "../../database/migration";
import type { Connection } from "../connections/connection";
import { findingFor, hazardsOf, type Preview } from "../preview";
import { Cancelled } from "../project-error";
import type { Questioner } from "../questioner";
import { previewSteps, withFindings } from "./preview-migrate";
import type { Watching } from "./progress";

export interface Confirming extends Watching {
  readonly questioner: Pick<Questioner, "confirm">;
  /** Records the steps without running them, so they lose nothing. */
  readonly fake?: boolean;
}

/** Asks if the connection is protected or data is at stake. A "no" throws `Cancelled`. */
export async function confirmSteps(
  connection: Connection,
  steps: readonly MigrationStep[],
  options: Confirming,
): Promise<void> {
  if (steps.length === 0) return;
  const previews = options.fake ? [] : await previewSteps(steps);
  const mayLose = previews.some((preview) => lossesOf(preview).length > 0);
  if (!mayLose && !connection.protected) return;
  const losses = mayLose
    ? (await withFindings(connection, previews, options)).flatMap(lossesOf)
    : [];
  const question = `${describeSteps(steps, options.fake)} on ${connection.label}?`;
  await confirmOrCancel(options.questioner, connection, question, losses);
}

export async function confirmOrCancel(
  questioner: Pick<Questioner, "confirm">,
  connection: Connection,
  question: string,
  losses: readonly string[] = [],
): Promise<void> {
  const message = [
    question,
    ...(connection.protected ? ["This connection is protected."] : []),
    ...(losses.length > 0 ? ["This loses data."] : []),
  ].join(" ");
  if (!(await questioner.confirm({ message, losses, protected: connection.protected }))) {
    throw new Cancelled();
  }
}

export function lossesOf(preview: Preview): string[] {
  return hazardsOf(preview.script)
    .filter(({ kind }) => kind === "loses-data")
    .map((hazard) => {
      const finding = findingFor(preview, hazard);
      return finding ? `${hazard.message} In this database: ${finding.message}` : hazard.message;
    });
}

function describeSteps(steps: readonly MigrationStep[], fake?: boolean): string {
  const [first] = steps;
  const what = steps.length === 1 ? first?.migration.name : `${steps.length} migrations`;
  const backward = first?.direction === "backward";
  if (fake) return `Record ${what} as ${backward ? "reverted" : "applied"}`;
  return `${backward ? "Revert" : "Apply"} ${what}`;
}
