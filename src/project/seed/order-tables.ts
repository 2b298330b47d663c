// The order in which tables are filled, so that the rows to refer to are there in time.
import type { Name } from "../../schema/names";
import { ProjectError } from "../project-error";
import type { SeedColumn, SeedLink, SeedTable } from "./seed-table";

export interface TablePlan {
  readonly table: SeedTable;
  /** Foreign keys that close a cycle. They are set once all tables of the cycle have rows. */
  readonly lateLinks: readonly SeedLink[];
  readonly lateColumns: ReadonlySet<SeedColumn>;
}

/** Each group is one table or one cycle of tables, and refers only to itself and earlier ones. */
export function orderTables(tables: readonly SeedTable[]): TablePlan[][] {
  const keys = referredColumns(tables);
  return ringsOf(tables).map((ring) => openRing(ring, keys));
}

/** The columns that foreign keys point at. */
export function referredColumns(tables: readonly SeedTable[]): Set<SeedColumn> {
  const byName = new Map(tables.map((table) => [table.table.name, table]));
  const links = tables.flatMap((table) => table.links);
  return new Set(
    links.flatMap(({ parent, parentFields }) =>
      parentFields.flatMap((name) => byName.get(parent)?.columnNamed.get(name) ?? []),
    ),
  );
}

/** Tarjan's strongly connected components, which come out parents first. */
function ringsOf(tables: readonly SeedTable[]): SeedTable[][] {
  const byName = new Map(tables.map((table) => [table.table.name, table]));
  const rings: SeedTable[][] = [];
  const stack: SeedTable[] = [];
  const lowest = new Map<SeedTable, number>();
  const visit = (table: SeedTable): number => {
    const known = lowest.get(table);
    if (known !== undefined) return known;
    const index = stack.push(table) - 1;
    lowest.set(table, index);
    const parents = table.links.flatMap(({ parent }) => byName.get(parent) ?? []);
    const reach = Math.min(index, ...parents.map(visit));
    lowest.set(table, reach);
    if (reach < index) return reach;
    const ring = stack.splice(index);
    for (const member of ring) lowest.set(member, Infinity);
    rings.push(ring);
    return Infinity;
  };
  tables.forEach(visit);
  return rings;
}

function openRing(ring: readonly SeedTable[], keys: ReadonlySet<SeedColumn>): TablePlan[] {
  const waiting = new Map<Name, SeedTable>(ring.map((table) => [table.table.name, table]));
  const plans: TablePlan[] = [];
  while (waiting.size > 0) {
    const options = [...waiting.values()].map((table) => stageOf(table, waiting, keys));
    const best = options.reduce((left, right) => (costOf(right) < costOf(left) ? right : left));
    if (costOf(best) === Infinity) {
      const names = options.map(({ table }) => table.label).join(", ");
      throw new ProjectError(
        `The keys of ${names} refer only to each other, so no row can come first. Insert these rows by hand.`,
      );
    }
    plans.push(best);
    waiting.delete(best.table.table.name);
  }
  return plans;
}

function stageOf(
  table: SeedTable,
  waiting: ReadonlyMap<Name, SeedTable>,
  keys: ReadonlySet<SeedColumn>,
): TablePlan {
  const lateLinks = table.links.filter(({ parent }) => waiting.has(parent));
  const early = table.links
    .filter((link) => !lateLinks.includes(link))
    .flatMap(({ columns }) => columns);
  const late = lateLinks
    .flatMap(({ columns }) => columns)
    .filter((column) => !keys.has(column) && !early.includes(column));
  return { table, lateLinks, lateColumns: new Set(late) };
}

/** The best start in a cycle postpones no foreign key, and the next best a nullable one. */
function costOf({ table, lateLinks, lateColumns }: TablePlan): number {
  const costs = lateLinks.map(({ parent, columns }) => {
    const own = columns.filter((column) => lateColumns.has(column));
    if (own.length === 0) return Infinity;
    if (parent === table.table.name) return 0;
    return own.some(({ required }) => !required) ? 1 : table.links.length + 1;
  });
  return costs.reduce((sum, cost) => sum + cost, 0);
}
