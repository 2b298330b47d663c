import type { Id } from "./identity";

export type HazardKind =
  | "loses-data"
  | "can-fail"
  | "rewrites-table"
  | "blocks-writes"
  | "blocks-reads"
  | "breaks-code"
  | "assumes-time-zone";

export interface Hazard {
  readonly kind: HazardKind;
  /** A plain sentence that names the table or column. */
  readonly message: string;
  /** The safer way, where there is one. */
  readonly advice?: string;
  readonly probe?: Probe;
}

/** Asks a database how much of its data a hazard touches. */
export interface Probe {
  /** A read-only query for one count, written for the database as it is before the migration. */
  readonly sql: string;
  /** What a count above zero means, such as `{n} rows have no email`. */
  readonly finding: string;
  /** The same for a count of one. */
  readonly findingOfOne: string;
  /** Statements that give it the settings under which its statement runs. */
  readonly settings?: readonly string[];
}

/** A hazard that holds only where the database has objects that the models lack. */
export interface LatentHazard extends Omit<Hazard, "probe"> {
  /** A read-only query for the `name` of each, written for the database before the migration. */
  readonly sql: string;
  /** The hazard may still pass them by. */
  readonly isUncertain?: true;
}

/** From the weakest to the strongest. All of them keep writers waiting. */
export const LOCK_MODES = [
  "SHARE",
  "SHARE ROW EXCLUSIVE",
  "EXCLUSIVE",
  "ACCESS EXCLUSIVE",
] as const;

export interface TableLock {
  readonly table: Id;
  readonly mode: (typeof LOCK_MODES)[number];
}

/** What a statement works on, by its names in the models: after the change, unless it is dropped. */
export interface Subject {
  readonly table?: string;
  readonly field?: string;
}

export interface Statement {
  /** One statement, without its semicolon. */
  readonly sql: string;
  readonly hazards: readonly Hazard[];
  readonly subject?: Subject;
  /** It leaves the table of its subject open to reads. Nearly all others lock it whole. */
  readonly letsReadsPass?: true;
  /** The locks that it needs, other than the whole lock on its subject. */
  readonly locks?: readonly TableLock[];
  /** The tables whose rows it queries. Any statement but DDL also queries its subject. */
  readonly queries?: readonly Id[];
  /** The table that it updates, as SQL. No trigger or rule fires for that. */
  readonly updates?: string;
  /** The pre-flight shows those that hold in its database. */
  readonly latentHazards?: readonly LatentHazard[];
  /** What it means when this statement fails on the rows, where PostgreSQL would not say. */
  readonly failure?: string;
}

/** A change that cannot be planned, or a warning about one. */
export interface PlanProblem {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly subject?: Subject;
}
