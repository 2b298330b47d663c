import { type Command, InvalidArgumentError, Option } from "commander";
import type { Direction } from "../database/migration";
import type { Connection } from "../project/connections/connection";
import type { ListedMigration } from "../project/migrate/list";
import type { Progress, Watching } from "../project/migrate/progress";
import type { Project } from "../project/project";
import { interruptSignal } from "./interrupt";
import {
  addCommand,
  type CommonOptions,
  connectionOf,
  connectionsOf,
  jsonOption,
  projectOf,
  wholeNumber,
  yesOption,
} from "./options";
import { print, printJson, printList, showPath, warn } from "./output";
import { previewJson, printHazards, printSql } from "./print-preview";
import { questionerFor } from "./questioners";

interface MigrateFlags {
  readonly number?: number;
  readonly dryRun?: true;
  readonly fake?: true;
  readonly repair?: true;
  readonly outOfOrder?: true;
  readonly repeatHints?: true;
  /** In milliseconds. */
  readonly lockWait?: number;
  readonly lockTimeout?: number;
  readonly yes?: true;
}

interface ExplainFlags extends CommonOptions {
  readonly number: number;
  readonly direction: Direction;
  readonly format: "sql" | "human";
  readonly json?: true;
}

export function addMigrateCommands(program: Command): void {
  addCommand(program, "migrate", "Apply pending migrations, or go forward or back to one")
    .option("-n, --number <number>", "the last one to leave applied; 0 reverts all", wholeNumber)
    .option("--dry-run", "show the SQL and what it would meet in the data, and change nothing")
    .addOption(
      new Option("--fake", "record them without running, if the database matches").conflicts(
        "dryRun",
      ),
    )
    .option("--out-of-order", "also apply a migration that is older than an applied one")
    .option("--repeat-hints", "also run a migration whose hints a push has applied")
    .addOption(
      new Option("--repair", "only accept migrations that were edited or removed").conflicts([
        "number",
        "dryRun",
        "fake",
        "outOfOrder",
      ]),
    )
    .option("--lock-wait <seconds>", "how long to wait for another runner", seconds)
    .option("--lock-timeout <seconds>", "how long each try waits for a table's lock", seconds)
    .addOption(yesOption("go on even on a protected connection"))
    .action(async (flags: CommonOptions & MigrateFlags) => {
      const project = projectOf(flags);
      await migrateAll(project, await connectionsOf(project, flags), flags);
    });

  addCommand(program, "list", "List the migrations, and mark those that are applied")
    .addOption(jsonOption())
    .action(list);

  addCommand(program, "explain", "Show a migration's SQL and its hazards")
    .requiredOption("-n, --number <number>", "the migration", wholeNumber)
    .addOption(choice("-d, --direction <direction>", "which way", ["forward", "backward"]))
    .addOption(choice("-f, --format <format>", "human lists its actions", ["sql", "human"]))
    .addOption(jsonOption())
    .action(explain);
}

/** Migrates the databases in turn, and stops at the first that fails. */
export async function migrateAll(
  project: Project,
  connections: readonly Connection[],
  flags: MigrateFlags,
): Promise<void> {
  const run = flags.dryRun ? dryRun : flags.repair ? repair : migrate;
  for (const connection of connections) {
    if (connections.length > 1) print(`On ${connection.label}:`);
    await run(project, connection, flags);
  }
}

async function migrate(
  project: Project,
  connection: Connection,
  flags: MigrateFlags,
): Promise<void> {
  const { migrateDatabase } = await import("../project/migrate/migrate");
  const { number, fake, outOfOrder, repeatHints, lockWait, lockTimeout } = flags;
  const done = await migrateDatabase(project, connection, {
    ...watching(fake),
    number,
    fake,
    outOfOrder,
    repeatHints,
    limits: {
      ...(lockWait !== undefined && { lockWaitMs: lockWait }),
      ...(lockTimeout !== undefined && { lockTimeoutMs: lockTimeout }),
    },
    questioner: questionerFor(flags),
  });
  if (done.length === 0) print("Nothing to migrate.");
}

async function dryRun(
  project: Project,
  connection: Connection,
  flags: MigrateFlags,
): Promise<void> {
  const { previewMigrate } = await import("../project/migrate/preview-migrate");
  const { number, outOfOrder } = flags;
  const previews = await previewMigrate(project, connection, { ...watching(), number, outOfOrder });
  for (const preview of previews) {
    printSql(preview);
    print();
  }
  print(
    previews.length === 0 ? "Nothing to migrate." : `Dry run: ${connection.label} is unchanged.`,
  );
}

async function repair(
  project: Project,
  connection: Connection,
  flags: MigrateFlags,
): Promise<void> {
  const { repairDatabase } = await import("../project/migrate/migrate");
  const options = { ...watching(), questioner: questionerFor(flags) };
  const repairs = await repairDatabase(project, connection, options);
  print(repairs.length === 0 ? "Nothing to repair." : repairs.join("\n"));
}

async function list(flags: CommonOptions & { readonly json?: true }): Promise<void> {
  const project = projectOf(flags);
  const connection = await connectionOf(project, flags);
  const { listMigrations } = await import("../project/migrate/list");
  const { migrations, problems } = await listMigrations(project, connection, watching());
  if (flags.json) {
    const entries = migrations.map(({ number, name, fileName, path, kind, state, appliedAt }) => {
      const location = { file: fileName, path: showPath(path) };
      return { number, name, ...location, kind, state, appliedAt: appliedAt ?? null };
    });
    return printJson({ ok: true, database: connection.label, migrations: entries, problems });
  }
  const lines = ["Existing migrations:", ...migrations.map(listLine)];
  print(migrations.length === 0 ? "Migrations not found." : lines.join("\n"));
  for (const { message } of problems) warn(`warning: ${message}`);
}

function listLine({ fileName, state }: ListedMigration): string {
  return {
    applied: `[x] ${fileName}`,
    edited: `[x] ${fileName} (edited since it was applied)`,
    unfinished: `[ ] ${fileName} (unfinished: migrate resumes it)`,
    pending: `[ ] ${fileName}`,
  }[state];
}

async function explain(flags: ExplainFlags): Promise<void> {
  const { explainMigration } = await import("../project/explain");
  const preview = await explainMigration(projectOf(flags), flags.number, flags.direction);
  if (flags.json) return printJson({ ok: true, number: flags.number, ...previewJson(preview) });
  // A migration written by hand has nothing to show but its SQL.
  if (flags.format === "sql" || preview.actions.length === 0) return printSql(preview);
  printList(`Actions for ${preview.direction} migration ${preview.fileName}:\n`, preview.actions);
  printHazards(preview);
}

export function watching(fake = false): Watching {
  return { signal: interruptSignal(), onProgress: (event) => printProgress(event, fake) };
}

function printProgress(event: Progress, fake: boolean): void {
  if ("message" in event) {
    return warn(event.kind === "waiting" ? event.message : `${event.kind}: ${event.message}`);
  }
  const [doing, done] =
    event.direction === "forward" ? ["Applying", "applied"] : ["Reverting", "reverted"];
  if (event.kind === "finished") {
    print(
      `${event.name} ${fake ? `recorded as ${done}, without running` : `successfully ${done}`}.`,
    );
  } else if (!fake) print(`${doing} ${event.name}...`);
}

/** The first choice is the default. */
function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

function seconds(text: string): number {
  if (/^\d{1,6}(\.\d{1,3})?$/.test(text)) return Math.round(Number(text) * 1000);
  throw new InvalidArgumentError("Give a number of seconds, such as 30.");
}
