import { basename } from "node:path";
import type { Command } from "commander";
import { DatabaseError } from "../database/errors";
import type { Project } from "../project/project";
import { isError } from "../project/project-error";
import type { Squashed } from "../project/squash/squash";
import { interruptSignal } from "./interrupt";
import { watching } from "./migrate-commands";
import {
  addCommand,
  type CommonOptions,
  givenConnections,
  jsonOption,
  namedConnections,
  projectOf,
  wholeNumber,
} from "./options";
import {
  exitWithFailure,
  print,
  printJson,
  printList,
  printProblems,
  problemJson,
  showPath,
  warn,
} from "./output";

interface RebaseFlags extends CommonOptions {
  readonly onto?: string;
  readonly dryRun?: true;
}

interface SquashFlags extends CommonOptions {
  readonly from?: number;
  readonly to?: number;
  readonly dryRun?: true;
}

export function addTeamCommands(program: Command): void {
  addCommand(program, "check", "Fail unless the models and the migrations are valid and agree")
    .addOption(jsonOption())
    .action(check);

  addCommand(program, "verify", "Rehearse the whole history on a throw-away database").action(
    verify,
  );

  addCommand(program, "rebase", "Renumber one branch's migrations to follow another's")
    .argument("[migrations...]", "those to move (default: those that the main branch lacks)")
    .option("--onto <revision>", "the git branch whose migrations keep their numbers")
    .option("--dry-run", "show what would move, and change nothing")
    .action(rebase);

  addCommand(program, "squash", "Fold a run of generated migrations into one")
    .option("--from <number>", "(default: the start of the run)", wholeNumber)
    .option("--to <number>", "(default: the last generated migration)", wholeNumber)
    .option("--dry-run", "show the result, and change nothing")
    .action(squash);
}

async function check(flags: CommonOptions & { readonly json?: true }): Promise<void> {
  const project = projectOf(flags);
  const { checkProject } = await import("../project/check");
  const connections = await namedConnections(project, flags);
  const { problems, changes } = await checkProject(project, { connections });
  const ok = !problems.some(isError);
  if (!ok) exitWithFailure();
  if (flags.json) return printJson({ ok, problems: problems.map(problemJson), changes });
  printProblems(problems);
  if (changes.length > 0) printList("Changes with no migration:", changes);
  if (ok) print("The models are valid, and the migrations are consistent and up to date.");
}

async function verify(flags: CommonOptions): Promise<void> {
  const { verifyProject } = await import("../project/verify");
  const options = { signal: interruptSignal(), onProgress: warn };
  const { outcome, problems, notRun, notes } = await verifyProject(projectOf(flags), options);
  if (problems.length > 0) printList("Problems:", problems);
  if (notRun.length > 0) printList("Not run:", notRun);
  if (notes.length > 0) printList("Notes:", notes);
  const verdicts = {
    passed: "Verified: the history runs forward, backward and forward again, and gives the models.",
    failed: "Verification failed.",
    incomplete: "Verification is incomplete, so it does not count as passed.",
  };
  print(verdicts[outcome]);
  if (outcome !== "passed") exitWithFailure();
}

async function rebase(move: readonly string[], flags: RebaseFlags): Promise<void> {
  const project = projectOf(flags);
  const { rebaseMigrations } = await import("../project/rebase/rebase");
  const { onto, dryRun } = flags;
  const applied = (): Promise<string[]> => appliedNames(project, flags);
  const { moves, reason } = await rebaseMigrations(project, { move, onto, dryRun, applied });
  if (moves.length === 0) return print("Nothing to rebase.");
  printList(
    `${dryRun ? "Would renumber" : "Renumbered"} these, because ${reason}:`,
    moves.map(({ from, to }) => `${basename(from)} -> ${basename(to)}`),
  );
  print(
    "Where they were applied under their old numbers, run `tablewright migrate --out-of-order`.",
  );
}

/** The names only help to choose a branch, so an unreachable database is not an error. */
async function appliedNames(project: Project, flags: CommonOptions): Promise<string[]> {
  const { recordsIn } = await import("../project/migrate/database-history");
  try {
    const [connection] = await givenConnections(project, flags);
    const records = connection ? await recordsIn(project, connection, watching()) : [];
    return records.map(({ name }) => name);
  } catch (error) {
    if (!(error instanceof DatabaseError) || interruptSignal().aborted) throw error;
    warn(`warning: ${error.message}`);
    return [];
  }
}

async function squash(flags: SquashFlags): Promise<void> {
  const project = projectOf(flags);
  const { squashMigrations } = await import("../project/squash/squash");
  const { withProjectLock } = await import("../project/files/project-lock");
  const { from, to, dryRun } = flags;
  const run = (): Squashed => squashMigrations(project, { from, to, dryRun });
  const { path, replaced, actions } = dryRun ? run() : await withProjectLock(project, run);
  print(`${dryRun ? "Would create" : "Created"} migration: ${showPath(path)}`);
  printList("Replaces:", replaced);
  if (actions.length > 0) printList("Actions:", actions);
  if (dryRun) return;
  print(`The originals are now in ${showPath(project.squashedDir)}. Commit and deploy them too:`);
  print("a database that has applied some of them goes on through the rest.");
}
