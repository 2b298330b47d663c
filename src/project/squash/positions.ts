// Where a migration leaves each sequence, and which numbers it takes from it.
import type { Change } from "../../plan/change";
import type { Id } from "../../plan/identity";
import { planSequences, sequencesOf, type SideSequence } from "../../plan/sequence-plan";
import type { Column } from "../../plan/side";
import type { SequenceOptions, Table } from "../../schema/schema";
import { descends } from "../../schema/sequences";
import { quotePath } from "../../schema/sql-quote";
import { ancestorsOf } from "../../schema/table-parts";
import { computed, type Contents, unknown, type Value } from "./contents";

export interface Positions {
  /** Takes numbers for a table's rows, in physical `order`. The sequence is an id or a name. */
  readonly draw: (sequence: string, table: Table, order: unknown) => Value;
  /** The positions after all draws. `valueOf` gives a column's values, if its table has rows. */
  readonly final: (valueOf: (column: Column) => Value | undefined) => Contents["positions"];
}

export function positionsIn(change: Change, { positions }: Contents): Positions {
  const olds = sequencesOf(change.before);
  const nexts = sequencesOf(change.after);
  const { pairs, renumbered } = planSequences(change);
  const draws = new Map<Id, Value[]>();
  const oldPosition = ({ path }: SideSequence): Value =>
    positions.get(quotePath(path)) ?? quotePath(path);
  const keptFrom = ({ id, spelling }: SideSequence): SideSequence | undefined =>
    olds.get(id)?.spelling === spelling ? olds.get(id) : undefined;

  function start(sequence: SideSequence): Value {
    const own = pairs.filter(({ next }) => next.id === sequence.id);
    const old = own.find(({ kind }) => kind === "kept")?.old ?? keptFrom(sequence);
    const position = old ? oldPosition(old) : computed("start", firstNumber(sequence.options));
    const passed = own.filter(({ kind }) => kind !== "kept").map((pair) => oldPosition(pair.old));
    return passed.length > 0 ? computed(position, passed, counting(sequence.options)) : position;
  }

  const draw: Positions["draw"] = (wanted, table, order) => {
    const [sequence, another] = [...nexts.values()].filter(
      ({ id, path }) => id === wanted || path.name === wanted,
    );
    if (!sequence || another) return unknown();
    const earlier = draws.get(sequence.id) ?? [];
    // Which column or table gets its numbers first is the planner's choice.
    const isShared = earlier.length > 0 || ancestorsOf(change.after.schema, table).length > 0;
    const numbers = isShared
      ? unknown()
      : computed("numbers", start(sequence), counting(sequence.options), order);
    draws.set(sequence.id, [...earlier, numbers]);
    return numbers;
  };

  const final: Positions["final"] = (valueOf) => {
    const after = new Map(positions);
    for (const { path } of olds.values()) after.delete(quotePath(path));
    for (const sequence of nexts.values()) {
      const { id, spelling, owner = "", options, path } = sequence;
      // The sequence is advanced past the column values that did not come from it.
      const counted = spelling === "declared" ? undefined : change.after.columns.get(owner);
      const hint = change.hintOf(owner);
      const isRecounted = !keptFrom(sequence) || (hint?.using ?? hint?.follows);
      const passed = [
        ...(counted && isRecounted ? [counted] : []),
        ...renumbered.flatMap((one) => (one.sequence.id === id ? one.column : [])),
      ].flatMap((column) => valueOf(column) ?? []);
      const moves = [...(draws.get(id) ?? []), ...passed];
      const position =
        moves.length > 0 ? computed(start(sequence), moves, counting(options)) : start(sequence);
      if (position !== quotePath(path)) after.set(quotePath(path), position);
    }
    return after;
  };
  return { draw, final };
}

function firstNumber(options: SequenceOptions): string {
  return options.start ?? (descends(options) ? (options.max ?? "-1") : (options.min ?? "1"));
}

function counting({ increment, min, max, cycle, cache }: SequenceOptions): unknown[] {
  return [increment, min, max, cycle, cache];
}
