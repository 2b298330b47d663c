// A migration that cannot be one transaction runs piece by piece, and its row says how far it is.
// A piece that may run in a transaction commits together with that note, and so runs exactly once.
import { quotePath } from "../../schema/sql-quote";
import { rollBack } from "../connection/read-only";
import { DatabaseError, hasCode } from "../errors";
import type { Unfinished } from "../history/migrations-table";
import type { Script, ScriptStatement } from "../migration";
import { checksumOf, sqlFingerprint } from "../sql/checksum";
import { loadSqlParser, type SqlParser } from "../sql/parser";
import { refusesTransaction, setsSession } from "../sql/statement-kinds";
import { type RowState, versionSql, writeSql } from "./bookkeeping";
import type { Job } from "./jobs";
import { beginSql } from "./lock";
import { nodeOf, runBare, tidyAfter, withGuard } from "./outside-transaction";
import type { Run } from "./run";
import { DISCARD_OBJECTS } from "./session-state";
import { Failure, Overtaken, restoreSql, transact } from "./transaction";

/** Refused in a transaction, or committing by itself, in a way that its parse tree did not show. */
const NEEDS_NO_TRANSACTION = ["25001", "2D000"];

interface Listeners {
  readonly onStart: () => void;
  /** Hears of each committed change of the migration's row. */
  readonly onSaved: (row: RowState) => void;
}

/** Like `runWhole`, it demands one version of the migrations table and gives the next. */
export async function runStepwise(
  run: Run,
  job: Job,
  version: string,
  { onStart, onSaved }: Listeners,
): Promise<string> {
  const parser = await loadSqlParser();
  const cleaner = run.session.withSignal(undefined);
  return withGuard(run, async (stillHeld) => {
    if ((await settledVersion(run)) !== version) throw new Overtaken();
    onStart();
    try {
      await new Walk(run, job, parser, onSaved).toEnd(stillHeld);
    } finally {
      if (job.script.byHand) await cleaner.batch(DISCARD_OBJECTS).catch(() => {});
    }
    // The migration is done, whatever becomes of the connection now.
    return settledVersion(run).catch(() => "");
  });
}

/** A killed runner's last commit may still be under way after its lock is gone. */
async function settledVersion(run: Run): Promise<string> {
  const lock = `LOCK TABLE ${quotePath(run.table.path)} IN SHARE MODE`;
  try {
    const rows = await run.session.batch([...beginSql(run), lock, versionSql(run.table)]);
    return String(rows.at(-1)?.[0]?.version);
  } finally {
    await rollBack(run.session);
  }
}

class Walk {
  private row: RowState;
  private readonly statements: readonly ScriptStatement[];
  /** For each count of statements, the checksum of that many. */
  private readonly checksums: string[] = [""];
  private readonly settings: ReadonlySet<ScriptStatement>;

  constructor(
    private readonly run: Run,
    private readonly job: Job,
    parser: SqlParser,
    private readonly onSaved: (row: RowState) => void,
  ) {
    this.row = job.from;
    this.statements = job.script.statements;
    for (const { sql } of this.statements) {
      this.checksums.push(checksumOf(this.checksums.at(-1) + sqlFingerprint(sql)));
    }
    const sets = ({ sql }: ScriptStatement): boolean =>
      parser.split(sql).some(({ node }) => setsSession(node));
    this.settings = new Set(job.script.byHand ? this.statements.filter(sets) : []);
  }

  async toEnd(stillHeld: () => Promise<unknown>): Promise<void> {
    // Claims the row as it was read, which the version alone does not prove for an unfinished one.
    if (this.row?.unfinished) await this.commit([], this.row);
    let done = await this.resumePoint();
    if (done === this.statements.length) return this.commit([], this.job.to);
    while (done < this.statements.length) {
      await stillHeld();
      const piece = pieceAt(this.job.script, done);
      await this.runPiece(piece, done);
      done += piece.length;
    }
  }

  private async resumePoint(): Promise<number> {
    const { step, script } = this.job;
    const unfinished = this.row?.unfinished;
    if (!unfinished) return 0;
    const { direction, done, checksum, begun } = unfinished;
    if (direction !== step.direction) {
      const { statements } = await step.migration.script(direction);
      const interrupted = begun && statements[done];
      if (interrupted) {
        await tidyAfter(this.run, this.run.session, await nodeOf(interrupted), begun.indexes);
      }
      return 0;
    }
    const message = `Resuming ${step.migration.name}, which was left unfinished.`;
    this.run.report({ kind: "warning", message });
    if (this.checksums[done] === checksum) return done;
    if (script.byHand) {
      throw new DatabaseError(
        `Its first ${done} statements have run, and were edited since. Restore them; ` +
          "those after them may be corrected.",
      );
    }
    // Another release planned it otherwise. What follows its transaction may always run again.
    return this.statements.filter(({ outsideTransaction }) => !outsideTransaction).length;
  }

  private async runPiece(piece: readonly ScriptStatement[], done: number): Promise<void> {
    const settings = this.statements.slice(0, done).filter((earlier) => this.settings.has(earlier));
    const next = this.rowAfter(done + piece.length);
    const alone = piece.length === 1 && piece[0]?.outsideTransaction ? piece[0] : undefined;
    if (alone && refusesTransaction(await nodeOf(alone))) {
      return this.runAlone(alone, done, settings);
    }
    try {
      await this.commit([...settings, ...piece], next);
    } catch (error) {
      const refused = error instanceof Failure && hasCode(error.cause, ...NEEDS_NO_TRANSACTION);
      if (!alone || !refused) throw error;
      await this.runAlone(alone, done, settings);
    }
  }

  private async runAlone(
    statement: ScriptStatement,
    done: number,
    settings: readonly ScriptStatement[],
  ): Promise<void> {
    const { run, row, job } = this;
    if (settings.length > 0 && (await run.session.isPooled())) {
      const message =
        "Behind a pooler, the SET before this statement would reach other clients instead. " +
        "Connect to the server directly, or remove the SET.";
      throw new Failure(new DatabaseError(message), { statement });
    }
    const { direction, done: reached, begun } = row?.unfinished ?? {};
    const earlier = direction === job.step.direction && reached === done ? begun : undefined;
    const cleaner = { ...run, session: run.session.withSignal(undefined) };
    const applySettings = (): Promise<unknown> => run.session.batch(settings.map(({ sql }) => sql));
    try {
      await applySettings();
      await runBare(run, statement, {
        earlier: earlier?.indexes,
        onBegin: async (indexes) => {
          await this.commit([], this.rowAfter(done, { indexes }));
          await applySettings();
        },
        // With nothing done at all, the migration is simply pending again.
        onUndone: () => {
          const untouched = done === 0 && (!job.from?.unfinished || earlier);
          const before = job.step.direction === "forward" ? undefined : job.from;
          const restored = before && { ...before, unfinished: undefined };
          return this.commit([], untouched ? restored : this.rowAfter(done), cleaner);
        },
      });
    } finally {
      if (settings.length > 0) await cleaner.session.batch(run.resetSettings).catch(() => {});
    }
    await this.commit([], this.rowAfter(done + 1), cleaner);
  }

  private rowAfter(done: number, begun?: Unfinished["begun"]): RowState {
    const { step, from, to } = this.job;
    if (done === this.statements.length) return to;
    const checksum = this.checksums[done] ?? "";
    const unfinished = { direction: step.direction, done, checksum, ...(begun && { begun }) };
    return { ...(to ?? from), name: step.migration.name, unfinished };
  }

  /** Runs statements in a transaction that also changes the row, if that is still ours. */
  private async commit(
    statements: readonly ScriptStatement[],
    row: RowState,
    run = this.run,
  ): Promise<void> {
    const { script, successor } = this.job;
    await transact(run, {
      begin: () => run.session.batch(beginSql(run, script.isolation)),
      statements,
      after: [
        ...(script.byHand ? restoreSql(run) : []),
        writeSql(run.table, this.row, row, successor),
      ],
      check: (rows) => {
        if (rows.at(-1)?.length !== 1) throw new Overtaken();
      },
    });
    this.row = row;
    this.onSaved(row);
  }
}

/** The statements from `start` on that commit together. */
function pieceAt({ statements }: Script, start: number): readonly ScriptStatement[] {
  let end = start + 1;
  const joins = (next?: ScriptStatement): boolean =>
    next !== undefined && (next.joinsPrevious ?? !next.outsideTransaction);
  while (joins(statements[end])) end++;
  return statements.slice(start, end);
}
