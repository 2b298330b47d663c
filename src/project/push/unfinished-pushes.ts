import { settleHints } from "../../migrations/settle-hints";
import type { ModelsFile } from "../../models/models-file";
import type { DatabaseState } from "./direct-change";
import { withoutRepeatable } from "./repeatable-hints";

/**
 * `make` may move hints into a migration when only some of them are pushed. That migration can then
 * neither run nor be recorded, so a push first does the rest. Returns such migrations as models.
 */
export function unfinishedPushes(
  models: ModelsFile,
  { comparison, pending }: DatabaseState,
): ModelsFile[] {
  const { actual } = comparison;
  return pending.flatMap(({ transition, spent }) => {
    const hints = withoutRepeatable(transition.hints, spent);
    const { renames, fields, choices } = settleHints(actual, transition.after, hints).hints;
    const converts = fields.some(
      ({ table, field, using, recreate }) =>
        using ?? recreate ?? !actual.tables.get(table)?.fields.some(({ name }) => name === field),
    );
    const hasWork = renames.length + choices.length > 0 || converts;
    return hasWork ? { ...models, schema: transition.after, hints } : [];
  });
}
