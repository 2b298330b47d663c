import fc from "fast-check";
import type pg from "pg";
import { expect } from "vitest";
import { toName } from "../../../src/schema/names";
import { EMPTY_SCHEMA } from "../../../src/schema/schema";
import { catalogOf } from "../../support/catalog";
import { backward, forward, generate, run } from "../../support/engine";
import { allColumns, EMPTY_DESIGN } from "./design";
import { changed } from "./evolve";
import { printDesign } from "./print-design";
import { carriedValues, dropsNothing, emptyTables, fillTables, rowsCanStay } from "./rows";

const change = fc.array(fc.noBias(fc.nat(9999)), { minLength: 8, maxLength: 8 });
const changes = (maxLength: number) =>
  fc.noBias(fc.array(fc.noShrink(change), { maxLength, size: "max" }));
export const sequence = fc.tuple(changes(90), changes(18), changes(18), changes(6));

async function freshCatalog(client: pg.Client, models: string) {
  const { statements } = forward(generate(EMPTY_SCHEMA, models));
  try {
    await client.query(["begin", ...statements.map(({ sql }) => sql)].join(";\n"));
    return await catalogOf(client);
  } finally {
    await client.query("rollback");
  }
}

export async function play(
  client: pg.Client,
  fresh: pg.Client,
  steps: number[][][],
  story: string[],
) {
  await client.query("drop schema if exists public, x, y cascade; create schema public");
  const applied = [];
  let before = EMPTY_DESIGN;
  let catalog: string[] = [];
  for (const step of steps) {
    const design = changed(before, step);
    const models = printDesign(before, design);
    story.push(models);
    const expected = await freshCatalog(fresh, printDesign(design, changed(design, [])));
    // `generate` also demands that a second diff is empty.
    const migration = generate(applied.at(-1)?.after ?? EMPTY_SCHEMA, models);
    const plan = forward(migration);
    const errors = plan.problems.filter(({ severity }) => severity === "error");
    // A trait's column has no place for :using, so `make` rightly refuses, and the story ends.
    const isDerived = ({ subject }) =>
      !allColumns(design).some(({ name }) => toName(name) === subject.field);
    if (errors.some((error) => error.code === "no-cast" && isDerived(error))) break;
    expect(errors).toEqual([]);

    const hasRows = rowsCanStay(before, design);
    if (hasRows) await fillTables(client, before);
    await run(client, plan);
    expect(await catalogOf(client), "migrated and fresh").toEqual(expected);
    if (hasRows) {
      const values = await carriedValues(client, before, design);
      expect(values.actual, "values after migrating").toEqual(values.expected);
    }
    if (hasRows && dropsNothing(before, design) && rowsCanStay(before, before)) {
      await run(client, backward(migration));
      const original = changed(before, []);
      const values = await carriedValues(client, original, original);
      expect(values.actual, "values after reverting").toEqual(values.expected);
      await emptyTables(client);
      await run(client, plan);
    }
    await emptyTables(client);
    applied.push({ ...migration, catalog });
    [before, catalog] = [design, expected];
  }
  for (const migration of applied.reverse()) {
    await run(client, backward(migration));
    expect(await catalogOf(client), "reverted and original").toEqual(migration.catalog);
  }
}
