// The members of tables and views, apart from fields.
import { columnNamesIn } from "../../schema/expression";
import { MEMBER_KINDS, membersOf } from "../../schema/kinds";
import type { Named } from "../../schema/names";
import type { Index } from "../../schema/schema";
import type { Action, AnyDefiningAction } from "../action";
import { agreeOn, meansSame } from "../sameness";
import { addressOf, byName } from "./address";
import type { Pair } from "./top-level";

export function memberActions(pairs: readonly Pair[]): Record<"dropped" | "defined", Action[]> {
  const dropped: Action[] = [];
  const defined: Action[] = [];
  for (const pair of pairs) {
    // A view's members go with it, and by then a table may have taken its name.
    if (!pair.now && pair.old && "query" in pair.old) continue;
    const model = pair.old ?? pair.now;
    for (const kind of MEMBER_KINDS.filter((one) => one !== "field")) {
      const olds: readonly Named[] = membersOf(pair.old, kind);
      const nows: readonly Named[] = membersOf(pair.now, kind);
      const changes = (old: Named): boolean => {
        const now = nows.find(({ name }) => name === old.name);
        return !now || !meansSame(kind, old, now);
      };
      const goes = (old: Named): boolean =>
        !nows.some(({ name }) => name === old.name) ||
        (kind === "index" && losesColumn(old as Index, pair));
      const gone = byName(olds).filter((old) => changes(old) && goes(old));
      dropped.push(
        ...gone.map((old): Action => ({ ...addressOf(old, model), verb: "drop", kind })),
      );

      for (const definition of byName(nows)) {
        const previous = olds.find((old) => old.name === definition.name && !gone.includes(old));
        if (previous && !changes(previous)) continue;
        const verb = previous ? "alter" : "create";
        const address = addressOf(previous ?? definition, model);
        defined.push({
          ...address,
          verb,
          kind,
          definition,
          ...(previous && { previous }),
        } as AnyDefiningAction);
      }
    }
  }
  return { dropped, defined };
}

/** Such an index must be gone before its column is dropped or converted, so it is not altered. */
function losesColumn(index: Index, { old, now }: Pair): boolean {
  const expressions = [...index.elements.map(({ expression }) => expression), index.where];
  return expressions.flatMap(columnNamesIn).some((column) => {
    const [before, after] = [old, now].map((side) =>
      membersOf(side, "field").find(({ name }) => name === column),
    );
    return before !== undefined && !agreeOn("type", before, after);
  });
}
