import type { Id } from "./identity";
import {
  type Build,
  type DatabaseObject,
  type Locate,
  statement,
  type GraphNode,
} from "./objects/database-object";
import { inBuildOrder, indexById, requirementsOf } from "./order";
import type { Statement } from "./statement";
import type { Objects } from "./take-down";

/** Work on the rows of columns that stay: a conversion or a backfill. */
export interface DataStep extends GraphNode {
  readonly run: (build: Build) => Statement[];
}

export interface Construction {
  readonly before: Objects;
  readonly after: Objects;
  readonly dropped: ReadonlySet<Id>;
  /** What is created only once the transaction has committed. */
  readonly deferred: ReadonlySet<Id>;
  readonly dataSteps: readonly DataStep[];
  readonly locate: Locate;
}

export interface Built {
  /** New schemas, which come before the renames since those may move objects into them. */
  readonly first: readonly Statement[];
  readonly main: readonly Statement[];
  readonly afterCommit: readonly Statement[];
}

/** Creates and alters everything, each object after those that it requires. */
export function planBuild(construction: Construction): Built {
  const { before, after, dropped, deferred, dataSteps, locate } = construction;
  const restores = (id: Id): boolean => dropped.has(id) && after.has(id);
  const creates = (id: Id): boolean => after.has(id) && (!before.has(id) || dropped.has(id));
  const objects = [...after.values()].filter(({ id, alter }) => creates(id) || alter);
  const steps = inBuildOrder<DatabaseObject | DataStep>([...objects, ...dataSteps]);
  const index = indexById(steps);
  const done = new Set<GraphNode>();

  const isReady = (step: GraphNode): boolean =>
    requirementsOf(step).every((id) =>
      (index.get(id) ?? []).every((required) => done.has(required) || required === step),
    );
  const include = (id: Id): boolean => {
    const part = after.get(id);
    if (!part || !creates(id) || done.has(part) || !isReady(part)) return false;
    done.add(part);
    return true;
  };
  const includeAll = (ids: readonly Id[]): void => {
    for (const part of ids.flatMap((id) => after.get(id) ?? [])) done.add(part);
  };
  const settings = new Set<string>();
  const once = (sql: string): Statement[] => {
    if (settings.has(sql)) return [];
    settings.add(sql);
    return [statement(sql)];
  };
  const build: Build = { locate, creates, restores, include, includeAll, once };

  const first: Statement[] = [];
  const main: Statement[] = [];
  const afterCommit: Statement[] = [];
  for (const step of steps) {
    if (done.has(step)) continue;
    done.add(step);
    if ("run" in step) main.push(...step.run(build));
    else if (deferred.has(step.id)) {
      afterCommit.push(...(step.concurrently?.(build) ?? step.create(build)));
    } else {
      const old = creates(step.id) ? undefined : before.get(step.id);
      (step.kind === "schema" ? first : main).push(
        ...(old ? (step.alter?.(old, build) ?? []) : step.create(build)),
      );
    }
  }
  return { first, main, afterCommit };
}
