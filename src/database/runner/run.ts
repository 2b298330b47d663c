import { setTimeout as sleep } from "node:timers/promises";
import type { SqlPath } from "../../schema/names";
import type { Session } from "../connection/session";
import { CancelledError } from "../errors";
import {
  type DefaultSchema,
  defaultSchemaOf,
  enterSql,
  type ProjectTables,
} from "../history/default-schema";
import {
  DEFAULT_MIGRATIONS_TABLE,
  findTable,
  type MigrationRecord,
  type MigrationsTable,
} from "../history/migrations-table";
import type { MigrationStep } from "../migration";
import { resetSettingsSql } from "./session-state";

export interface Limits {
  /** How long to wait for another runner that makes no progress. */
  readonly lockWaitMs: number;
  /** How long a statement may wait for a table, while others queue behind it. 0 is no limit. */
  readonly lockTimeoutMs: number;
  /** How often a transaction is tried again after that, or after a deadlock. */
  readonly retries: number;
}

const DEFAULT_LIMITS: Limits = { lockWaitMs: 60_000, lockTimeoutMs: 3000, retries: 3 };

/** These settings let a server on Linux notice within a minute that its client is gone. */
const WATCH_CLIENT = [
  "SET LOCAL client_connection_check_interval = '1s'",
  "SET LOCAL tcp_keepalives_idle = 20",
  "SET LOCAL tcp_keepalives_interval = 10",
  "SET LOCAL tcp_keepalives_count = 3",
];

export type RunEvent =
  | { readonly kind: "started" | "finished"; readonly step: MigrationStep }
  | { readonly kind: "waiting" | "warning"; readonly message: string };

export interface RunOptions {
  readonly table?: SqlPath;
  readonly plainTables?: ProjectTables["plainTables"];
  readonly limits?: Partial<Limits>;
  /** Further statements that set up each transaction. */
  readonly settings?: readonly string[];
  readonly onProgress?: (event: RunEvent) => void;
}

/** What it takes to read and write the migrations table. */
export interface TableRun {
  readonly session: Session;
  readonly table: MigrationsTable;
  readonly limits: Limits;
  /** Statements that set up each transaction. They use SET LOCAL, as a pooler requires. */
  readonly settings: readonly string[];
  readonly resetSettings: readonly string[];
  readonly report: (event: RunEvent) => void;
}

export interface Run extends TableRun {
  readonly defaultSchema: DefaultSchema;
}

export async function startRun(session: Session, options: RunOptions): Promise<TableRun> {
  const table = await findTable(session, options.table ?? DEFAULT_MIGRATIONS_TABLE);
  const [server] = await session.query<{ timeout: number; watches: boolean }>(
    `SELECT (1000 * extract(epoch FROM current_setting('lock_timeout')::interval))::int AS timeout,
            current_setting('client_connection_check_interval', true) IS NOT NULL
              AND version() ~* 'linux' AS watches`,
  );
  const {
    lockWaitMs = DEFAULT_LIMITS.lockWaitMs,
    lockTimeoutMs = server?.timeout || DEFAULT_LIMITS.lockTimeoutMs,
    retries = DEFAULT_LIMITS.retries,
  } = options.limits ?? {};
  const settings = [
    `SET LOCAL lock_timeout = ${Math.ceil(lockTimeoutMs)}`,
    ...(options.settings ?? []),
  ];
  // A runner that is cut off or killed must not keep its locks, whether idle or in a statement.
  if (session.target.kind === "server") {
    settings.push("SET LOCAL idle_in_transaction_session_timeout = '1min'");
    if (server?.watches) settings.push(...WATCH_CLIENT);
  }
  const limits = { lockWaitMs, lockTimeoutMs, retries };
  const resetSettings = await resetSettingsSql(session);
  const report = options.onProgress ?? (() => {});
  return { session, table, limits, settings, resetSettings, report };
}

/** Finds the default schema, which the records may name. */
export async function inDefaultSchema(
  run: TableRun,
  { table: migrationsTable = DEFAULT_MIGRATIONS_TABLE, plainTables }: RunOptions,
  records: readonly MigrationRecord[],
): Promise<Run> {
  const projectTables = { migrationsTable, plainTables };
  const defaultSchema = await defaultSchemaOf(run.session, projectTables, run.table, records);
  const table = { ...run.table, path: defaultSchema.migrationsTable };
  return { ...run, table, defaultSchema, settings: [...run.settings, ...enterSql(defaultSchema)] };
}

export async function pause(
  { session: { signal } }: TableRun,
  milliseconds: number,
): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => {
    throw new CancelledError();
  });
}
