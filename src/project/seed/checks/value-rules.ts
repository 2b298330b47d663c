// Works backward from a check to what one column's value should be like.
import { call, type Expression, columnNamesIn } from "../../../schema/expression";
import type { Name } from "../../../schema/names";
import { evaluate, type RowValues } from "./evaluate";
import { isList, regExpOf, type Value } from "./value";

/** A test that has to come out a certain way. */
export interface Goal {
  readonly test: Expression;
  readonly outcome: boolean;
}

export interface Bound {
  readonly value: Value;
  readonly side: "low" | "high";
  readonly strict: boolean;
}

export interface ValueRules {
  isNull?: boolean;
  oneOf?: readonly Value[];
  readonly bounds: Bound[];
  /** Bounds on the number of characters or bytes, or of an array's elements. */
  readonly lengths: Bound[];
  readonly patterns: RegExp[];
  letterCase?: "lower" | "upper";
  modulo?: { readonly divisor: number; readonly remainder: number };
}

export function noRules(): ValueRules {
  return { bounds: [], lengths: [], patterns: [] };
}

/** Picks one way to meet a check. If it picks none, the goals are those that all ways share. */
export type Choose = <Way>(ways: readonly Way[]) => Way | undefined;

export function goalsOf(test: Expression, outcome: boolean, choose: Choose): Goal[] {
  const within = (part: Expression | undefined): Goal[] =>
    part ? goalsOf(part, outcome, choose) : [];
  if (test.kind === "case") {
    const ways = [...test.branches, { when: call("and"), then: test.otherwise }];
    const way = choose(ways);
    const earlier = way ? ways.slice(0, ways.indexOf(way)) : [];
    return [
      ...earlier.flatMap(({ when }) => goalsOf(when, false, choose)),
      ...(way ? [...goalsOf(way.when, true, choose), ...within(way.then)] : []),
    ];
  }
  if (test.kind !== "call") return [{ test, outcome }];
  const [first, second] = test.args;
  if (test.name === "not" && first) return goalsOf(first, !outcome, choose);
  if (test.name === "every") return within(second);
  if (test.name !== "and" && test.name !== "or") return [{ test, outcome }];
  const needsAll = (test.name === "and") === outcome || test.args.length === 1;
  return needsAll ? test.args.flatMap(within) : within(choose(test.args));
}

const MIRRORED: Readonly<Record<string, string>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "=": "=",
};
const LENGTHS = [
  "length",
  "char_length",
  "character_length",
  "octet_length",
  "cardinality",
  "array_length",
];
const SEE_THROUGH = ["trim", "btrim", "lower", "upper", "coalesce", "abs"];

export function rulesFor(column: Name, goals: readonly Goal[], valueOf: RowValues): ValueRules {
  const rules = noRules();
  const mentions = (part: Expression): boolean => columnNamesIn(part).includes(column);
  const isSubject = (part: Expression | undefined): boolean => {
    if (part?.kind === "cast") return isSubject(part.value);
    if (part?.kind === "call") return SEE_THROUGH.includes(part.name) && isSubject(part.args[0]);
    return part?.kind === "column" && part.name === column;
  };

  const compare = (sign: string, left: Expression, right: Expression, outcome: boolean): void => {
    if (mentions(right)) {
      if (!mentions(left)) return compare(MIRRORED[sign] ?? sign, right, left, outcome);
      const folded = [left, right].find(
        (side) => side.kind === "call" && /^(lower|upper)$/.test(side.name),
      );
      if (sign === "=" && outcome && folded?.kind === "call")
        rules.letterCase = folded.name === "lower" ? "lower" : "upper";
      return;
    }
    const value = evaluate(right, valueOf);
    if (value === undefined || value === null) return;
    if (isSubject(left)) {
      if (sign === "=" && outcome) rules.oneOf = [value];
      else rules.bounds.push(...boundsOf(sign, value, outcome));
    } else if (left.kind === "call") {
      const [first, second, third] = left.args;
      if (LENGTHS.includes(left.name) && isSubject(first))
        rules.lengths.push(...boundsOf(sign, value, outcome));
      if (!first || !second || third || mentions(first) === mentions(second)) return;
      const [inner, other] = mentions(first) ? [first, second] : [second, first];
      const divisor = evaluate(other, valueOf);
      if (left.name === "+") compare(sign, inner, call("-", right, other), outcome);
      else if (left.name === "*" && Number(divisor) > 0)
        compare(sign, inner, call("/", right, other), outcome);
      else if (left.name === "-" && inner === first)
        compare(sign, inner, call("+", right, other), outcome);
      else if (left.name === "-") compare(sign, call("-", other, right), inner, outcome);
      else if (/^(%|mod)$/.test(left.name) && sign === "=" && outcome && Number(divisor) > 0) {
        rules.modulo = { divisor: Number(divisor), remainder: Number(value) };
      }
    }
  };

  for (const { test, outcome } of goals) {
    if (isSubject(test)) rules.oneOf = [outcome];
    const [left, right] = test.kind === "call" ? test.args : [];
    if (test.kind !== "call" || !left || !right || !mentions(test)) continue;
    if (Object.hasOwn(MIRRORED, test.name)) compare(test.name, left, right, outcome);
    if (!isSubject(left)) continue;
    const value = evaluate(right, valueOf);
    if (test.name === "is" && value === null) rules.isNull = outcome;
    if (value === undefined || value === null) continue;
    if (test.name === "is" && outcome) rules.oneOf = [value];
    if (test.name === "in" && outcome && isList(value)) rules.oneOf = value;
    const source = outcome ? String(value) : `^(?!.*(?:${String(value)}))`;
    const pattern = /^~\*?$/.test(test.name) ? regExpOf(source, test.name === "~*") : undefined;
    if (pattern) rules.patterns.push(pattern);
  }
  return rules;
}

function boundsOf(sign: string, value: Value, outcome: boolean): Bound[] {
  if (sign === "=") {
    return outcome
      ? [
          { value, side: "low", strict: false },
          { value, side: "high", strict: false },
        ]
      : [];
  }
  return [
    {
      value,
      side: sign.startsWith(">") === outcome ? "low" : "high",
      strict: (sign.length === 1) === outcome,
    },
  ];
}
