// The steps that advance a sequence past the numbers that were used before it took over, and that
// give it the privileges of the sequence that it replaces.
import { baseType, INTEGER_TYPES, isOneOf } from "../../schema/casts";
import { sqlNameOf } from "../../schema/names";
import { descends } from "../../schema/sequences";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { backfillId } from "../backfills";
import type { Change } from "../change";
import { existingTable, tableSql } from "../probes";
import type { SequencePair, SequencePlan, SideSequence } from "../sequence-plan";
import type { Column } from "../side";
import type { Statement } from "../statement";
import { type Build, type DatabaseObject, statement } from "./database-object";
import {
  copyAccessSql,
  copyOptionsSql,
  lockSequenceSql,
  passSequenceSql,
  passValuesSql,
} from "./sequence-sql";

export function positionObjects(change: Change, sequencePlan: SequencePlan): DatabaseObject[] {
  const { pairs, recreated, renumbered } = sequencePlan;
  return [
    ...pairs
      .filter(({ kind }) => kind !== "kept")
      .map((pair) => takeOver(change, sequencePlan, pair)),
    ...recreated.map((pair) => takeAccess(change, sequencePlan, pair)),
    ...renumbered
      .filter(({ column, sequence }) => holdsNumbersOf(change, column, sequence))
      .map(({ column, sequence }) => passValues(column, sequence)),
  ];
}

/** A sequence that the migration creates needs no lock, since nobody else can see it yet. */
function lock({ id, path }: SideSequence, build: Build): Statement[] {
  return build.creates(id) ? [] : build.once(lockSequenceSql(quotePath(path)));
}

function takeOver(
  change: Change,
  { apartId }: SequencePlan,
  { old, next, kind }: SequencePair,
): DatabaseObject {
  const isDeclared = next.spelling === "declared";
  const sequence = quotePath(next.path);
  const create = (build: Build): Statement[] => {
    const former = quotePath(build.locate(apartId(change.before, old.id) ?? old.id));
    const copies = [
      copyOptionsSql(sequence, next.options, former, old.options),
      copyAccessSql(sequence, former, !isDeclared),
    ];
    const isSameWay = descends(old.options) === descends(next.options);
    return [
      ...build.once(lockSequenceSql(former)),
      ...lock(next, build),
      ...(kind === "replaced" ? copies.map((sql) => statement(sql)) : []),
      ...(isSameWay ? [statement(passSequenceSql(sequence, next.options, former))] : []),
    ];
  };
  return {
    // The kind puts this right after its sequence, before anything can take a number.
    kind: isDeclared ? "sequence" : "owned-sequence",
    id: `position of ${next.id} after ${old.id}`,
    needs: [next.id],
    follows: [old.id],
    create,
    drop: () => [],
  };
}

function takeAccess(
  { before }: Change,
  { apartId }: SequencePlan,
  { old, next }: Omit<SequencePair, "kind">,
): DatabaseObject {
  const former = apartId(before, old.id) ?? old.id;
  return {
    kind: "owned-sequence",
    id: `privileges of ${next.id}`,
    needs: [next.id],
    create: ({ locate }) => [
      statement(copyAccessSql(quotePath(next.path), quotePath(locate(former)), true)),
    ],
    drop: () => [],
  };
}

/** Whether the column holds the sequence's numbers unchanged, and can be read. */
function holdsNumbersOf(
  change: Change,
  { table, field }: Column,
  { options }: SideSequence,
): boolean {
  const type = baseType(field.type, change.after.schema);
  const isPlain =
    !field.default || (field.default.kind === "call" && field.default.name === "nextval");
  const isReadable = !table.foreign && existingTable(change, table) !== undefined;
  return isPlain && isReadable && isOneOf(type, INTEGER_TYPES) && !type.array && !options.cycle;
}

function passValues({ id, table, field }: Column, sequence: SideSequence): DatabaseObject {
  const sql = passValuesSql(
    quotePath(sequence.path),
    sequence.options,
    tableSql(table),
    quoteName(sqlNameOf(field)),
  );
  const subject = { table: table.name, field: field.name };
  return {
    kind: "owned-sequence",
    id: `position of ${sequence.id} after ${id}`,
    needs: [sequence.id, id],
    follows: [backfillId(id)],
    create: (build) => [...lock(sequence, build), statement(sql, { subject, letsReadsPass: true })],
    drop: () => [],
  };
}
