import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { SessionOptions } from "../database/connection/session";
import { EXPORT_FORMAT_NAMES, type ExportFormatName } from "../project/export/formats";
import { DEFAULT_ROWS, DEFAULT_SEED, type SeedOptions } from "../project/seed/seed-options";
import { interruptSignal } from "./interrupt";
import {
  addCommand,
  type CommonOptions,
  connectionOf,
  givenConnections,
  notEmpty,
  projectOf,
  wholeNumber,
} from "./options";
import { print, showPath, warn } from "./output";

interface SeedFlags extends CommonOptions, SeedOptions {
  readonly sql?: true;
  readonly dryRun?: true;
}

interface ExportFlags extends CommonOptions {
  readonly format: ExportFormatName;
  readonly output?: string;
}

export function addDataCommands(program: Command): void {
  addCommand(program, "seed", "Fill a development database with sample rows")
    .option("--rows <count>", "how many rows each table gets", wholeNumber, DEFAULT_ROWS)
    .option("--seed <number>", "the same number gives the same rows", wholeNumber, DEFAULT_SEED)
    .option("--sql", "print the SQL instead; it needs no database")
    .option("--dry-run", "the same as --sql")
    .action((flags: SeedFlags) =>
      flags.sql || flags.dryRun ? printSampleRows(flags) : seed(flags),
    );

  const format = new Option("-f, --format <format>", "what to write")
    .choices(EXPORT_FORMAT_NAMES)
    .makeOptionMandatory();
  addCommand(program, "export", "Write the schema as SQL, types, an API description or a diagram")
    .addOption(format)
    .option("-o, --output <file>", "write to this file instead of printing", notEmpty)
    .action(exportSchema);
}

function seedOptions({ rows, seed }: SeedFlags): SeedOptions & SessionOptions {
  return { rows, seed, signal: interruptSignal(), onWait: warn };
}

async function seed(flags: SeedFlags): Promise<void> {
  const { seedDatabase } = await import("../project/seed/seed");
  const project = projectOf(flags);
  const connection = await connectionOf(project, flags);
  const { tables, notes } = await seedDatabase(project, connection, seedOptions(flags));
  notes.forEach((note) => warn(note));
  if (tables.length === 0) return print("The models have no table to fill.");
  print(`Inserted sample rows into ${connection.label}:`);
  for (const { name, rows } of tables) print(`  - ${name}: ${rows}`);
}

async function printSampleRows(flags: SeedFlags): Promise<void> {
  const { loadModels } = await import("../project/models-source");
  const { sampleRowsSql } = await import("../project/seed/seed");
  const project = projectOf(flags);
  const [connection] = await givenConnections(project, flags);
  const { sql, notes } = await sampleRowsSql(
    loadModels(project).schema,
    seedOptions(flags),
    connection,
  );
  notes.forEach((note) => warn(note));
  print(sql);
}

async function exportSchema(flags: ExportFlags): Promise<void> {
  const { exportModels, exportToFile } = await import("../project/export/export");
  const project = projectOf(flags);
  if (flags.output === undefined) return print(exportModels(project, flags.format));
  const path = resolve(flags.output);
  exportToFile(project, flags.format, path);
  print(`Exported to ${showPath(path)}`);
}
