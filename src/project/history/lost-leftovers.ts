import { isSame } from "../../schema/is-same";
import { columnsWithLeftovers } from "../../schema/leftovers";
import type { Field, Leftovers, Schema } from "../../schema/schema";
import { ProjectError } from "../project-error";

/** A squashed migration has no leftovers, so it may build less than its originals did. */
export function refuseLostLeftovers(original: Schema, squashed: Schema): void {
  const lost = columnsWithLeftovers(original).filter(({ table, field }) => {
    const twin = squashed.tables.get(table.name)?.fields.find(({ name }) => name === field.name);
    return !isSame(inUse(field), inUse(twin));
  });
  if (lost.length === 0) return;
  const columns = lost.map(({ table, field }) => `${table.name}.${field.name}`).join(", ");
  throw new ProjectError(
    `These cannot be one migration. Automigrate left more on ${columns} than the models say: a ` +
      "serial's default, NOT NULL, or a single apostrophe in a comment. Say it in the models, as " +
      "`tablewright drift` advises, and run `tablewright make`; or choose another run with " +
      "--from and --to.",
  );
}

/** A sequence that no longer numbers the column is no loss. */
function inUse(field: Field | undefined): Leftovers {
  return { ...field?.leftovers?.built, sequence: undefined };
}
