// Types and expressions in a few characters: SQL, with the models' own names and no quotes.
import type { ColumnType } from "../../schema/column-type";
import type { Expression } from "../../schema/expression";
import type { Naming } from "../../schema/naming";
import type { Constraint, Field, IndexElement } from "../../schema/schema";
import { renderExpression, renderType } from "../../schema/sql-text";

const PLAIN: Naming = {
  column: (name) => name,
  type: (name) => name,
  function: () => undefined,
  raw: (sql) => sql.replace(/\s+/g, " ").trim(),
};

export function typeLabel(type: ColumnType): string {
  return renderType(type, PLAIN);
}

export function expressionLabel(expression: Expression): string {
  return renderExpression(expression, PLAIN).replace(/^(TRUE|FALSE|[A-Z_]+\(\))$/, (word) =>
    word.toLowerCase(),
  );
}

/** Where a column's value comes from when an insert gives none. */
export function defaultLabel(field: Field): string | undefined {
  if (field.identity) return "identity";
  const expression = field.generated ?? field.default;
  return expression && expressionLabel(expression);
}

export function elementsLabel(elements: readonly IndexElement[]): string {
  return elements.map(({ expression }) => expressionLabel(expression)).join(", ");
}

export function constraintLabel(constraint: Constraint): string {
  if (constraint.kind === "check") return expressionLabel(constraint.check);
  if (constraint.kind === "exclude") return `exclude ${elementsLabel(constraint.elements)}`;
  return constraint.fields.join(", ");
}
