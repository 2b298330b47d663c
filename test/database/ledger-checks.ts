import type pg from "pg";
import { expect } from "vitest";
import { LEDGER_HISTORY } from "./ledger";

/** Checks one snapshot, so it holds at any moment. Gives the numbers that are wholly applied. */
export async function expectWholeOrNothing(client: pg.Client) {
  const [{ recorded }] = (
    await client.query("select to_regclass('automigrate_migrations') recorded")
  ).rows;
  if (!recorded) return [];
  const { rows } = await client.query(
    `select n, m.id is not null as recorded, unfinished is not null as unfinished,
       array(select coalesce(sum(change), 0)::int from generate_series(1, 2) p
             left join ledger on migration = n and part = p group by p order by p) as entries,
       exists (select from pg_class where relname = 't' || n) as "table",
       array(select indisvalid from pg_index join pg_class c on c.oid = indrelid
             where relname = 't' || n) as indexes
     from generate_series(1, $1) n left join automigrate_migrations m on left(name, 4)::int = n
     order by n`,
    [LEDGER_HISTORY.length],
  );
  for (const row of rows) {
    const isConcurrent = [3, 4, 7, 8].includes(row.n);
    if (row.unfinished) {
      expect([isConcurrent, row.table, row.entries[0]]).toEqual([true, true, 1]);
      expect([0, 1]).toContain(row.entries[1]);
    } else if (row.recorded) {
      expect(row).toMatchObject({
        entries: [1, 1],
        table: true,
        indexes: isConcurrent ? [true] : [],
      });
    } else {
      expect(row).toMatchObject({ entries: [0, 0], table: false });
    }
  }
  return rows.filter((row) => row.recorded && !row.unfinished).map(({ n }) => n as number);
}
