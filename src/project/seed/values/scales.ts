// Numbers, moments and durations all map to a number, and are drawn in the same way.
import type { Faker } from "@faker-js/faker";
import { scalarName } from "../../value-types";
import { DAY, familyOf, HOUR, magnitudeOf, SECOND, type ValueFamily } from "../checks/value";
import type { Bound, ValueRules } from "../checks/value-rules";
import type { SeedColumn } from "../seed-table";

type Range = readonly [low: number, high: number];

export interface Scale {
  readonly family: ValueFamily;
  /** All that the type can hold. */
  readonly limits: Range;
  /** What looks right for the column. */
  readonly usual: Range;
  readonly step: number;
  readonly format: (value: number) => string;
}

const year = (number: number): number => Date.UTC(number, 0, 1);

/** By the words in a column's name. Moments are fixed ones, so that a seed gives the same rows. */
const USUAL: Readonly<Partial<Record<ValueFamily, readonly (readonly [RegExp, Range])[]>>> = {
  number: [
    [/\b(lat|latitude)\b/, [-60, 70]],
    [/\b(lon|lng|longitude)\b/, [-180, 180]],
    [/\byear\b/, [1980, 2025]],
    [/\bmonth\b/, [1, 12]],
    [/\bage\b/, [18, 80]],
    [/\b(rating|stars|priority|level)\b/, [1, 5]],
    [/\b(discount|ratio|probability|is|has|active|discontinued)\b/, [0, 1]],
    [/\b(percent|percentage|score|stock|units)\b/, [0, 100]],
    [/\b(quantity|qty|position|rank|row|slot)\b/, [1, 20]],
    [/\b(cents|milliseconds|bytes)\b/, [500, 500_000]],
    [/\b(price|cost|fee|fare|rate|freight|minutes|duration)\b/, [1, 150]],
    [/\b(salary|budget|revenue)\b/, [30_000, 150_000]],
    [/^/, [1, 1000]],
  ],
  moment: [
    [/\b(birth|birthday|birthdate|born|dob)\b/, [year(1950), year(2005)]],
    [/\b(created|start|starts|started|from|hire|order|opened)\b/, [year(2024), year(2025)]],
    [
      /\b(updated|modified|end|ends|ended|until|to|expires|due|required|shipped|closed|deleted|last)\b/,
      [year(2025), year(2025) + 300 * DAY],
    ],
    [/^/, [year(2024), year(2025) + 300 * DAY]],
  ],
  duration: [[/^/, [HOUR, 20 * HOUR]]],
};

const LARGEST: Readonly<Record<string, number>> = {
  smallint: 32_767,
  integer: 2_147_483_647,
  oid: 2_147_483_647,
  real: 100_000,
};

export function scaleOf({ type }: SeedColumn, words: string): Scale | undefined {
  const family = familyOf(type);
  const usual = USUAL[family]?.find(([pattern]) => pattern.test(words))?.[1];
  if (!usual) return undefined;
  const name = scalarName(type);
  const clock = (value: number): string =>
    new Date(value).toISOString().slice(0, 19).replace("T", " ");
  switch (family) {
    case "moment": {
      const limits = [year(1000), year(9999)] as const;
      if (name === "date")
        return { family, limits, usual, step: DAY, format: (value) => clock(value).slice(0, 10) };
      return {
        family,
        limits,
        usual,
        step: SECOND,
        format: (value) => clock(value) + (name === "timestamptz" ? "+00" : ""),
      };
    }
    case "duration": {
      const step = 60 * SECOND;
      if (name === "interval")
        return {
          family,
          limits: [-1e12, 1e12],
          usual,
          step,
          format: (value) => `${Math.round(value / step)} minutes`,
        };
      return {
        family,
        limits: [0, DAY - step],
        usual,
        step,
        format: (value) => clock(value).slice(11) + (name === "timetz" ? "+00" : ""),
      };
    }
    default: {
      const [precision, scale] = name === "numeric" && type.kind === "builtin" ? type.sizes : [];
      const isWhole = /^(smallint|integer|bigint|oid)$/.test(name);
      const decimals = isWhole
        ? 0
        : Math.min(scale ?? 2, Math.max(6, (scale ?? 0) - (precision ?? 0) + 3));
      const step = 10 ** -decimals;
      const held =
        precision === undefined
          ? (LARGEST[name] ?? Infinity)
          : 10 ** (precision - (scale ?? 0)) - step;
      const largest = Math.min(held, 1e15 * Math.min(step, 1));
      return {
        family,
        limits: [-largest, largest],
        usual,
        step,
        format: (value) => value.toFixed(Math.min(Math.max(decimals, 0), 100)),
      };
    }
  }
}

/** The whole steps that lie within all of the bounds. */
export function stepsWithin(
  bounds: readonly Bound[],
  [min, max]: Range,
  step: number,
  family: ValueFamily,
): Range {
  const steps = (value: number): number => {
    // Allows for floating-point error: 0.3 / 0.1 is just below 3.
    const count = value / step;
    return Math.abs(count - Math.round(count)) <= Math.abs(count) * 1e-15
      ? Math.round(count)
      : count;
  };
  let [low, high] = [Math.ceil(steps(min)), Math.floor(steps(max))];
  for (const { value, side, strict } of bounds) {
    const magnitude = magnitudeOf(value, family);
    if (magnitude === undefined || Number.isNaN(magnitude)) continue;
    const at = steps(magnitude);
    if (side === "low") low = Math.max(low, strict ? Math.floor(at) + 1 : Math.ceil(at));
    else high = Math.min(high, strict ? Math.ceil(at) - 1 : Math.floor(at));
  }
  return [low, high];
}

/** `spread` widens the usual range, for a unique column that is running out of values. */
export function drawOnScale(
  faker: Faker,
  scale: Scale,
  { bounds, modulo }: ValueRules,
  spread: number,
): string {
  const { step, usual, limits, family } = scale;
  let [low, high] = stepsWithin(bounds, limits, step, family);
  if (low > high) {
    // The bounds contradict each other, so one side is kept, and other columns are drawn again.
    const kept = faker.datatype.boolean() ? "low" : "high";
    [low, high] = stepsWithin(
      bounds.filter(({ side }) => side === kept),
      limits,
      step,
      family,
    );
  }
  if (low > high) [low, high] = stepsWithin([], limits, step, family);
  const width = Math.ceil(((usual[1] - usual[0]) / step) * spread);
  // Shifts the usual range until it lies within the bounds.
  const from = Math.max(low, Math.min(Math.round(usual[0] / step), high - width));
  const start = from < 0 && usual[0] >= 0 && high > 0 ? Math.max(low, 0) : from;
  const value = faker.number.int({ min: start, max: Math.min(high, start + width) }) * step;
  const fitted = modulo
    ? Math.floor(value / modulo.divisor) * modulo.divisor + modulo.remainder
    : value;
  return scale.format(Math.min(Math.max(fitted, limits[0]), limits[1]));
}
