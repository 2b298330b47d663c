import type { Problem } from "../../edn/node";
import { parse } from "../../edn/parse";
import { readExpression } from "../../models/definition";
import { type Expression, columnNamesIn } from "../../schema/expression";
import type { Table } from "../../schema/schema";

type Reading =
  | { readonly expression: Expression; readonly mistake?: never }
  | { readonly expression?: never; readonly mistake: string };

/** Reads the value that a user typed for the existing rows of a table. */
export function readBackfill(answer: string, table: Table): Reading {
  const document = parse(answer);
  const [form, extra] = document.forms;
  if (!form || extra || form.kind === "symbol") {
    return { mistake: "Give one value. Text goes in double quotes, and a column after a colon." };
  }
  const problems: Problem[] = [...document.problems];
  const expression = readExpression(form, problems);
  if (!expression || problems.length > 0) {
    return { mistake: problems.map(({ message }) => message).join(" ") };
  }
  if (expression.kind === "null") return { mistake: "A required column cannot be nil." };
  const unknown = columnNamesIn(expression).find(
    (column) => !table.fields.some(({ name }) => name === column),
  );
  return unknown === undefined
    ? { expression }
    : { mistake: `${table.name} has no column ${unknown}.` };
}
