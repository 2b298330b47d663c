import { printFlat } from "../../edn/print";
import { baseType, isOneOf } from "../../schema/casts";
import { type ColumnType, isSerial } from "../../schema/column-type";
import { type Expression, partsOf } from "../../schema/expression";
import type { Name } from "../../schema/names";
import type { Field } from "../../schema/schema";
import { printExpression } from "../codec/print-expression";
import { keyOf, type DeclarationPath } from "../finding";
import { operatorNamed } from "../language/operators";
import { type Checker, report, typeText } from "./checker";
import { misfitOf } from "./literal-fit";
import { keyword, unknownField, unknownName } from "./unknown-name";

/** The columns that an expression may use. A view's are not known. */
export interface VisibleColumns {
  readonly model: Name;
  readonly fields: readonly Field[] | undefined;
  /** In a trigger, each column is qualified by `new` or `old`. */
  readonly hasRows?: true;
}

const COMPARISONS = new Set([
  "=",
  "<>",
  "<",
  "<=",
  ">",
  ">=",
  "between",
  "in",
  "not_in",
  "is_distinct_from",
  "is_not_distinct_from",
]);
const ARITHMETIC = new Set(["+", "-", "*", "/", "||"]);
const CONNECTIVES = new Set(["and", "or", "not"]);

/** The fields that the names stand for. Those that are unknown are reported. */
export function checkFieldNames(
  checker: Checker,
  at: DeclarationPath,
  names: readonly Name[] = [],
  visible: VisibleColumns,
): Field[] {
  const { model, fields } = visible;
  const found: Field[] = [];
  for (const name of fields ? names : []) {
    const field = fields?.find((own) => own.name === name);
    if (field) found.push(field);
    else checker.findings.push(unknownField(at, name, model, fields ?? []));
  }
  return found;
}

export function checkExpression(
  checker: Checker,
  at: DeclarationPath,
  expression: Expression,
  visible: VisibleColumns,
): void {
  const names = new Set<Name>();
  for (const part of partsOf(expression)) {
    if (part.kind === "cast") checkCast(checker, at, part.type);
    if (part.kind === "call" && COMPARISONS.has(part.name))
      checkComparison(checker, at, part.args, visible);
    if (part.kind !== "column" || names.has(part.name)) continue;
    const use = { kind: "field", name: part.name } as const;
    if (part.row && !visible.hasRows) {
      report(
        checker,
        { ...at, use },
        "bad-expression",
        `Only a trigger has an old and a new row. Write ${keyword(part.name)}.`,
      );
    } else if (!part.row && visible.hasRows) {
      const name = keyword(part.name).slice(1);
      report(
        checker,
        { ...at, use },
        "bad-expression",
        `Say which row: :new.${name} or :old.${name}.`,
      );
    }
    names.add(part.name);
  }
  // Every table has this column, and a check or a trigger may use it.
  names.delete("tableoid");
  checkFieldNames(checker, at, [...names], visible);
}

export function checkCondition(
  checker: Checker,
  at: DeclarationPath,
  condition: Expression,
  visible: VisibleColumns,
): void {
  checkExpression(checker, at, condition, visible);
  const value = nonCondition(checker, condition, visible);
  if (!value) return;
  const message = `${printFlat(printExpression(value))} is not true or false. Write a condition, such as [:> :price 0].`;
  report(checker, at, "bad-expression", message);
}

function nonCondition(
  checker: Checker,
  part: Expression,
  visible: VisibleColumns,
): Expression | undefined {
  if (part.kind === "call" && CONNECTIVES.has(part.name)) {
    return part.args.map((argument) => nonCondition(checker, argument, visible)).find(Boolean);
  }
  if (
    part.kind === "number" ||
    part.kind === "list" ||
    (part.kind === "call" && ARITHMETIC.has(part.name))
  )
    return part;
  const field = fieldIn(part, visible);
  const type = field && baseType(field.type, checker.schema);
  return type && type.kind !== "raw" && !isOneOf(type, ["boolean"]) ? part : undefined;
}

export function fieldIn(
  expression: Expression | undefined,
  { fields }: VisibleColumns,
): Field | undefined {
  return expression?.kind === "column"
    ? fields?.find(({ name }) => name === expression.name)
    : undefined;
}

function checkComparison(
  checker: Checker,
  at: DeclarationPath,
  args: readonly Expression[],
  visible: VisibleColumns,
): void {
  const field =
    fieldIn(args[0], visible) ?? (args.length === 2 ? fieldIn(args[1], visible) : undefined);
  if (!field) return;
  for (const value of args.flatMap((argument) =>
    argument.kind === "list" ? argument.items : [argument],
  )) {
    checkValue(checker, at, value, field.type, "value");
  }
}

/** Checks a literal that is stored in a column, or as `value` only compared with it. */
export function checkValue(
  checker: Checker,
  at: DeclarationPath,
  value: Expression,
  type: ColumnType,
  role: "default" | "backfill" | "value",
): void {
  const misfit = misfitOf(value, type, checker.schema, role !== "value");
  if (!misfit) return;
  const text = printFlat(printExpression(value));
  checker.findings.push({
    at: value.kind === "call" ? at : { ...at, atom: text },
    code: role === "default" ? "default-mismatch" : "value-mismatch",
    message: `The ${role} ${text} does not fit the type ${typeText(type)}. ${misfit.wayOut}`,
    changeTo: misfit.meant,
  });
}

export function checkDefault(
  checker: Checker,
  at: DeclarationPath,
  value: Expression,
  type: ColumnType,
): void {
  checkValue(checker, at, value, type, "default");
  for (const part of partsOf(value)) {
    if (part.kind === "cast") checkCast(checker, at, part.type);
    if (part.kind === "column")
      return reportColumnInDefault(checker, at, part.name, part === value, type);
  }
}

/** A keyword as a default is nearly always a call without its brackets, or text without its quotes. */
function reportColumnInDefault(
  checker: Checker,
  at: DeclarationPath,
  name: Name,
  isAlone: boolean,
  type: ColumnType,
): void {
  const declared = type.kind === "enum" ? checker.schema.types.get(type.name) : undefined;
  const choice =
    declared?.kind === "enum"
      ? declared.choices.find((own) => own.replaceAll("-", "_") === name)
      : undefined;
  const meant =
    choice === undefined ? operatorNamed(name)?.min === 0 && `[:${name}]` : JSON.stringify(choice);
  const changeTo = (isAlone && meant) || undefined;
  const wayOut = changeTo
    ? `Did you mean ${changeTo}?`
    : "Write text in double quotes, or use :generated for a value from other fields.";
  checker.findings.push({
    at: isAlone ? at : { ...at, use: { kind: "field", name } },
    code: "default-mismatch",
    message: `A default cannot use a column, which is what ${keyword(name)} means here. ${wayOut}`,
    changeTo,
  });
}

/** A stored expression must be immutable. */
export function checkSteady(
  checker: Checker,
  at: DeclarationPath,
  expression: Expression,
  what: string,
): void {
  for (const part of partsOf(expression)) {
    if (
      part.kind !== "call" ||
      !operatorNamed(part.name)?.varies ||
      checker.schema.functions.has(part.name)
    )
      continue;
    const wayOut =
      part.name === "concat" ? "Join text with :|| instead." : "Use only the row's own values.";
    return report(
      checker,
      at,
      "bad-expression",
      `${what} cannot use :${part.name}, whose result may differ from call to call. ${wayOut}`,
    );
  }
}

function checkCast(checker: Checker, at: DeclarationPath, type: ColumnType): void {
  checkTypeUse(checker, at, type);
  if (isSerial(type))
    report(
      checker,
      at,
      "bad-expression",
      `${typeText(type)} is only for a field. Cast to :integer or :bigint.`,
    );
}

export function checkTypeUse(checker: Checker, at: DeclarationPath, type: ColumnType): void {
  if (type.kind !== "enum" && type.kind !== "domain") return;
  const declared = checker.schema.types.get(type.name);
  if (declared?.kind === type.kind || checker.unread.has(keyOf({ kind: "type", name: type.name })))
    return;
  checker.findings.push(
    declared
      ? {
          at: { ...at, atom: `:${type.kind}` },
          code: "unknown-type",
          message: `${keyword(type.name)} is ${declared.kind === "enum" ? "an enum" : "a domain"}. Write [:${declared.kind} ${keyword(type.name)}].`,
          changeTo: `:${declared.kind}`,
        }
      : unknownName(at, "type", type.name, checker.schema),
  );
}
