import { isInTransaction } from "../database/migration";
import { statementsIn } from "../plan/stage";
import type { Hazard } from "../plan/statement";
import { hazardLines, hazardsOf, type Preview, previewSql } from "../project/preview";
import { print, printList, showPath } from "./output";

export function printSql(preview: Preview): void {
  print(`SQL for ${preview.direction} migration ${preview.fileName}:\n\n${previewSql(preview)}`);
}

export function printHazards(preview: Preview): void {
  const hazards = hazardsOf(preview.script).map((one) => hazardLines(preview, one).join("\n  "));
  if (hazards.length > 0) printList("Hazards:", [...new Set(hazards)]);
}

export function previewJson({ fileName, path, direction, actions, script }: Preview): object {
  return {
    file: fileName,
    path: path && showPath(path),
    direction,
    actions,
    statements: script.stages.flatMap((stage) =>
      statementsIn(stage).map(({ sql, hazards }) => {
        return {
          sql,
          inTransaction: isInTransaction(script, stage),
          hazards: hazards.map(hazardJson),
        };
      }),
    ),
  };
}

function hazardJson({ kind, message, advice }: Hazard): object {
  return { kind, message, advice: advice ?? null };
}
