// One migration, forward or backward, on a database that others have touched. It keeps all that
// they did, or it fails having changed nothing and names what is in its way.
import type pg from "pg";
import { expect } from "vitest";
import type { Transition } from "../../../src/migrations/migration";
import type { Plan } from "../../../src/plan/plan";
import { statementsOf } from "../../../src/plan/stage";
import { run } from "../../support/engine";
import { removalOf } from "./by-hand";
import { type Fact, factsOf, linesOf } from "./facts";
import { inventoryOf, lastingKeys, type Snapshot } from "./inventory";
import { advanceSequences, restartedColumns } from "./positions";
import type { Pick } from "./scene";
import { handOver, sessionSql, type World } from "./world";

export interface Leg {
  index: number;
  earlier: Snapshot;
  later: Snapshot;
  migration: Transition;
  /** Chooses the session. Without it, a superuser migrates with the usual settings. */
  pick?: Pick;
}

const entryOf = (snapshot: Snapshot, key: string) =>
  inventoryOf(snapshot).find((one) => one.key === key);

/** To the product, a new view with the name of one that goes is that view, changed. */
function successorOf(from: Snapshot, to: Snapshot, key: string) {
  const { name } = entryOf(from, key)!;
  return entryOf(to, key) ?? inventoryOf(to).find((one) => one.name === name);
}

function needsSuperuser({ before, after }: Transition) {
  const [old, next] = [before, after].map(({ extensions, servers }) =>
    JSON.stringify([...extensions, ...servers]),
  );
  return old !== next;
}

/** What the pre-flight says will stop the plan, or may. */
async function namedBeforehand(client: pg.Client, plan: Plan) {
  const hazards = statementsOf(plan)
    .flatMap(({ latentHazards = [] }) => latentHazards)
    .filter(({ kind }) => kind === "can-fail");
  const queries = hazards.map(
    ({ sql, isUncertain }) =>
      `select name::text, ${!isUncertain} as certain from (${sql}\n) as named`,
  );
  const { rows } = await client.query(queries.join(" union all "));
  const namesOf = (some: typeof rows) => some.map(({ name }) => name);
  return { all: namesOf(rows), certain: namesOf(rows.filter(({ certain }) => certain)) };
}

/** Runs the plan, removing each hand-made object that stops it. Gives the facts about those. */
async function runPast(
  world: World,
  plan: Plan,
  [from, to]: Snapshot[],
  facts: Fact[],
  story: string[],
) {
  const { client, migrator } = world;
  const obstacles: Fact[] = [];
  for (;;) {
    const foreseen = await namedBeforehand(migrator, plan);
    const failure = await run(migrator, plan).catch((error) => error);
    if (!failure) {
      expect(foreseen.certain, "named by the pre-flight, though not in the way").toEqual([]);
      return obstacles;
    }
    const said = `${failure.cause?.message} ${failure.cause?.detail}`;
    const name = /hand_\d+|security_invoker/.exec(said)?.[0];
    const standing = facts.filter((fact) => !obstacles.includes(fact));
    // Many views may have the option, but only a materialized one cannot keep it.
    const isMaterialized = ({ on }: Fact) =>
      successorOf(from, to, on)?.kind === "materialized view";
    const named = standing.filter(
      (fact) => fact.name === name && (name !== "security_invoker" || isMaterialized(fact)),
    );
    if (!name || named.length === 0) throw failure;
    expect(foreseen.all.join(), `named by the pre-flight: ${said}`).toMatch(
      new RegExp(`${name}\\b`),
    );
    const left = await factsOf(client, inventoryOf(from));
    expect(linesOf(left), "after a refusal").toEqual(linesOf(standing));

    const views = name === "security_invoker" ? named.map(({ on }) => entryOf(from, on)!.name) : [];
    const resets = views.map((view) => `alter view ${view} reset (${name})`).join(";");
    const sql = resets || (await removalOf(client, name));
    story.push(`-- ${said}\n${sql}`);
    await client.query(sql);
    obstacles.push(...named);
  }
}

export async function travel(
  world: World,
  leg: Leg,
  plan: Plan,
  isForward: boolean,
  story: string[],
) {
  const { client, migrator, owner } = world;
  const { earlier, later, migration, pick } = leg;
  const [from, to] = isForward ? [earlier, later] : [later, earlier];
  const role = (!needsSuperuser(migration) && pick?.([owner, owner, owner, "none"])) || "none";
  const session = sessionSql(role, pick);
  story.push(`-- ${isForward ? "Migrating" : "Reverting"} step ${leg.index} after: ${session}`);
  await migrator.query(session);
  await advanceSequences(client);

  const before = await factsOf(client, inventoryOf(from));
  const obstacles = await runPast(world, plan, [from, to], before, story);
  const after = await factsOf(client, inventoryOf(to));
  const keys = lastingKeys(earlier, later);
  const kept = before.filter((fact) => !obstacles.includes(fact));
  const steps = statementsOf(plan)
    .map(({ sql }) => sql)
    .join(";\n");
  story.push(steps);
  expect(linesOf(after, keys), "what the models don't say").toEqual(linesOf(kept, keys));

  const storageOf = (facts: Fact[], key: string) =>
    facts.find(({ on, storage }) => on === key && storage)?.storage;
  const isTouched = ({ on }: Fact) =>
    !keys.has(on) || storageOf(before, on) !== storageOf(after, on);
  const needless = obstacles.filter(
    ({ name }) => !obstacles.some((one) => one.name === name && isTouched(one)),
  );
  expect(needless, "refused, though not in the way").toEqual([]);
  expect(
    await restartedColumns(client, earlier.design, later.design, to.design),
    "restarted",
  ).toEqual([]);
  story.pop();
  if (role === "none") await handOver(world);
}
