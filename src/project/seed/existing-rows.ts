// Reads what new rows depend on in a database: existing keys, and the positions of sequences.
import { readOnly } from "../../database/connection/read-only";
import type { Session } from "../../database/connection/session";
import {
  enterSql,
  findDefaultSchema,
  type ProjectTables,
} from "../../database/history/default-schema";
import { sqlPathOf } from "../../schema/names";
import { quoteName, quotePath } from "../../schema/sql-quote";
import type { ColumnSequence, Row, SeedColumn, SeedTable } from "./seed-table";

export interface Existing {
  readonly count: number;
  /** The existing rows, with only the columns of unique keys. */
  readonly rows: readonly Row[];
  readonly counted: ReadonlyMap<SeedColumn, bigint>;
}

/** SQL for the farthest value that a column or its sequence has had. It is null if there is none. */
export function farthestSql({ sqlName }: SeedColumn, { sequence, step }: ColumnSequence): string {
  const inRows = `${step > 0n ? "max" : "min"}(${quoteName(sqlName)})`;
  return sequence
    ? `${step > 0n ? "greatest" : "least"}(${inRows}, pg_sequence_last_value(${sequence}))`
    : inRows;
}

export function readExisting(
  session: Session,
  projectTables: ProjectTables,
  tables: readonly SeedTable[],
): Promise<Map<SeedTable, Existing>> {
  return readOnly(session, async () => {
    const home = await findDefaultSchema(session, projectTables);
    await session.batch(enterSql(home));
    const existing = new Map<SeedTable, Existing>();
    for (const table of tables) existing.set(table, await readTable(session, table, home.name));
    return existing;
  });
}

async function readTable(
  session: Session,
  { table, columns, uniques }: SeedTable,
  defaultSchema: string | undefined,
): Promise<Existing> {
  // Qualified, so that a missing table fails here and no other on the search_path gets the rows.
  const from = `FROM ${quotePath({ schema: defaultSchema, ...sqlPathOf(table) })}`;
  const farthest = columns.flatMap((column) =>
    column.ownedSequence
      ? `${farthestSql(column, column.ownedSequence)}::text AS c${column.at}`
      : [],
  );
  const [totals = {}] = await session.query<Record<string, string | null>>(
    `SELECT ${["count(*)::text AS count", ...farthest].join(", ")} ${from}`,
  );
  const counted = columns.flatMap((column) => {
    const value = totals[`c${column.at}`];
    return value ? [[column, BigInt(value)] as const] : [];
  });

  const count = Number(totals.count);
  const keyed = [...new Set(uniques.flatMap((unique) => unique.columns))];
  const list = keyed.map(({ sqlName, at }) => `${quoteName(sqlName)}::text AS c${at}`).join(", ");
  const found =
    count > 0 && list
      ? await session.query<Record<string, string | null>>(`SELECT ${list} ${from}`)
      : [];
  return {
    count,
    counted: new Map(counted),
    rows: found.map((row) => columns.map(({ at }) => row[`c${at}`])),
  };
}
