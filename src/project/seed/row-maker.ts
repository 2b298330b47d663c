// Fills rows by trial: a row gets believable values, and those that break a check or a key are
// drawn again, within the bounds that the check gives, until none is broken.
import type { Faker } from "@faker-js/faker";
import { partsOf } from "../../schema/expression";
import { memoize } from "../../schema/memoize";
import { columnsIn } from "./checks/collect-checks";
import { evaluate, rowValuesOf } from "./checks/evaluate";
import { type Goal, goalsOf, noRules, rulesFor, type ValueRules } from "./checks/value-rules";
import type { KeyPicker } from "./references";
import type { Check, Row, SeedColumn, SeedLink, SeedTable, Unique } from "./seed-table";
import type { UniqueKeys } from "./unique-keys";
import type { Person } from "./values/believable-text";
import type { ValueSource } from "./values/column-values";

export type Rule = Check | Unique | SeedLink;

/** The part of a table that is filled in one pass. */
export interface Pass {
  readonly faker: Faker;
  readonly table: SeedTable;
  readonly values: ReadonlyMap<SeedColumn, ValueSource>;
  readonly references: readonly KeyPicker[];
  readonly checks: readonly Check[];
  readonly keys: UniqueKeys;
  readonly mayBeNull: (column: SeedColumn) => boolean;
  readonly newPerson: () => Person;
}

const MOST_TRIALS = 400;
/** Null passes almost any check but is a poor sample, so it is tried after this many values. */
const TRIALS_BEFORE_NULL = 40;
const EMPTY_REFERENCES = 0.1;

const testsForNull = memoize(({ condition }: Check) =>
  partsOf(condition).some(
    (part) => part.kind === "call" && /^(is|coalesce|num_(non)?nulls)$/.test(part.name),
  ),
);

/** The goals that hold for every row, whichever branch of an `or` it meets. */
const commonGoals = memoize(({ checks }: SeedTable) =>
  checks.flatMap(({ condition }) => goalsOf(condition, true, () => undefined)),
);

/** Fills the pass's columns of `row`. On failure, it returns the rule that could not be met. */
export function fillRow(pass: Pass, row: Row): Rule | undefined {
  const { faker, table, values, references, checks, keys, mayBeNull } = pass;
  const valueOf = rowValuesOf(table, row);
  let someone: Person | undefined;
  const person = (): Person => (someone ??= pass.newPerson());
  const unmet = new Set<KeyPicker>();
  let clashes = 0;
  let clash: Unique | undefined;

  /** Later foreign keys that share a column with `first` must be picked again. */
  const refer = (first: KeyPicker, leaveEmpty: boolean): void => {
    if (first.pick(row, leaveEmpty)) unmet.delete(first);
    else unmet.add(first);
    for (const other of references.slice(references.indexOf(first) + 1)) {
      if (other.link.columns.some((column) => first.own.includes(column))) refer(other, false);
    }
  };
  const referAll = (): void => {
    for (const reference of references) {
      refer(reference, reference.own.some(mayBeNull) && faker.datatype.boolean(EMPTY_REFERENCES));
    }
  };
  const pickOwn = (columns: readonly SeedColumn[]): SeedColumn | undefined => {
    const own = columns.filter(
      (column) => values.has(column) || references.some((one) => one.own.includes(column)),
    );
    return own.length > 0 ? faker.helpers.arrayElement(own) : undefined;
  };
  const redraw = (column: SeedColumn, rules: ValueRules, triesNull: boolean): void => {
    const isNull = mayBeNull(column) && (rules.isNull ?? (triesNull && faker.datatype.boolean()));
    const reference = references.find(({ own }) => own.includes(column));
    if (reference) refer(reference, isNull);
    else row[column.at] = isNull ? null : values.get(column)?.another(rules, clashes, person);
  };
  const mend = (check: Check, trial: number): void => {
    const goals = goalsOf(check.condition, true, (ways) =>
      ways.length > 0 ? faker.helpers.arrayElement(ways) : undefined,
    );
    const isMissed = ({ test, outcome }: Goal): boolean => evaluate(test, valueOf) !== outcome;
    for (const goal of goals) {
      const column = isMissed(goal) ? pickOwn(columnsIn(goal.test, table.columnNamed)) : undefined;
      if (!column) continue;
      const rules = rulesFor(column.field.name, [...commonGoals(table), ...goals], valueOf);
      const isGuided = rules.oneOf ?? rules.bounds[0] ?? rules.lengths[0] ?? rules.patterns[0];
      redraw(column, rules, trial > TRIALS_BEFORE_NULL || (!isGuided && testsForNull(check)));
    }
  };

  for (const [column, { usual }] of values) row[column.at] = usual(person);
  referAll();
  for (let trial = 0; ; trial++) {
    const [reference] = unmet;
    const broken =
      reference?.link ??
      checks.find(({ condition }) => evaluate(condition, valueOf) === false) ??
      keys.clash(row);
    if (!broken) {
      keys.take(row);
      return undefined;
    }
    // If a check and a unique key fail in turn, blame the key: the valid values have run out.
    if (trial === MOST_TRIALS) return clash ?? broken;

    if (broken.kind === "link") referAll();
    else if (broken.kind === "check") mend(broken, trial);
    else {
      clash = broken;
      clashes++;
      someone = undefined;
      const column = pickOwn([
        ...broken.columns,
        ...(broken.where ? columnsIn(broken.where, table.columnNamed) : []),
      ]);
      if (column) redraw(column, noRules(), trial > TRIALS_BEFORE_NULL);
    }
  }
}
