import { evaluate, rowValuesOf } from "./checks/evaluate";
import { familyOf, fromText, magnitudeOf } from "./checks/value";
import type { Row, SeedColumn, SeedTable, Unique } from "./seed-table";

/** The values that a table's unique keys have taken. */
export class UniqueKeys {
  private readonly taken: ReadonlyMap<Unique, Set<string>>;

  constructor(
    private readonly table: SeedTable,
    uniques: readonly Unique[],
  ) {
    this.taken = new Map(uniques.map((unique) => [unique, new Set()]));
  }

  /** The first unique key that the row violates. */
  clash(row: Row): Unique | undefined {
    for (const [unique, keys] of this.taken) {
      const key = this.keyOf(unique, row);
      if (key !== undefined && keys.has(key)) return unique;
    }
    return undefined;
  }

  take(row: Row): void {
    for (const [unique, keys] of this.taken) {
      const key = this.keyOf(unique, row);
      if (key !== undefined) keys.add(key);
    }
  }

  /** Undefined if the unique key does not apply to the row. */
  private keyOf(
    { columns, ignoresCase, nullsAreEqual, where }: Unique,
    row: Row,
  ): string | undefined {
    const isOutside =
      where &&
      [false, null].includes(evaluate(where, rowValuesOf(this.table, row)) as boolean | null);
    if (isOutside) return undefined;
    let key = "";
    for (const column of columns) {
      const cell = row[column.at];
      if (cell === undefined || (cell === null && !nullsAreEqual)) return undefined;
      const part = cell === null ? "\0" : String(comparable(column, cell));
      key = column === columns[0] ? part : `${key}\0${part}`;
    }
    return ignoresCase ? key.toLowerCase() : key;
  }
}

/** Equal for all spellings of one value: `1.5` and `1.50`, or a moment in two time zones. */
function comparable({ type }: SeedColumn, cell: string): string | number {
  const family = familyOf(type);
  if (family === "text" || /^-?\d+$/.test(cell)) return cell;
  return magnitudeOf(fromText(cell, family), family) ?? cell;
}
