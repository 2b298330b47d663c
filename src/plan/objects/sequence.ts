import { sqlPathOf, type SqlPath } from "../../schema/names";
import type { Sequence, SequenceOptions, Table } from "../../schema/schema";
import { quotePath } from "../../schema/sql-quote";
import type { Change } from "../change";
import { losesData } from "../hazards";
import type { Id } from "../identity";
import { tableSql } from "../probes";
import type { SequencePlan } from "../sequence-plan";
import { findById, type Side } from "../side";
import type { Statement } from "../statement";
import { sqlWriter } from "../writer";
import { withComment } from "./comment";
import { type Build, type DatabaseObject, statement } from "./database-object";
import { createSequenceSql, sequenceChanges, takeTableOwnerSql } from "./sequence-sql";

/** A sequence that is not dropped with a column. `old` gives its options before the change. */
export function freeSequenceObject(
  id: Id,
  path: SqlPath,
  options: SequenceOptions,
  old: () => SequenceOptions | undefined,
  hazards: Statement["hazards"] = [],
): DatabaseObject {
  const name = quotePath(path);
  return {
    kind: "sequence",
    id,
    role: "support",
    needs: [],
    catalogName: { label: "SEQUENCE", path, namespaces: ["relation"], isQueried: true },
    create: () => [statement(createSequenceSql(name, options))],
    alter() {
      const changes = sequenceChanges(old() ?? options, options);
      return changes ? [statement(`ALTER SEQUENCE ${name} ${changes}`)] : [];
    },
    drop: (locate) => [statement(`DROP SEQUENCE ${quotePath(locate(id))}`, { hazards })],
  };
}

export function sequenceObjects(
  change: Change,
  side: Side,
  { pairs }: SequencePlan,
  sequence: Sequence,
): DatabaseObject[] {
  const { before } = change;
  const id = side.of("sequence", sequence.name);
  const path = sqlPathOf(sequence);
  const old = (): SequenceOptions | undefined =>
    pairs.find(({ kind, next }) => kind === "kept" && next.id === id)?.old.options ??
    findById(before, "sequence", id);
  const loss = losesData(
    `Drops the sequence ${quotePath(path)}, and how far it has counted.`,
    "If it has a new name, say so with :migrate {:renamed-from …}.",
  );
  const countsOn = pairs.some((pair) => pair.old.id === id);
  const object = freeSequenceObject(id, path, sequence, old, countsOn ? [] : [loss]);
  return [...withComment(object, sequence.comment), ...ownershipObjects(change, side, sequence)];
}

/** Makes a column own a sequence. If either existed before, they may belong to different roles. */
export function ownedBySql(
  { before, after }: Change,
  table: Table,
  column: string,
  sequence: string,
  isNew: boolean,
): string[] {
  const id = after.of("table", table.name);
  const areBothNew = isNew && !findById(before, "table", id);
  return [
    ...(areBothNew ? [] : [takeTableOwnerSql(sequence, tableSql(table))]),
    `ALTER SEQUENCE ${sequence} OWNED BY ${tableSql(table)}.${column}`,
  ];
}

/** Ownership ends before the column is dropped or moved, which would take the sequence along. */
function ownershipObjects(change: Change, side: Side, sequence: Sequence): DatabaseObject[] {
  const table = sequence.ownedBy && side.schema.tables.get(sequence.ownedBy.table);
  if (!sequence.ownedBy || !table) return [];
  const id = side.of("sequence", sequence.name);
  const column = side.column(table, sequence.ownedBy.field);
  const name = sqlWriter(side.schema, table).column(sequence.ownedBy.field);
  const create = ({ locate, creates }: Build): Statement[] =>
    ownedBySql(change, table, name, quotePath(locate(id)), creates(id)).map((sql) =>
      statement(sql),
    );
  return [
    {
      kind: "default",
      id: `ownership of ${id}`,
      needs: [id, side.of("table", table.name), column],
      definition: [column, sqlPathOf(table).schema, sqlPathOf(sequence).schema].join(),
      create,
      drop: (locate) => [statement(`ALTER SEQUENCE ${quotePath(locate(id))} OWNED BY NONE`)],
    },
  ];
}
