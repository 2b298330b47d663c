// Where the values of one column come from.
import type { Faker } from "@faker-js/faker";
import { splitName } from "../../../schema/names";
import type { Schema } from "../../../schema/schema";
import { dimensionsOf, scalarName } from "../../value-types";
import { arrayText, familyOf, magnitudeOf, type Value } from "../checks/value";
import { noRules, type ValueRules } from "../checks/value-rules";
import type { Cell, SeedColumn, SeedTable } from "../seed-table";
import { type Person, textSourceFor, type TextSource } from "./believable-text";
import { type Draw, textDrawer } from "./draw-text";
import { exampleOf } from "./example";
import { otherDrawer } from "./other-types";
import { drawOnScale, type Scale, scaleOf, stepsWithin } from "./scales";

export interface ValueSource {
  /** A row's first value. */
  readonly usual: (person: () => Person) => Cell;
  /** Another, for a row that broke a rule. */
  readonly another: (...args: Parameters<Draw>) => Cell;
  /** No value of its type can be made up. */
  readonly isUnknown: boolean;
}

export interface ValueContext {
  readonly faker: Faker;
  readonly schema: Schema;
  /** How many rows the table has already. */
  readonly existing: number;
  /** The last value of the column's sequence. */
  readonly counted: bigint | undefined;
  readonly mayBeNull: boolean;
}

const TEXT_TYPES = ["text", "varchar", "char", "bpchar", "citext", "name"];
const USUAL_BYTES = 8;
const NO_RULES = noRules();

export function valueSource(
  table: SeedTable,
  column: SeedColumn,
  context: ValueContext,
): ValueSource {
  const { faker, mayBeNull } = context;
  const words = wordsOf(column.field.name);
  const example = exampleOf(column);
  const scale = scaleOf(column, words);
  const named = [words, ...column.domains.map(({ name }) => wordsOf(name))]
    .map((name) => textSourceFor(wordsOf(table.table.name), name))
    .findLast((source) => source !== undefined);
  const element = elementDrawer(
    column,
    scale,
    typeof example === "string" && !column.type.array ? { fresh: () => example } : named,
    context,
  );
  const draw = element && arrayDrawer(faker, column, listedDrawer(faker, column, scale, element));
  const next = serialDrawer(column, scale, context.counted);
  // A literal default is the best guess at what a column of unknown meaning holds.
  const literal =
    column.default?.kind === "string" &&
    /^(text|varchar|char|jsonb?)$/.test(scalarName(column.type))
      ? column.default.value
      : "";
  const fallback =
    !/^(\{\}|\[\]|)$/.test(literal) &&
    (!named || /\b(status|state|role|type|kind|currency)\b/.test(words))
      ? literal
      : undefined;
  const nullShare = /\b(deleted|archived|cancell?ed|revoked|locked)\b/.test(words) ? 0.9 : 0.1;

  return {
    isUnknown: !draw && example === undefined,
    usual(person) {
      if (next) return next();
      if (example !== undefined && (example !== null || !column.required)) return example;
      if (mayBeNull && !column.default && faker.datatype.boolean(nullShare)) return null;
      return fallback ?? draw?.(NO_RULES, 0, person);
    },
    another(rules, clashes, person) {
      const isFree = rules.bounds.length === 0 && !rules.oneOf && !rules.modulo;
      return next && isFree ? next() : (draw?.(rules, clashes, person) ?? example);
    },
  };
}

function wordsOf(name: string): string {
  return splitName(name).local.replaceAll("_", " ");
}

/** Counts up. At the type's maximum it repeats that number, which a unique key then rejects. */
function serialDrawer(
  { ownedSequence }: SeedColumn,
  scale: Scale | undefined,
  counted: bigint | undefined,
): (() => string) | undefined {
  if (!ownedSequence) return undefined;
  const largest = scale && scale.limits[1] < 2 ** 31 ? BigInt(scale.limits[1]) : 2n ** 63n - 1n;
  let last = counted ?? ownedSequence.start - ownedSequence.step;
  return () => String(last + ownedSequence.step > largest ? last : (last += ownedSequence.step));
}

function elementDrawer(
  { type }: SeedColumn,
  scale: Scale | undefined,
  source: TextSource | undefined,
  context: ValueContext,
): Draw | undefined {
  const { faker, schema, existing } = context;
  if (scale)
    return (rules, clashes) => drawOnScale(faker, scale, rules, 4 ** Math.max(clashes - 2, 0));
  if (type.kind === "enum") {
    const declared = schema.types.get(type.name);
    const choices = declared?.kind === "enum" ? declared.choices : [];
    return choices.length > 0 ? () => faker.helpers.arrayElement(choices) : undefined;
  }
  if (familyOf(type) === "bytes") return bytesDrawer(faker);
  if (!TEXT_TYPES.includes(scalarName(type))) return otherDrawer(faker, type, existing);
  return textDrawer(faker, source, type.kind === "builtin" ? type.sizes[0] : undefined);
}

function bytesDrawer(faker: Faker): Draw {
  return ({ lengths }) => {
    const [min, max] = stepsWithin(lengths, [0, 10_000], 1, "number");
    const digits = 2 * Math.min(Math.max(USUAL_BYTES, min), Math.max(max, 0));
    return `\\x${faker.string.fromCharacters("0123456789abcdef", digits)}`;
  };
}

/** Takes one of the values that a check lists, if it lists any. */
function listedDrawer(
  faker: Faker,
  { type }: SeedColumn,
  scale: Scale | undefined,
  draw: Draw,
): Draw {
  const written = (value: Value): string | undefined => {
    const magnitude = scale && magnitudeOf(value, familyOf(type));
    if (Buffer.isBuffer(value)) return `\\x${value.toString("hex")}`;
    if (!scale) return typeof value === "object" ? undefined : String(value);
    return magnitude === undefined || !Number.isFinite(magnitude)
      ? undefined
      : scale.format(magnitude);
  };
  return (rules, clashes, person) => {
    const listed = rules.oneOf?.length
      ? written(faker.helpers.arrayElement(rules.oneOf))
      : undefined;
    return listed ?? draw(rules, clashes, person);
  };
}

function arrayDrawer(faker: Faker, { type }: SeedColumn, draw: Draw): Draw {
  const dimensions = dimensionsOf(type);
  if (dimensions === 0) return draw;
  return (rules, clashes, person) => {
    const [min, max] = stepsWithin(rules.lengths, [0, 1000], 1, "number");
    const length = Math.min(Math.max(faker.number.int({ min: 1, max: 3 }), min), Math.max(max, 0));
    const inner: ValueRules = { ...rules, lengths: [] };
    const flat = arrayText(
      Array.from({ length }, () => draw(inner, clashes, person)),
      type,
    );
    return "{".repeat(dimensions - 1) + flat + "}".repeat(dimensions - 1);
  };
}
