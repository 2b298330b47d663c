import fc from "fast-check";
import type pg from "pg";
import { expect } from "vitest";
import { statementsOf } from "../../../src/plan/stage";
import { toName } from "../../../src/schema/names";
import { EMPTY_SCHEMA } from "../../../src/schema/schema";
import { catalogOf } from "../../support/catalog";
import { backward, forward, generate } from "../../support/engine";
import { modelled, touch } from "./by-hand";
import { allColumns, EMPTY_DESIGN } from "./design";
import { changed } from "./evolve";
import { inventoryOf, type Snapshot } from "./inventory";
import { printDesign } from "./print-design";
import {
  carriedValues,
  dropsNothing,
  emptyTables,
  fillTables,
  rowsCanStay,
  unfilledColumns,
} from "./rows";
import { changedSamples, checkSamples, fillSamples, printSamples } from "./samples";
import { picker } from "./scene";
import { type Leg, travel } from "./travel";
import { resetWorld, type World } from "./world";

const numbers = (length: number) =>
  fc.array(fc.noBias(fc.nat(9999)), { minLength: length, maxLength: length });
const changes = (maxLength: number) =>
  fc.noBias(fc.array(fc.noShrink(numbers(8)), { maxLength, size: "max" }));
export const sequence = fc.tuple(changes(90), changes(18), changes(18), changes(6));

const optional = fc.noBias(fc.option(fc.noShrink(numbers(32)), { nil: undefined, freq: 8 }));
const step = fc.record({
  respellings: changes(1),
  deeds: changes(30),
  samples: optional,
  session: optional,
});
/** All else that happens in a sequence. It has its own random numbers, so a seed keeps its designs. */
export const circumstances = fc.record({
  defaults: optional,
  hasSamples: fc.noBias(fc.integer({ min: 0, max: 3 })).map((n) => n === 3),
  steps: fc.tuple(step, step, step, step),
});

export type Circumstances = typeof circumstances extends fc.Arbitrary<infer Value> ? Value : never;

async function freshCatalog(client: pg.Client, models: string) {
  const statements = statementsOf(forward(generate(EMPTY_SCHEMA, models)));
  try {
    await client.query(["begin", ...statements.map(({ sql }) => sql)].join(";\n"));
    return await catalogOf(client);
  } finally {
    await client.query("rollback");
  }
}

/** Migrates with rows in the tables where the designs allow it, and then back and forth again. */
async function migrateRows(world: World, leg: Leg, expected: string[], story: string[]) {
  const { client } = world;
  const { earlier, later, migration } = leg;
  const [before, design] = [earlier.design, later.design];
  const plan = forward(migration);
  const hasRows = rowsCanStay(before, design);
  if (hasRows) await fillTables(client, before);
  if (earlier.samples) await fillSamples(client);

  await travel(world, leg, plan, true, story);
  expect(modelled(await catalogOf(client)), "migrated and fresh").toEqual(expected);
  if (earlier.samples) await checkSamples(client, later.samples!);
  if (hasRows) {
    const values = await carriedValues(client, before, design);
    expect(values.actual, "values after migrating").toEqual(values.expected);
    expect(await unfilledColumns(client, before, design), "backfills").toEqual([]);
  }
  const hasTables = before.models.length > 0;
  if (hasTables && hasRows && dropsNothing(before, design) && rowsCanStay(before, before)) {
    await travel(world, leg, backward(migration), false, story);
    const original = changed(before, []);
    const values = await carriedValues(client, original, original);
    expect(values.actual, "values after reverting").toEqual(values.expected);
    if (earlier.samples) await checkSamples(client, earlier.samples);
    await emptyTables(client);
    await travel(world, leg, plan, true, story);
  }
  await emptyTables(client);
}

/** Without circumstances, a superuser migrates a database that nobody else touches. */
export async function play(
  world: World,
  steps: number[][][],
  around: Circumstances | undefined,
  story: string[],
) {
  const { client, fresh } = world;
  await resetWorld(world, around?.defaults && picker(around.defaults));
  const applied: (Leg & { catalog: string[] })[] = [];
  let earlier: Snapshot = { design: EMPTY_DESIGN };
  let catalog: string[] = [];
  for (const [index, step] of steps.entries()) {
    const { respellings, deeds = [], samples: choices = [0], session } = around?.steps[index] ?? {};
    const design = changed(earlier.design, step, respellings);
    const samples = around?.hasSamples
      ? changedSamples(earlier.samples, picker(choices))
      : undefined;
    const later = { design, samples };
    const models = printDesign(earlier.design, design, samples && printSamples(samples));
    story.push(models);
    const unhinted = samples && printSamples({ ...samples, using: undefined });
    const expected = await freshCatalog(fresh, printDesign(design, changed(design, []), unhinted));
    // `generate` also demands that a second diff is empty.
    const migration = generate(applied.at(-1)?.migration.after ?? EMPTY_SCHEMA, models);
    const errors = forward(migration).problems.filter(({ severity }) => severity === "error");
    // A trait's column has no place for :using, so `make` rightly refuses, and the story ends.
    const isDerived = ({ subject }) =>
      !allColumns(design).some(({ name }) => toName(name) === subject.field);
    if (errors.some((error) => error.code === "no-cast" && isDerived(error))) break;
    expect(errors).toEqual([]);

    const leg = { index, earlier, later, migration, pick: session && picker(session) };
    await migrateRows(world, leg, expected, story);
    const inventory = inventoryOf(later);
    for (const [turn, numbers] of deeds.entries()) {
      const sql = await touch(client, inventory, picker(numbers), index * 100 + turn);
      if (sql) story.push(sql);
    }
    applied.push({ ...leg, catalog });
    [earlier, catalog] = [later, expected];
  }
  for (const leg of applied.reverse()) {
    await travel(world, leg, backward(leg.migration), false, story);
    expect(modelled(await catalogOf(client)), "reverted and original").toEqual(leg.catalog);
  }
}
