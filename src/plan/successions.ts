// Which sequence counts on for which: where a serial, an identity and a declared sequence take
// each other's place, and where a table comes to share its parent's sequence or stops sharing it.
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
  /** A counter goes with its foreign table when this changes. */
  readonly storage?: string;
}

export interface Succession {
  readonly old: SideSequence;
  readonly next: SideSequence;
  /**
   * `kept`: they are one sequence in the database. `replaced`: a new one takes the position and
   * the privileges of one that goes. `passed`: `next` only moves on past `old`.
   */
  readonly kind: "kept" | "replaced" | "passed";
}

export interface Successions {
  readonly pairs: readonly Succession[];
  /** Counters of columns that are made anew. They start afresh, with the privileges that they had. */
  readonly recreated: readonly Omit<Succession, "kind">[];
  /** Columns that may hold values which the sequence that numbers them now did not give. */
  readonly renumbered: readonly { readonly column: Column; readonly sequence: SideSequence }[];
  /**
   * The id under which a sequence stands apart from its column, so that it outlives the column's
   * counter or is there before it. Only a sequence that must has one.
   */
  readonly apartId: (side: Side, sequence: Id) => Id | undefined;
}

type Sequences = ReadonlyMap<Id, SideSequence>;

export function successionsOf(change: Change): Successions {
  const { before, after } = change;
  const olds = sequencesOf(before);
  const nexts = sequencesOf(after);
  const goes = (old: SideSequence): boolean => !lasts(old, nexts.get(old.id));
  const isNew = (next: SideSequence): boolean => !lasts(next, olds.get(next.id));

  const pairs: Succession[] = [];
  const add = (old: SideSequence, next: SideSequence, isRespelled: boolean): void => {
    if (pairs.some((pair) => pair.old === old && pair.next === next)) return;
    const isTaken = pairs.some(
      (pair) => pair.kind !== "passed" && (pair.old === old || pair.next === next),
    );
    const isSame = isRespelled && goes(old) && isNew(next) && !isTaken;
    pairs.push({ old, next, kind: !isSame ? "passed" : canKeep(old, next) ? "kept" : "replaced" });
  };

  const renumbered: Successions["renumbered"][number][] = [];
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
    // A column's own counter looks at its values when it is made.
    if (next.id !== ownedSequenceId(column.id)) renumbered.push({ column, sequence: next });
  }
  const newcomers = [...nexts.values()].filter(isNew);
  for (const old of [...olds.values()].filter(goes)) {
    const next = newcomers.find((one) => isOtherSpelling(old, one));
    if (next) add(old, next, true);
  }
  const isFree = (one: SideSequence): boolean =>
    !pairs.some(({ old, next, kind }) => kind !== "passed" && [old, next].includes(one));
  const recreated = [...olds.values()].flatMap((old) => {
    const next = olds.has(successorId(old.id)) ? undefined : nexts.get(successorId(old.id));
    return next && isFree(old) && isFree(next) ? { old, next } : [];
  });

  const apartId: Successions["apartId"] = (side, id) => {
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

/** A counter and a declared sequence with the same name or owner, whatever the defaults say. */
function isOtherSpelling(old: SideSequence, next: SideSequence): boolean {
  if (isDeclared(old) === isDeclared(next)) return false;
  return old.owner === next.owner || quotePath(old.path) === quotePath(next.path);
}

/** An identity takes no sequence that exists, and ALTER SEQUENCE does not move to a new start. */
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
