// Migrations as the runner, the pre-flight and the rehearsal take them.
import type { Stage } from "../plan/stage";
import type { Hazard, Statement } from "../plan/statement";

export type Direction = "forward" | "backward";

export interface WrittenHazard extends Hazard {
  /** An earlier statement of the same migration changes the rows that the probe would count. */
  readonly afterChanges?: true;
}

export interface ScriptStatement extends Statement {
  readonly hazards: readonly WrittenHazard[];
  /** Where a statement written by hand starts in its file. */
  readonly offset?: number;
}

/** What one migration runs in one direction. A `Plan` is one. */
export interface Script {
  readonly stages: readonly Stage<ScriptStatement>[];
  /** Its file says `-- NO TRANSACTION`, so its only transactions are its own `BEGIN … COMMIT` blocks. */
  readonly noTransaction?: boolean;
  /** Written by hand, so it may change the session's settings, which are then restored. */
  readonly byHand?: true;
  /** Such as `serializable`, where its own `BEGIN` asks for that. */
  readonly isolation?: string;
  /** The file has no backward part, so reverting only removes its record. */
  readonly absent?: true;
}

export function isInTransaction({ noTransaction }: Script, stage: Stage): boolean {
  return stage.kind === "transaction" && !noTransaction;
}

export function isOneTransaction(script: Script): boolean {
  const { stages } = script;
  return stages.length <= 1 && stages.every((stage) => isInTransaction(script, stage));
}

export interface Migration {
  /** The name of its file without the extension, as the migrations table has it. */
  readonly name: string;
  readonly number: number;
  /** It must not depend on line ends or formatting. Undefined if it is not known. */
  checksum(): string | undefined | Promise<string | undefined>;
  /** Called only when the script is needed. */
  script(direction: Direction): Script | Promise<Script>;
  /** Its script needs no checking, so in a long run it is planned while the one before runs. */
  readonly generated?: boolean;
  /**
   * The migrations that a squashed one replaces, in order. It has the number of the last. A
   * database that has applied only some of them continues with these instead.
   */
  readonly replaces?: readonly Migration[];
}

export interface MigrationStep {
  readonly migration: Migration;
  readonly direction: Direction;
}
