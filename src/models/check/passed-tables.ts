// A table that passed its checks passes them again, until something that they look at changes.
import type { Table } from "../../schema/schema";
import { parentsOf, referencedTables } from "../../schema/table-parts";
import { isSameValue } from "../expand/same-value";
import type { Checker } from "./checker";

interface Pass {
  readonly setting: unknown;
  readonly targets: readonly Table[];
}

const passes = new WeakMap<Table, Pass>();
let lastSetting: unknown;

/** All that the checks of a table look at, other than tables. It is the same object while equal. */
function settingOf({ schema, unread }: Checker): unknown {
  const setting = [
    [...schema.types.values()],
    [...schema.functions.values()],
    [...schema.servers.keys()],
    [...unread],
  ];
  if (!isSameValue(setting, lastSetting)) lastSetting = setting;
  return lastSetting;
}

function hasNoParent(table: Table): boolean {
  return parentsOf(table).length === 0;
}

/** Runs `check` on each table that is not known to pass it. */
export function checkChangedTables(
  checker: Checker,
  check: (checker: Checker, table: Table) => void,
): void {
  const { schema, findings } = checker;
  const setting = settingOf(checker);
  const isCurrent = (table: Table): boolean => schema.tables.get(table.name) === table;
  for (const table of schema.tables.values()) {
    const pass = passes.get(table);
    if (pass && pass.setting === setting && pass.targets.every(isCurrent)) continue;
    const before = findings.length;
    check(checker, table);
    const targets = referencedTables(table)
      .map((name) => schema.tables.get(name))
      .filter((target) => target !== undefined);
    // With parents, it depends on ancestors and siblings too.
    const standsAlone = hasNoParent(table) && targets.every(hasNoParent);
    if (findings.length === before && standsAlone) passes.set(table, { setting, targets });
  }
}
