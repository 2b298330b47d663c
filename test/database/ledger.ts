// A history in which every statement leaves a trace, so that one lost or run twice shows.
import { generated, outside, sqlMigration } from "./migrations";

export const CREATE_LEDGER = "create table ledger (migration int, part int, change int)";

const entry = (number: number, part: number, change: number) =>
  `insert into ledger values (${number}, ${part}, ${change})`;

/** Each makes the table `t<number>` and two entries. Reverting makes the opposite entries. */
const KINDS = [
  (n: number) =>
    generated(
      n,
      [entry(n, 1, 1), `create table t${n} (id int)`, entry(n, 2, 1)],
      [entry(n, 2, -1), `drop table t${n}`, entry(n, 1, -1)],
    ),
  (n: number) =>
    sqlMigration(
      n,
      `begin; ${entry(n, 1, 1)}; create table t${n} (id int); commit; ${entry(n, 2, 1)};
       set search_path = nowhere
       -- BACKWARD
       ${entry(n, 2, -1)}; drop table t${n}; ${entry(n, 1, -1)}`,
    ),
  (n: number) =>
    generated(
      n,
      [
        ...[entry(n, 1, 1), `create table t${n} (id int)`, entry(n, 2, 1)],
        outside(`create index concurrently i${n} on t${n} (id)`),
      ],
      [entry(n, 2, -1), `drop table t${n}`, entry(n, 1, -1)],
    ),
  (n: number) =>
    sqlMigration(
      n,
      `-- NO TRANSACTION
       -- FORWARD
       begin; ${entry(n, 1, 1)}; create table t${n} (id int); commit;
       create index concurrently on t${n} (id);
       ${entry(n, 2, 1)}
       -- BACKWARD
       ${entry(n, 2, -1)};
       drop index concurrently t${n}_id_idx;
       begin; drop table t${n}; ${entry(n, 1, -1)}; commit`,
    ),
];

export const LEDGER_HISTORY = [...KINDS, ...KINDS].map((kind, index) => kind(index + 1));
