import type { Problem } from "../../edn/node";
import type { PushedHint } from "../../database/history/pushed-hints";
import type { Transition } from "../../migrations/migration";
import { meansSame } from "../../migrations/sameness";
import type { ModelsFile } from "../../models/models-file";
import type { Hints } from "../../schema/hints";
import type { Schema } from "../../schema/schema";
import { fieldOf } from "../../schema/table-parts";
import { inModels } from "../make/pending-changes";
import { exists } from "../object-ref";
import {
  isOnSame,
  isSameHint,
  type RepeatableHint,
  repeatableHints,
  withoutRepeatable,
} from "./repeatable-hints";

export interface Unpushed {
  readonly hints: Hints;
  readonly problems: readonly Problem[];
}

const AGAIN = "`tablewright push --repeat-hints`";

/**
 * The models' hints that no push has applied to a database. With `keepsHints` they stay in the
 * models after a push, so that finding an applied one there is no mistake.
 */
export function unpushedHints(
  models: ModelsFile,
  pushed: readonly PushedHint[],
  keepsHints: boolean,
): Unpushed {
  const all = repeatableHints(models.hints, models.schema);
  const spent = all.filter((hint) => pushed.some((old) => isSameHint(old, hint)));
  const problems = all.flatMap((hint): Problem[] => {
    const report = (severity: Problem["severity"], message: string): Problem[] => [
      inModels(models, { severity, code: "pushed-hint", message, subject: hint.subject }),
    ];
    if (spent.includes(hint)) {
      const fact = "This database has had this :migrate hint by an earlier push";
      return keepsHints
        ? report("warning", `${fact}, so it is left out.`)
        : report(
            "error",
            `${fact}, and it would change the data a second time. Remove the hint. If you do mean it again, run ${AGAIN}.`,
          );
    }
    const other = keepsHints ? pushed.find((old) => isOnSame(old, hint)) : undefined;
    if (!other) return [];
    return report(
      "error",
      `An earlier push applied another :migrate hint here (${other.before}: ${other.effect}), ` +
        "and this one would act on its result. Put that hint back, or reset the database. To " +
        `apply this one on top, run ${AGAIN}.`,
    );
  });
  return { hints: withoutRepeatable(models.hints, spent), problems };
}

/**
 * A sentence for each hint whose target is in the database as the models have it. An earlier release
 * recorded no pushes, so nothing says whether such a hint has acted.
 */
export function possibleRepeats({ before, after, hints }: Transition): string[] {
  const labels = repeatableHints(hints, after)
    .filter((hint) => looksApplied(hint, before, after))
    .map(({ label }) => label);
  return [...new Set(labels)].map(
    (label) =>
      `The :migrate hint on ${label} changes the data each time that it runs. No push of it is ` +
      "recorded, but if an earlier version of Tablewright pushed it, it now acts a second time.",
  );
}

function looksApplied({ source, subject }: RepeatableHint, actual: Schema, after: Schema): boolean {
  if ("to" in source) return exists(actual, { ...source, name: source.to });
  const [old, now] = [actual, after].map((schema) => {
    if (!("field" in source)) return schema.types.get(subject.table ?? "");
    const table = schema.tables.get(source.table);
    const type = table && fieldOf(schema, table, source.field)?.type;
    return type && { type };
  });
  return (
    old !== undefined &&
    now !== undefined &&
    meansSame("field" in source ? "field" : "type", old, now)
  );
}

/** The hints that count as applied once a database matches the models, even if they did nothing. */
export function pushedAfter(models: ModelsFile, pushed: readonly PushedHint[]): PushedHint[] {
  const now = repeatableHints(models.hints, models.schema);
  return [...pushed.filter((old) => !now.some((hint) => isOnSame(old, hint))), ...now];
}
