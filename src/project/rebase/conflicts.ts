import type { Action } from "../../migrations/action";
import { describeAction } from "../../migrations/describe";
import { printModels } from "../../models/print-models";
import { readModels } from "../../models/read-models";
import { isRelationKind } from "../../schema/kinds";
import type { Schema } from "../../schema/schema";
import { historyOf } from "../history/history";
import type { Migration } from "../history/read-migration";
import {
  type FileProblem,
  isError,
  locateProblems,
  problemsOf,
  problemWithFile,
} from "../project-error";

const WAY_OUT =
  "Settle it in the models, revert this migration wherever it is applied, delete it and its " +
  "branch's later generated ones, and run `tablewright make`.";

/** Why the moved migrations cannot simply follow those that stay, if they cannot. */
export function conflictsOf(
  staying: readonly Migration[],
  moved: readonly Migration[],
): FileProblem[] {
  const fork = moved[0]?.number ?? Infinity;
  const others = staying.filter(({ number }) => number >= fork);
  const direct = moved.flatMap((migration) => directConflicts(others, migration));
  if (direct.length > 0) return direct;

  const history = historyOf([...staying, ...moved]);
  const cause = `This cannot follow ${others.map(({ fileName }) => fileName).join(", ")}.`;
  try {
    const known = mistakesIn(historyOf(staying).schemaAt());
    const fresh = mistakesIn(history.schemaAt()).filter((mistake) => !known.includes(mistake));
    const path = moved.find(({ kind }) => kind === "generated")?.path ?? "";
    return fresh.map((one) => problemWithFile(path, "conflict", `${cause} ${one} ${WAY_OUT}`));
  } catch (error) {
    return problemsOf(error).map((problem) => {
      return { ...problem, code: "conflict", message: `${cause} ${problem.message} ${WAY_OUT}` };
    });
  }
}

function directConflicts(others: readonly Migration[], migration: Migration): FileProblem[] {
  return migration.actions.flatMap((action) => {
    for (const other of others) {
      const rival = other.actions.find((one) => collide(one, action) || collide(action, one));
      if (!rival) continue;
      const message =
        `This is a conflict: here is "${describeAction(action)}", and ${other.fileName} has ` +
        `"${describeAction(rival)}". ${WAY_OUT}`;
      const { start, end } = action.span ?? { start: 0, end: 0 };
      const problem = { start, end, message, code: "conflict", severity: "error" } as const;
      return locateProblems(migration.path, migration.text, [problem]);
    }
    return [];
  });
}

/** Both work on one object, or `first` takes away the model that `second` works on. */
function collide(first: Action, second: Action): boolean {
  // A type's model only says where it is declared.
  const ownerOf = (action: Action): string | undefined =>
    action.kind === "type" ? undefined : action.model;
  const namesOf = (action: Action): string[] =>
    action.verb === "rename" ? [action.from, action.name] : [action.name];
  if (first.kind === second.kind && ownerOf(first) === ownerOf(second)) {
    return namesOf(first).some((name) => namesOf(second).includes(name));
  }
  const removes = first.verb === "drop" || first.verb === "rename";
  return removes && isRelationKind(first.kind) && namesOf(first)[0] === ownerOf(second);
}

/** Errors in the merged schema, such as an index on a column that the other branch dropped. */
function mistakesIn(schema: Schema): string[] {
  return readModels(printModels(schema))
    .problems.filter(isError)
    .map(({ message }) => message);
}
