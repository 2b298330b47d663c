// Gives a row's foreign keys the values of rows that exist.
import type { Faker } from "@faker-js/faker";
import type { Row, SeedColumn, SeedLink, SeedTable } from "./seed-table";

/** Picks values for one foreign key from the keys of the referenced table. */
export class KeyPicker {
  /** The referenced keys, grouped by the columns that another foreign key has set already. */
  private readonly keys = new Map<string, string[][]>();
  private readonly isOneToOne: boolean;
  private turn = 0;

  /** `own` are the columns that it sets. */
  constructor(
    private readonly faker: Faker,
    table: SeedTable,
    readonly link: SeedLink,
    readonly own: readonly SeedColumn[],
    private readonly parent: SeedTable | undefined,
  ) {
    this.isOneToOne = table.uniques.some(({ columns }) =>
      columns.every((column) => link.columns.includes(column)),
    );
  }

  offer(parentRow: Row): void {
    const key = this.link.parentFields.map(
      (name) => parentRow[this.parent?.columnNamed.get(name)?.at ?? -1],
    );
    if (!key.every((cell) => typeof cell === "string")) return;
    const settled = this.settledPart(key);
    const known = this.keys.get(settled);
    if (known) known.push(key);
    else this.keys.set(settled, [key]);
  }

  /** Sets the foreign key in `row`. False if there is no key to take and it cannot be null. */
  pick(row: Row, leaveEmpty: boolean): boolean {
    const cells = this.link.columns.map(({ at }) => row[at]);
    const keys = this.keys.get(this.settledPart(cells));
    const optional = this.own.filter(({ required }) => !required);
    if (keys) {
      // Round-robin finds the last unused parent, which a random choice would miss.
      const key = this.isOneToOne
        ? keys[this.turn++ % keys.length]
        : this.faker.helpers.arrayElement(keys);
      this.link.columns.forEach((column, index) => {
        if (this.own.includes(column)) row[column.at] = key?.[index];
      });
    }
    if (keys && !leaveEmpty) return true;
    for (const { at } of optional) row[at] = null;
    const isComplete = this.own.every(({ at }) => row[at] !== undefined);
    return (
      isComplete && (keys !== undefined || this.link.columns.some(({ at }) => row[at] === null))
    );
  }

  private settledPart(key: Row): string {
    if (this.own.length === key.length) return "";
    return JSON.stringify(
      key.filter((_, index) => !this.own.includes(this.link.columns[index] as SeedColumn)),
    );
  }
}
