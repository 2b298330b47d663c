import { isOneOf } from "../../schema/casts";
import type { Relation } from "../../schema/kinds";
import type { Field, Index, IndexElement } from "../../schema/schema";
import type { DeclarationPath } from "../finding";
import type { IndexMethod } from "../language/index-options";
import { INDEX_METHODS, wordNamed } from "../language/language";
import type { Owner } from "../model-edit";
import {
  checkCondition,
  checkExpression,
  checkFieldNames,
  checkSteady,
  fieldIn,
  type VisibleColumns,
} from "./check-expression";
import { type Checker, report, typeText } from "./checker";
import { indexSupport, methodFor } from "./index-support";
import { keyword } from "./unknown-name";

const MOST_COLUMNS = 32;

export function checkIndexable(
  checker: Checker,
  at: DeclarationPath,
  field: Field,
  method: string,
): void {
  const { type } = field;
  if (indexSupport(method, type, checker.schema)) return;
  const other = methodFor(type, checker.schema);
  const wayOut = isOneOf(type, ["json"])
    ? "Make it :jsonb."
    : other
      ? `Use a :${other} index.`
      : "Index an expression on it.";
  const message = `${keyword(field.name)} is ${typeText(field.type)}, which a :${method} index cannot hold. ${wayOut}`;
  report(checker, at, "index-unfit", message);
}

export function checkElements(
  checker: Checker,
  at: DeclarationPath,
  elements: readonly IndexElement[],
  method: string,
  visible: VisibleColumns,
): void {
  for (const { expression, opclass } of elements) {
    const field = fieldIn(expression, visible);
    if (field && expression.kind === "column" && !expression.row) {
      if (opclass) continue;
      checkIndexable(checker, { ...at, use: { kind: "field", name: field.name } }, field, method);
      continue;
    }
    checkExpression(checker, at, expression, visible);
    checkSteady(checker, at, expression, "An index");
  }
  if (elements.length > MOST_COLUMNS)
    report(checker, at, "index-unfit", `An index holds at most ${MOST_COLUMNS} fields.`);
}

export function checkWhere(
  checker: Checker,
  owner: Owner,
  where: Index["where"],
  visible: VisibleColumns,
): void {
  if (!where) return;
  checkCondition(checker, { owner, option: "where" }, where, visible);
  checkSteady(checker, { owner, option: "where" }, where, "An index");
}

export function checkIndex(
  checker: Checker,
  { name: model }: Relation,
  index: Index,
  visible: VisibleColumns,
): void {
  const owner: Owner = { kind: "index", model, name: index.name };
  const { method, elements } = index;
  checkElements(checker, { owner, option: "fields" }, elements, method, visible);
  checkWhere(checker, owner, index.where, visible);
  if (index.include) checkFieldNames(checker, { owner, option: "include" }, index.include, visible);

  const known = method === "btree" ? undefined : wordNamed(INDEX_METHODS, method);
  if (!known) return;
  const needs = (
    isAsked: unknown,
    ability: IndexMethod["can"][number],
    option: string,
    what: string,
  ): void => {
    if (!isAsked || known.can.includes(ability)) return;
    const message = `A :${method} index cannot ${what}. Use :btree, or remove that.`;
    report(checker, { owner, option }, "contradiction", message);
  };
  needs(index.unique, "unique", "unique", "be unique");
  needs(index.include, "include", "include", "include other fields");
  needs(elements.length > 1, "several", "fields", "hold more than one field");
  needs(
    elements.some(({ order, nulls }) => order ?? nulls),
    "order",
    "fields",
    "be ordered",
  );
}
