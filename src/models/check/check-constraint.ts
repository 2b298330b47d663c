import type { Constraint, ForeignKeyConstraint, Table } from "../../schema/schema";
import { isSymbolic } from "../language/operators";
import type { Owner } from "../model-edit";
import { checkCondition, checkFieldNames, type VisibleColumns } from "./check-expression";
import { checkForeignKey } from "./check-foreign-key";
import { checkElements, checkIndexable, checkWhere } from "./check-index";
import { type Checker, contradictionsOf, report } from "./checker";
import { keyword } from "./unknown-name";

export function checkConstraint(
  checker: Checker,
  table: Table,
  constraint: Constraint,
  visible: VisibleColumns,
): void {
  const owner: Owner = { kind: "constraint", model: table.name, name: constraint.name };
  switch (constraint.kind) {
    case "primary-key":
    case "unique": {
      const at = { owner, option: "fields" };
      for (const field of checkFieldNames(checker, at, constraint.fields, visible))
        checkIndexable(checker, at, field, "btree");
      checkFieldNames(checker, { owner, option: "include" }, constraint.include, visible);
      const first =
        table.fields.find(({ primaryKey }) => primaryKey) ??
        table.constraints.find(({ kind }) => kind === "primary-key");
      if (constraint.kind === "unique" || !first || first === constraint) return;
      const message = `${keyword(table.name)} has a primary key already, in ${keyword(first.name)}. Remove one, or make this one :unique.`;
      return report(checker, { owner, second: true }, "contradiction", message);
    }
    case "foreign-key":
      return checkReference(checker, owner, table, constraint, visible);
    case "check":
      if (constraint.noInherit && table.partitionBy) {
        const message = "Partitions always get their parent's checks. Remove :no-inherit.";
        report(checker, { owner, option: "no-inherit" }, "contradiction", message);
      }
      return checkCondition(checker, { owner, option: "check" }, constraint.check, visible);
    case "exclude":
      checkElements(
        checker,
        { owner, option: "elements" },
        constraint.elements,
        constraint.method,
        visible,
      );
      checkWhere(checker, owner, constraint.where, visible);
      for (const { operator } of constraint.elements) {
        if (
          (isSymbolic(operator) && !/--|\/\*/.test(operator)) ||
          /^operator\s*\(.+\)$/i.test(operator)
        )
          continue;
        const at = { owner, option: "elements", atom: JSON.stringify(operator) };
        report(
          checker,
          at,
          "bad-value",
          `${at.atom} is not an operator. Write one such as "=" or "&&".`,
        );
      }
  }
}

function checkReference(
  checker: Checker,
  owner: Owner,
  table: Table,
  key: ForeignKeyConstraint,
  visible: VisibleColumns,
): void {
  const contradiction = contradictionsOf(checker, owner);
  const at = { owner, option: "references" };
  const fields = checkFieldNames(checker, { owner, option: "fields" }, key.fields, visible);
  checkForeignKey(
    checker,
    at,
    table,
    fields.length === key.fields.length ? fields : [],
    key.references,
  );
  if (key.fields.length !== key.references.fields.length) {
    report(
      checker,
      at,
      "contradiction",
      `It has ${key.fields.length} in :fields and ${key.references.fields.length} in :references. List as many on each side.`,
    );
  }
  if (!key.onDeleteFields) return;
  if (!key.onDelete?.startsWith("set-")) {
    contradiction(
      "on-delete-fields",
      ":on-delete-fields needs :on-delete :set-null or :set-default.",
    );
  } else if (key.onDeleteFields.some((name) => !key.fields.includes(name))) {
    contradiction(
      "on-delete-fields",
      ":on-delete-fields may list only fields of this foreign key.",
    );
  }
}
