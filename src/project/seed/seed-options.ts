export const DEFAULT_ROWS = 25;
export const DEFAULT_SEED = 1;

/** All rows are held in memory until they are inserted. */
export const MOST_ROWS = 1_000_000;

export interface SeedOptions {
  /** The number of rows for each table. */
  readonly rows?: number;
  /** The same number gives the same rows. */
  readonly seed?: number;
}
