// Every sequence is moved far beyond the rows, and whatever numbers a column later must be as far.
import type pg from "pg";
import {
  allColumns,
  byId,
  type Design,
  ownsSequence,
  isNumbered,
  modelWith,
  sqlName,
} from "./design";
import { ownedSequenceSql, keepsSequence } from "./inventory";
import { carriesOver } from "./rows";

const FAR = 1000;

export async function advanceSequences(client: pg.Client) {
  await client.query(`select setval(seqrelid, ${FAR}) from pg_sequence`);
}

/** The columns that would get a number again in `now`, which is one of the two designs. */
export async function restartedColumns(
  client: pg.Client,
  earlier: Design,
  later: Design,
  now: Design,
) {
  const queries = allColumns(later).flatMap((next) => {
    const old = byId(allColumns(earlier), next.id);
    if (!old || ![old, next].every(isNumbered) || !carriesOver(earlier, later, next)) return [];
    if (![old, next].some(ownsSequence) && !keepsSequence(earlier, later)) return [];
    const column = now === later ? next : old;
    const model = modelWith(now, column.id)!;
    const sequence = ownsSequence(column)
      ? ownedSequenceSql(`'${sqlName(model)}'`, `'${sqlName(column)}'`)
      : `'${sqlName(now.sequence)}'`;
    return `select '${model.name}/${column.name}' as name where coalesce(pg_sequence_last_value(${sequence}), 0) < ${FAR}`;
  });
  return (await client.query(queries.join(" union all "))).rows;
}
