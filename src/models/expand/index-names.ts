import { hashedName } from "../../schema/generated-names";
import { compareText, sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Index, Table } from "../../schema/schema";
import type { SchemaDraft } from "./draft";

interface Claim {
  readonly table: Table;
  readonly index: Index;
  readonly key: string;
}

/**
 * `order.item_id` and `order_item.id` ask for the same index name, and so do two long names once
 * they are cut. As with constraints, all but the first in the alphabet then get a short hash.
 */
export function separateIndexNames({ tables }: SchemaDraft): void {
  const holders = new Map<string, Claim>();
  const displaced: Claim[] = [];
  for (const table of tables.values()) {
    for (const index of table.indexes) {
      if (!index.derivedFrom) continue;
      const path = sqlPathOf(table);
      const claim = { table, index, key: `${table.name} ${index.name}` };
      const slot = `${path.schema ?? ""} ${sqlNameOf(index)}`;
      const rival = holders.get(slot);
      const wins =
        sqlNameOf(index) !== path.name && (!rival || compareText(claim.key, rival.key) < 0);
      if (wins) holders.set(slot, claim);
      const loser = wins ? rival : claim;
      if (loser) displaced.push(loser);
    }
  }
  for (const {
    table: { name },
    index,
    key,
  } of displaced) {
    const table = tables.get(name) as Table;
    const hashed = { ...index, sqlName: hashedName(sqlNameOf(index), key) };
    tables.set(name, {
      ...table,
      indexes: table.indexes.map((own) => (own === index ? hashed : own)),
    });
  }
}
