import { test } from "vitest";
import { scratchDatabase } from "../support/postgres";
import { expectEachOnceInRaces } from "./race";

test("16 runners at once take each step exactly once, starting on an empty database", async () => {
  const database = await scratchDatabase();
  // The harder case: by default, a transaction would not see what it had waited for.
  await database.rows(
    `alter database ${database.name} set default_transaction_isolation = 'serializable'`,
  );
  await expectEachOnceInRaces(database, database.url);
});
