import type { Name } from "../../schema/names";
import type { Constraint, ForeignKeyConstraint, ReferentialAction } from "../../schema/schema";
import { quoteName } from "../../schema/sql-quote";
import { renderElement, renderExpression } from "../../schema/sql-text";
import type { Writer } from "../writer";
import { clauses } from "./database-object";
import { withClause } from "./parameters";

export function columnList(fields: readonly Name[], writer: Writer): string {
  return `(${fields.map((field) => writer.column(field)).join(", ")})`;
}

export function deferrableClause(deferrable: Constraint["deferrable"]): string | undefined {
  return deferrable && (deferrable === "deferred" ? "DEFERRABLE INITIALLY DEFERRED" : "DEFERRABLE");
}

/** What follows `CONSTRAINT name`, short of `NOT VALID`. */
export function constraintSql(constraint: Constraint, writer: Writer): string {
  return clauses(bodySql(constraint, writer), deferrableClause(constraint.deferrable));
}

function bodySql(constraint: Constraint, writer: Writer): string {
  switch (constraint.kind) {
    case "primary-key":
    case "unique":
      return clauses(
        constraint.kind === "unique" ? "UNIQUE" : "PRIMARY KEY",
        constraint.nullsNotDistinct && "NULLS NOT DISTINCT",
        columnList(constraint.fields, writer),
        Boolean(constraint.include?.length) &&
          `INCLUDE ${columnList(constraint.include ?? [], writer)}`,
        withClause(constraint.with),
      );
    case "check":
      return clauses(
        `CHECK (${renderExpression(constraint.check, writer)})`,
        constraint.noInherit && "NO INHERIT",
      );
    case "exclude": {
      const elements = constraint.elements.map(
        (element) => `${renderElement(element, writer)} WITH ${writer.raw(element.operator)}`,
      );
      return clauses(
        `EXCLUDE USING ${quoteName(constraint.method)} (${elements.join(", ")})`,
        constraint.where && `WHERE (${renderExpression(constraint.where, writer)})`,
      );
    }
    case "foreign-key":
      return foreignKeySql(constraint, writer);
  }
}

function actionClause(event: string, action: ReferentialAction = "no-action"): string | false {
  return action !== "no-action" && `ON ${event} ${action.replace("-", " ").toUpperCase()}`;
}

function foreignKeySql(key: ForeignKeyConstraint, writer: Writer): string {
  const target = writer.table(key.references.table);
  return clauses(
    `FOREIGN KEY ${columnList(key.fields, writer)}`,
    `REFERENCES ${target.name} ${columnList(key.references.fields, target.writer)}`,
    key.matchFull && "MATCH FULL",
    actionClause("UPDATE", key.onUpdate),
    actionClause("DELETE", key.onDelete),
    key.onDeleteFields && columnList(key.onDeleteFields, writer),
  );
}
