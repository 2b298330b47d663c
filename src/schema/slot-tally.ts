import type { Table } from "./schema";

/**
 * Counts how often each slot is asked for by a set of tables. The schemas of a history differ by a
 * few tables each, so moving on to the next set costs only those.
 */
export class SlotTally {
  private readonly counts = new Map<string, number>();
  private readonly counted = new Map<Table, readonly string[]>();
  private total = 0;

  constructor(private readonly slotsOf: (table: Table) => readonly string[]) {}

  /** Whether any slot is asked for twice by the tables, or by them and among `others`. */
  hasRivals(tables: ReadonlyMap<string, Table>, others: Iterable<string>): boolean {
    tables.forEach((table) => {
      if (this.counted.has(table)) return;
      const slots = this.slotsOf(table);
      this.counted.set(table, slots);
      this.count(slots, 1);
    });
    if (this.counted.size > tables.size) this.forgetAllBut(tables);
    return this.total > this.counts.size || [...others].some((slot) => this.counts.has(slot));
  }

  private forgetAllBut(tables: ReadonlyMap<string, Table>): void {
    this.counted.forEach((slots, table) => {
      if (tables.get(table.name) === table) return;
      this.counted.delete(table);
      this.count(slots, -1);
    });
  }

  private count(slots: readonly string[], by: 1 | -1): void {
    this.total += by * slots.length;
    slots.forEach((slot) => {
      const count = (this.counts.get(slot) ?? 0) + by;
      if (count === 0) this.counts.delete(slot);
      else this.counts.set(slot, count);
    });
  }
}
