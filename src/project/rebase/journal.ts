// Files are renamed one at a time, and half-way their names no longer tell the branches apart. So
// the moves are first written to a journal, outside the migrations folder, which Automigrate reads.
import { basename, join } from "node:path";
import {
  isFile,
  moveFile,
  readTextFileIfPresent,
  removeFile,
  writeTextFile,
} from "../files/text-file";
import type { Project } from "../project";
import {
  collectingProblems,
  type FileProblem,
  problemWithFile,
  ProjectError,
} from "../project-error";

/** Paths before and after. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

/** The moves of a rebase in order, and how many of them are done. */
export interface Journal {
  readonly moves: readonly Move[];
  readonly done: number;
}

function journalPath({ migrationsDir }: Project): string {
  return `${migrationsDir}-rebase.json`;
}

export function moveAll(project: Project, unordered: readonly Move[]): void {
  const moves = inSafeOrder(unordered);
  const names = moves.map(({ from, to }) => ({ from: basename(from), to: basename(to) }));
  writeTextFile(journalPath(project), `${JSON.stringify({ moves: names }, undefined, 2)}\n`);
  finishMoves(project, { moves, done: 0 });
}

export function finishMoves(project: Project, { moves, done }: Journal): void {
  for (const { from, to } of moves.slice(done)) moveFile(from, to);
  removeJournal(project);
}

export function removeJournal(project: Project): void {
  removeFile(journalPath(project));
}

/** Two migrations may share a title, so a file moves only once its new name is free. */
function inSafeOrder(moves: readonly Move[]): Move[] {
  const next = moves.findLast(({ to }) => !moves.some(({ from }) => from === to));
  return next ? [next, ...inSafeOrder(moves.filter((move) => move !== next))] : [];
}

/** The journal of an interrupted rebase. Throws if the files match no point in it. */
export function readJournal(project: Project): Journal | undefined {
  const path = journalPath(project);
  const text = readTextFileIfPresent(path)?.text;
  if (text === undefined) return undefined;
  const moves = movesIn(text, project.migrationsDir);
  const done = moves && countDone(moves);
  if (moves && done !== undefined) return { moves, done };
  const message =
    "An interrupted rebase left this list of moves, and the migrations no longer fit it. " +
    "Give each of those files one of its two names, all old or all new, and delete this file.";
  throw new ProjectError([problemWithFile(path, "unfinished-rebase", message)]);
}

/** Reports a half-done rebase, whose numbers may be distinct but in an order that is wrong. */
export function unfinishedRebase(project: Project): FileProblem[] {
  const problems: FileProblem[] = [];
  const journal = collectingProblems(problems, () => readJournal(project));
  if (!journal || journal.done === 0 || journal.done === journal.moves.length) return problems;
  const message = "A rebase was interrupted. Run `tablewright rebase` to finish it.";
  return [problemWithFile(journalPath(project), "unfinished-rebase", message)];
}

function movesIn(text: string, folder: string): Move[] | undefined {
  try {
    const { moves } = JSON.parse(text) as { moves: Move[] };
    const inFolder = (name: string): string => join(folder, basename(name));
    return moves.map(({ from, to }) => ({ from: inFolder(from), to: inFolder(to) }));
  } catch {
    return undefined;
  }
}

function countDone(moves: readonly Move[]): number | undefined {
  const present = moves.flatMap(({ from, to }) => [from, to]).filter(isFile);
  const count = new Set(present).size;
  const expected = new Set(moves.map(({ from }) => from));
  const fits = (): boolean => count === expected.size && present.every((one) => expected.has(one));
  for (const [done, { from, to }] of moves.entries()) {
    if (fits()) return done;
    expected.delete(from);
    expected.add(to);
  }
  return fits() ? moves.length : undefined;
}
