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

/** A query that counts how many rows of a database a hazard affects. */
export interface Probe {
  /** A read-only query for one count, written for the database as it is before the migration. */
  readonly sql: string;
  /** What a count above zero means, such as `{n} rows have no email`. */
  readonly finding: string;
  /** The same for a count of one. */
  readonly findingOfOne: string;
  /** SET statements, so that the probe runs under the same settings as its statement. */
  readonly settings?: readonly string[];
}

/** A hazard that applies only if the database has unmodelled objects. */
export interface LatentHazard extends Omit<Hazard, "probe"> {
  /** A read-only query for the `name` of each, written for the database before the migration. */
  readonly sql: string;
  /** The objects that the query finds may turn out not to be affected. */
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
  /** It leaves its subject's table open to reads. Most statements take ACCESS EXCLUSIVE. */
  readonly letsReadsPass?: true;
  /** The locks that it needs, other than ACCESS EXCLUSIVE on its subject. */
  readonly locks?: readonly TableLock[];
  /** The tables whose rows it queries. Any statement but DDL also queries its subject. */
  readonly queries?: readonly Id[];
  /** The table that it updates, as SQL. No trigger or rule fires for that. */
  readonly updates?: string;
  /** The pre-flight shows those that apply in its database. */
  readonly latentHazards?: readonly LatentHazard[];
  /** The message for when this statement fails on the rows, if PostgreSQL's would be unclear. */
  readonly failure?: string;
}

/** A change that cannot be planned, or a warning about one. */
export interface PlanProblem {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly subject?: Subject;
}
