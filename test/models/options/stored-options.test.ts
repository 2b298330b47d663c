// Takes the example of every option that a migration stores through `make`, a real database, import
// and drift, so that no layer can pass an option over in silence.
import { expect, test } from "vitest";
import type { Session } from "../../../src/database/connection/session";
import { compareDatabase } from "../../../src/database/drift/compare";
import { introspect } from "../../../src/database/introspection/introspect";
import { runUnrecorded } from "../../../src/database/runner/run-unrecorded";
import { DECLARATIONS, type Option, optionsOf } from "../../../src/models/language/language";
import { printModels } from "../../../src/models/print-models";
import { readModels } from "../../../src/models/read-models";
import { planMigration } from "../../../src/plan/plan";
import { statementsOf } from "../../../src/plan/stage";
import { migrationText } from "../../../src/project/make/migration-text";
import { pendingChanges } from "../../../src/project/make/pending-changes";
import { isRelationKind, OBJECT_KINDS } from "../../../src/schema/kinds";
import { EMPTY_SCHEMA, type Schema } from "../../../src/schema/schema";
import { messagesOf, SCOPE } from "../../database/introspection/support";
import { sessionOn } from "../../database/support";
import { scratchDatabase } from "../../support/postgres";
import { type Context, CONTEXTS, type Demand } from "./contexts";

/** A list of options, and then the lists inside its options. */
function listsIn(name: string, all: readonly Option[]): [string, Option[]][] {
  const stored = all.filter(({ modelsOnly }) => !modelsOnly);
  const inner = stored.flatMap((option) =>
    "options" in option.value ? listsIn(`${name} :${option.name}`, option.value.options) : [],
  );
  return [[name, stored], ...inner];
}

const LISTS = OBJECT_KINDS.flatMap((kind) => {
  const variants = isRelationKind(kind) ? undefined : DECLARATIONS[kind].variants;
  return variants
    ? variants.flatMap(({ name, options }) => listsIn(`${kind} ${name}`, options))
    : listsIn(kind, optionsOf(kind));
});

function modelsWith({ models, given }: Context, more: Context["given"] = {}): string {
  const entries = Object.entries({ ...given, ...more }).map(([key, value]) => `:${key} ${value}`);
  return `{${models.replace("%", () => `{${entries.join(" ")}}`)}}`;
}

/** What `make` writes, read back and planned. */
function migration(before: Schema, text: string) {
  const models = readModels(text);
  expect(models.problems, text).toEqual([]);
  const { after, hints } = migrationText(pendingChanges(models, before)).transition;
  const plan = planMigration(before, after, hints);
  const isRefused = plan.problems.some(({ severity }) => severity === "error");
  const sql = statementsOf(plan).map((statement) => statement.sql);
  return { after, isRefused, sql: sql.join(";\n"), stages: plan.stages };
}

const EMPTYING = `DO $$ DECLARE name text; BEGIN
  FOR name IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema)' LOOP
    EXECUTE format('DROP SCHEMA %I CASCADE', name);
  END LOOP;
  CREATE SCHEMA public;
END $$`;

async function demandsMet(session: Session, context: Context, { name, example }: Option) {
  const [without, withIt] = [modelsWith(context), modelsWith(context, { [name]: example })];
  const written = context.importedAs ?? `:${name} ${example}`;
  const fresh = migration(EMPTY_SCHEMA, withIt);
  const first = migration(EMPTY_SCHEMA, without);
  const later = migration(first.after, withIt);
  const drift = async () => messagesOf(await compareDatabase(session, fresh.after, SCOPE));
  expect(without).not.toContain(written);

  await session.query(EMPTYING);
  await runUnrecorded(session, fresh.stages);
  const imported = printModels((await introspect(session, SCOPE)).schema).replace(/\s+/g, " ");

  await session.query(EMPTYING);
  await runUnrecorded(session, first.stages);
  const missing = await drift();
  if (!later.isRefused) {
    await runUnrecorded(session, later.stages);
    expect(await drift(), withIt).toEqual([]);
  }
  const met: Record<Demand, boolean> = {
    created: fresh.sql !== first.sql,
    added: !later.isRefused && later.sql !== "",
    imported: imported.includes(written),
    drift: missing.length > 0,
  };
  return { met, imported };
}

test("the contexts are those of the language's table", () => {
  expect(Object.keys(CONTEXTS).sort()).toEqual(LISTS.map(([name]) => name).sort());
  for (const [list, options] of LISTS) {
    const special = Object.keys(CONTEXTS[list]?.options ?? {});
    expect(options.map(({ name }) => name)).toEqual(expect.arrayContaining(special));
  }
});

// The options of a list share a database, since making one takes longer than all else.
test.each(LISTS)("%s: each example gives SQL, is imported, and drifts", async (list, options) => {
  const shared = CONTEXTS[list] ?? expect.fail(`Give "${list}" a context in contexts.ts.`);
  const session = await sessionOn((await scratchDatabase()).url);
  for (const option of options) {
    const context = { ...shared, ...shared.options?.[option.name] };
    const outcome = demandsMet(session, context, option);
    if (context.refused) {
      await expect(outcome).rejects.toThrow(/is not available/);
      continue;
    }
    const { met, imported } = await outcome.catch((cause: unknown) => {
      throw new Error(`:${option.name} ${option.example} fails in its context.`, { cause });
    });
    const unmet = Object.entries(met).flatMap(([demand, isMet]) => (isMet ? [] : demand));
    expect
      .soft(unmet, `:${option.name} ${option.example}, imported as ${imported}`)
      .toEqual(context.unmet?.demands ?? []);
  }
});
