import type { Transition } from "../../migrations/migration";
import { replay, replayAll, ReplayError } from "../../migrations/replay";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import type { Project } from "../project";
import {
  collectingProblems,
  type FileProblem,
  locateProblems,
  problemWithFile,
  ProjectError,
  throwOnErrors,
} from "../project-error";
import { unfinishedRebase } from "../rebase/journal";
import { duplicateNumbers, listMigrationFiles } from "./migration-files";
import { type Migration, readMigration } from "./read-migration";

/** Migrations are replayed on demand, so each method may throw a `ProjectError` about a file. */
export interface History {
  readonly migrations: readonly Migration[];
  /** The schema once all migrations up to this number are applied; by default, all of them. */
  schemaAt(number?: number): Schema;
  transitionOf(migration: Migration): Transition;
}

/** Gives the text of a file that an editor has open. */
type OpenText = (path: string) => string | undefined;

/** Reads a project's migrations, and throws a `ProjectError` with the mistakes in all of them. */
export function loadHistory(project: Project, openText?: OpenText): History {
  throwOnErrors(unfinishedRebase(project));
  const migrations = readMigrations(project, openText);
  throwOnErrors(duplicateNumbers(migrations));
  return historyOf(migrations);
}

/** Like `loadHistory`, but the migrations' numbers may still clash. */
export function readMigrations(project: Project, openText?: OpenText): Migration[] {
  const { files, problems } = listMigrationFiles(project.migrationsDir);
  const migrations = files.flatMap(
    (file) =>
      collectingProblems(problems, () => [readMigration(file, openText?.(file.path))]) ?? [],
  );
  throwOnErrors([...problems, ...leftovers(migrations)]);
  return migrations;
}

/** A merge, or a squash that was cut short, can leave an original beside its squash. */
function leftovers(migrations: readonly Migration[]): FileProblem[] {
  const squashes = new Map(migrations.flatMap((one) => one.replaces.map((name) => [name, one])));
  return migrations.flatMap(({ name, path }) => {
    const squash = squashes.get(name);
    const message = `This was squashed into ${squash?.fileName}. Run \`tablewright squash\` to finish that, or remove it from this folder.`;
    return squash ? [problemWithFile(path, "already-squashed", message)] : [];
  });
}

/** Most commands need one or two schemas, which are quicker to build without the earlier ones. */
const DIRECT_REPLAYS = 2;

export function historyOf(migrations: readonly Migration[]): History {
  const schemas = new Map<number, Schema>([[0, EMPTY_SCHEMA]]);
  const transitions = new Map<number, Transition>();

  function transitionAt(index: number): Transition {
    let transition = transitions.get(index);
    if (!transition) {
      const before = schemaAfter(index);
      const actions = migrations[index]?.actions ?? [];
      transition = placingErrors(migrations, () => replay(before, actions), index);
      transitions.set(index, transition);
      schemas.set(index + 1, transition.after);
    }
    return transition;
  }

  function schemaAfter(count: number): Schema {
    const known = schemas.get(count);
    if (known) return known;
    if (schemas.size <= DIRECT_REPLAYS) {
      const lists = migrations.slice(0, count).map(({ actions }) => actions);
      const schema = placingErrors(migrations, () => replayAll(lists));
      schemas.set(count, schema);
      return schema;
    }
    let index = count - 1;
    while (!schemas.has(index)) index--;
    while (index < count - 1) transitionAt(index++);
    return transitionAt(index).after;
  }

  return {
    migrations,
    schemaAt: (number = Infinity) =>
      schemaAfter(migrations.findLastIndex((migration) => migration.number <= number) + 1),
    transitionOf(migration) {
      const index = migrations.indexOf(migration);
      if (index < 0) throw new RangeError(`${migration.name} is not of this history.`);
      return transitionAt(index);
    },
  };
}

export function lastNumber({ migrations }: History): number {
  return migrations.at(-1)?.number ?? 0;
}

function placingErrors<T>(migrations: readonly Migration[], work: () => T, index?: number): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ReplayError)) throw error;
    const culprit = migrations[index ?? error.migration ?? 0];
    if (!culprit) throw error;
    const { start, end } = error.span ?? { start: 0, end: 0 };
    const { message } = error;
    const problem = { start, end, message, code: "cannot-replay", severity: "error" } as const;
    throw new ProjectError(locateProblems(culprit.path, culprit.text, [problem]));
  }
}
