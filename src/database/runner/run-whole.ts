import { versionSql, writeSql } from "./bookkeeping";
import type { Job } from "./jobs";
import { beginLocked } from "./lock";
import type { Run } from "./run";
import { DISCARD_OBJECTS } from "./session-state";
import { Overtaken, restoreSql, transact } from "./transaction";

/**
 * Runs a migration and writes its row in one transaction, if the migrations table is still at
 * `version` once the lock is ours. Gives the version that it leaves.
 */
export async function runWhole(
  run: Run,
  { script, from, to, successor }: Job,
  version: string,
  onStart: () => void,
): Promise<string> {
  const look = versionSql(run.table);
  let left = version;
  await transact(run, {
    begin: async () => {
      const seen = await beginLocked(run, run.session, { isolation: script.isolation, look });
      if (seen?.version !== version) throw new Overtaken();
      onStart();
    },
    statements: script.statements,
    after: [
      ...(script.byHand ? [...restoreSql(run), ...DISCARD_OBJECTS] : []),
      writeSql(run.table, from, to, successor),
      look,
    ],
    check: (rows) => {
      if (rows.at(-2)?.length !== 1) throw new Overtaken();
      left = String(rows.at(-1)?.[0]?.version);
    },
  });
  return left;
}
