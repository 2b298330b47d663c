import type { Named } from "../../../schema/names";
import type { Constraint, ReferentialAction } from "../../../schema/schema";
import type { ActionCode, ConstraintRow, IndexRow } from "../catalog/rows";
import { type BuildContext, complete, toParameters } from "./context";
import { buildIndex, fieldNames, includedFields } from "./indexes";
import type { DbRelation } from "./names";

const ACTIONS: Readonly<Record<ActionCode, ReferentialAction | undefined>> = {
  a: undefined,
  r: "restrict",
  c: "cascade",
  n: "set-null",
  d: "set-default",
};

/** `index` is the one that enforces it, if it is a key or an exclusion. */
export function buildConstraint(
  [row, named]: readonly [ConstraintRow, Named],
  index: IndexRow | undefined,
  relation: DbRelation,
  context: BuildContext,
): Constraint {
  const common = { deferrable: row.deferrable, comment: row.comment, ...named };
  switch (row.kind) {
    case "p":
    case "u":
      return complete<Constraint>({
        kind: row.kind === "p" ? "primary-key" : "unique",
        fields: fieldNames(relation, row.columns),
        include: includedFields(relation, index),
        nullsNotDistinct: index?.nullsNotDistinct,
        with: toParameters(index?.options),
        ...common,
      });
    case "f": {
      const target = context.names.relations.get(row.target ?? "") ?? relation;
      return complete<Constraint>({
        kind: "foreign-key",
        fields: fieldNames(relation, row.columns),
        references: { table: target.named.name, fields: fieldNames(target, row.targetColumns) },
        onDelete: ACTIONS[row.onDelete ?? "a"],
        onDeleteFields: row.onDeleteColumns && fieldNames(relation, row.onDeleteColumns),
        onUpdate: ACTIONS[row.onUpdate ?? "a"],
        matchFull: row.matchFull,
        notValid: row.notValid,
        ...common,
      });
    }
    case "c":
      return complete<Constraint>({
        kind: "check",
        check: context.expression(row.check ?? "true", { columns: relation.columns }),
        notValid: row.notValid,
        noInherit: row.noInherit,
        ...common,
      });
    case "x": {
      const {
        method = "gist",
        elements = [],
        where,
      } = index ? buildIndex(index, named, relation, context) : {};
      return complete<Constraint>({
        kind: "exclude",
        method,
        elements: elements.map((element, position) => ({
          ...element,
          operator: row.operators?.[position] ?? "=",
        })),
        where,
        ...common,
      });
    }
  }
}
