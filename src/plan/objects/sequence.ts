import { sqlPathOf } from "../../schema/names";
import type { Sequence, SequenceOptions } from "../../schema/schema";
import { quotePath } from "../../schema/sql-quote";
import type { Change } from "../change";
import { losesData } from "../hazards";
import { findById, type Side } from "../side";
import { sqlWriter } from "../writer";
import { withComment } from "./comment";
import { clauses, type DatabaseObject, statement } from "./database-object";

export function descends({ increment }: SequenceOptions): boolean {
  return increment?.startsWith("-") ?? false;
}

/** The options that differ from PostgreSQL's defaults. */
export function sequenceClauses({
  increment,
  min,
  max,
  start,
  cache,
  cycle,
}: SequenceOptions): string {
  return clauses(
    increment && `INCREMENT BY ${increment}`,
    min && `MINVALUE ${min}`,
    max && `MAXVALUE ${max}`,
    start && `START WITH ${start}`,
    cache && `CACHE ${cache}`,
    cycle && "CYCLE",
  );
}

/** The clauses of ALTER SEQUENCE that lead from one set of options to another, if any. */
export function sequenceChanges(before: SequenceOptions, after: SequenceOptions): string {
  const type = before.type !== after.type && `AS ${after.type ?? "bigint"}`;
  if (sequenceClauses(before) === sequenceClauses(after)) return clauses(type);
  const start = after.start ?? (descends(after) ? (after.max ?? "-1") : (after.min ?? "1"));
  return clauses(
    type,
    `INCREMENT BY ${after.increment ?? 1}`,
    after.min ? `MINVALUE ${after.min}` : "NO MINVALUE",
    after.max ? `MAXVALUE ${after.max}` : "NO MAXVALUE",
    `START WITH ${start} CACHE ${after.cache ?? 1}`,
    after.cycle ? "CYCLE" : "NO CYCLE",
  );
}

export function sequenceObjects(change: Change, side: Side, sequence: Sequence): DatabaseObject[] {
  const id = side.of("sequence", sequence.name);
  const path = sqlPathOf(sequence);
  const name = quotePath(path);
  const hazards = [
    losesData(
      `Drops the sequence ${name}, and how far it has counted.`,
      "If it has a new name, say so with :migrate {:renamed-from …}.",
    ),
  ];
  const object: DatabaseObject = {
    kind: "sequence",
    id,
    role: "support",
    needs: [],
    place: { label: "SEQUENCE", path, namespaces: ["relation"], isQueried: true },
    create: () => [
      statement(
        clauses(
          `CREATE SEQUENCE ${name}`,
          sequence.type && `AS ${sequence.type}`,
          sequenceClauses(sequence),
        ),
      ),
    ],
    alter() {
      const { before } = change;
      const old = findById(
        before.schema.sequences,
        (oldName) => before.of("sequence", oldName),
        id,
      );
      const changes = sequenceChanges(old ?? sequence, sequence);
      return changes ? [statement(`ALTER SEQUENCE ${name} ${changes}`)] : [];
    },
    drop: (locate) => [statement(`DROP SEQUENCE ${quotePath(locate(id))}`, { hazards })],
  };
  return [...withComment(object, sequence.comment), ...ownershipObjects(side, sequence)];
}

/** Ownership ends before its column goes or moves, or the sequence would go along. */
function ownershipObjects(side: Side, sequence: Sequence): DatabaseObject[] {
  const table = sequence.ownedBy && side.schema.tables.get(sequence.ownedBy.table);
  if (!sequence.ownedBy || !table) return [];
  const id = side.of("sequence", sequence.name);
  const column = side.column(table, sequence.ownedBy.field);
  const { name, writer } = sqlWriter(side.schema).table(table.name);
  const owner = `${name}.${writer.column(sequence.ownedBy.field)}`;
  return [
    {
      kind: "default",
      id: `ownership of ${id}`,
      needs: [id, side.of("table", table.name), column],
      definition: [column, sqlPathOf(table).schema, sqlPathOf(sequence).schema].join(),
      create: ({ locate }) => [
        statement(`ALTER SEQUENCE ${quotePath(locate(id))} OWNED BY ${owner}`),
      ],
      drop: (locate) => [statement(`ALTER SEQUENCE ${quotePath(locate(id))} OWNED BY NONE`)],
    },
  ];
}
