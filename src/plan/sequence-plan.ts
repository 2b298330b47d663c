// Which sequence continues which: where a serial, an identity and a declared sequence replace each
// other, and where a table starts or stops sharing its parent's sequence.
import { generatedName } from "../schema/generated-names";
import { sqlPathOf, type SqlPath } from "../schema/names";
import type { SequenceOptions } from "../schema/schema";
import { ownedSequenceOptions, rangeOf } from "../schema/sequences";
import { quotePath } from "../schema/sql-quote";
import { ownsSequence } from "../schema/table-parts";
import type { Change } from "./change";
import { traceDefault } from "./column-traces";
import { storageOf } from "./detached";
import { declaringTable, type Id, successorId } from "./identity";
import { ownedSequenceId } from "./mentions";
import type { Column, Side } from "./side";

export interface SideSequence {
  readonly id: Id;
  readonly spelling: "serial" | "identity" | "declared";
  readonly path: SqlPath;
  readonly options: SequenceOptions;
  /** The column that owns it. */
  readonly owner?: Id;
  /** When this changes, a foreign table is recreated, and its owned sequences with it. */
  readonly storage?: string;
}

export interface SequencePair {
  readonly old: SideSequence;
  readonly next: SideSequence;
  /**
   * `kept`: they are one sequence in the database. `replaced`: a new one takes the position and the
   * privileges of one that is dropped. `passed`: `next` is only advanced past `old`.
   */
  readonly kind: "kept" | "replaced" | "passed";
}

export interface SequencePlan {
  readonly pairs: readonly SequencePair[];
  /** Owned sequences of recreated columns. They restart, with the privileges that they had. */
  readonly recreated: readonly Omit<SequencePair, "kind">[];
  /** Columns that may hold values which did not come from the sequence that now numbers them. */
  readonly renumbered: readonly { readonly column: Column; readonly sequence: SideSequence }[];
  /**
   * The id under which a sequence is planned apart from its column, so that it can exist before or
   * after the column owns it. Only a sequence that needs this has one.
   */
  readonly apartId: (side: Side, sequence: Id) => Id | undefined;
}

type Sequences = ReadonlyMap<Id, SideSequence>;

export function planSequences(change: Change): SequencePlan {
  const { before, after } = change;
  const olds = sequencesOf(before);
  const nexts = sequencesOf(after);
  const goes = (old: SideSequence): boolean => !lasts(old, nexts.get(old.id));
  const isNew = (next: SideSequence): boolean => !lasts(next, olds.get(next.id));

  const pairs: SequencePair[] = [];
  const add = (old: SideSequence, next: SideSequence, isRespelled: boolean): void => {
    if (pairs.some((pair) => pair.old === old && pair.next === next)) return;
    const isTaken = pairs.some(
      (pair) => pair.kind !== "passed" && (pair.old === old || pair.next === next),
    );
    const isSame = isRespelled && goes(old) && isNew(next) && !isTaken;
    pairs.push({ old, next, kind: !isSame ? "passed" : canKeep(old, next) ? "kept" : "replaced" });
  };

  const renumbered: SequencePlan["renumbered"][number][] = [];
  for (const column of nexts.size > 0 ? after.columns.values() : []) {
    const previous = before.columns.get(column.id);
    if (!previous && !change.hintOf(column.id)?.backfill) continue;
    const next = numberedBy(after, nexts, column);
    const old = previous && numberedBy(before, olds, previous);
    if (!next || (old?.id === next.id && !goes(old))) continue;
    const isShared = isInherited(after, column) || (previous && isInherited(before, previous));
    // A default that names another declared sequence, or its first, is meant to start afresh.
    if (!isShared && [old, next].every((one) => !one || one.spelling === "declared")) continue;
    if (old) add(old, next, !isShared);
    // An owned sequence is advanced past its column's values when it is created.
    if (next.id !== ownedSequenceId(column.id)) renumbered.push({ column, sequence: next });
  }
  const added = [...nexts.values()].filter(isNew);
  for (const old of [...olds.values()].filter(goes)) {
    const next = added.find((one) => isOtherSpelling(old, one));
    if (next) add(old, next, true);
  }
  const isFree = (one: SideSequence): boolean =>
    !pairs.some(({ old, next, kind }) => kind !== "passed" && [old, next].includes(one));
  const recreated = [...olds.values()].flatMap((old) => {
    const next = olds.has(successorId(old.id)) ? undefined : nexts.get(successorId(old.id));
    return next && isFree(old) && isFree(next) ? { old, next } : [];
  });

  const apartId: SequencePlan["apartId"] = (side, id) => {
    const end = side === before ? "old" : "next";
    const kept = pairs.find((pair) => pair.kind === "kept" && pair[end].id === id);
    if (kept) return [kept.old, kept.next].find(isDeclared)?.id ?? `sequence of ${kept.old.id}`;
    const old = side === before && [...pairs, ...recreated].find((pair) => pair.old.id === id)?.old;
    return old && goes(old) && !isDeclared(old) ? `sequence of ${old.id}` : undefined;
  };
  return { pairs, recreated, renumbered, apartId };
}

function lasts(one: SideSequence, namesake: SideSequence | undefined): boolean {
  return one.spelling === namesake?.spelling && one.storage === namesake.storage;
}

function isDeclared({ spelling }: SideSequence): boolean {
  return spelling === "declared";
}

/** An owned and a declared sequence with the same name or owner, whatever the defaults say. */
function isOtherSpelling(old: SideSequence, next: SideSequence): boolean {
  if (isDeclared(old) === isDeclared(next)) return false;
  return old.owner === next.owner || quotePath(old.path) === quotePath(next.path);
}

/** An identity cannot adopt a sequence, and ALTER SEQUENCE does not move to a new start. */
function canKeep({ options: old }: SideSequence, { options, spelling }: SideSequence): boolean {
  return spelling !== "identity" && rangeOf(old) === rangeOf(options);
}

function isInherited({ schema }: Side, { table, field }: Column): boolean {
  return declaringTable(schema, table, field.name) !== table;
}

function numberedBy(side: Side, sequences: Sequences, column: Column): SideSequence | undefined {
  const { table, field } = column;
  if (!field.default && !ownsSequence(field)) return undefined;
  const used = traceDefault(side, table, field).objects.flatMap((id) => sequences.get(id) ?? []);
  return new Set(used).size === 1 ? used[0] : undefined;
}

export function sequencesOf(side: Side): Sequences {
  const { schema } = side;
  const declared = [...schema.sequences.values()].map((sequence): SideSequence => {
    const { name, ownedBy } = sequence;
    const table = ownedBy && schema.tables.get(ownedBy.table);
    return {
      id: side.of("sequence", name),
      spelling: "declared",
      path: sqlPathOf(sequence),
      options: sequence,
      owner: table && side.column(table, ownedBy.field),
    };
  });
  const owned = [...side.columns.values()]
    .filter(({ table, field }) => ownsSequence(field) && table.fields.includes(field))
    .map(({ id, table, field }): SideSequence => ({
      id: ownedSequenceId(id),
      spelling: field.identity ? "identity" : "serial",
      path: { ...sqlPathOf(table), name: generatedName(schema, table, field, "seq") },
      options: ownedSequenceOptions(field),
      owner: id,
      storage: storageOf(schema, table),
    }));
  return new Map([...declared, ...owned].map((sequence) => [sequence.id, sequence]));
}
