// Merges the hints of a run of migrations. A migration has one hint for each column and enum, so
// this may fail. compare-contents.ts then checks that the merged hints give the same rows.
import { HOLDS_DATA } from "../../migrations/kind-table";
import type { Transition } from "../../migrations/migration";
import { partsOf } from "../../schema/expression";
import type { ChoicesHint, FieldHint, Hints, Rename } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import type { Name } from "../../schema/names";
import type { Field, Schema } from "../../schema/schema";
import type { History } from "../history/history";
import type { Migration } from "../history/read-migration";
import { describeRef, exists, type ObjectRef, refsIn, renameTo } from "../object-ref";
import { ProjectError } from "../project-error";
import { follow } from "./follow-object";

interface Run {
  readonly migrations: readonly Migration[];
  readonly steps: readonly Transition[];
  readonly before: Schema;
  readonly after: Schema;
  /** For each object that outlives the run, its first name, by the description of its last name. */
  readonly origins: ReadonlyMap<string, ObjectRef>;
}

/** A step that gives the existing rows of a column their values, or new ones. */
interface Filling {
  readonly step: number;
  readonly end: ObjectRef & { readonly table: Name };
  readonly previous?: Field;
  readonly field: Field;
  readonly hint?: FieldHint;
}

/** The hints of one migration for the whole run. */
export function foldHints(history: History, migrations: readonly Migration[]): Hints {
  const steps = migrations.map((migration) => history.transitionOf(migration));
  const before = history.schemaAt((migrations[0]?.number ?? 0) - 1);
  const after = history.schemaAt(migrations.at(-1)?.number);
  const origins = new Map<string, ObjectRef>();
  const renames: Rename[] = [];
  const dropped: ObjectRef[] = [];
  for (const ref of refsIn(before)) {
    const end = follow(steps, ref);
    if (!end) dropped.push(ref);
    else origins.set(describeRef(end), ref);
    if (end && end.name !== ref.name) renames.push(renameTo(end, ref.name));
  }

  const run: Run = { migrations, steps, before, after, origins };
  for (const ref of dropped) refuseIfReborn(run, ref);
  const fillings = fillingsOf(run);
  const fields = [...fillings.values()].flatMap((filling) => carried(run, filling, fillings));
  return { renames, fields, choices: foldChoices(run, [...fillings.values()]) };
}

export function refuse(cause: string): never {
  throw new ProjectError(
    `These migrations cannot be squashed, because ${cause}: one step could treat existing rows ` +
      "differently.",
  );
}

function refuseIfReborn({ steps, after, origins }: Run, ref: ObjectRef): void {
  if (!HOLDS_DATA[ref.kind]) return;
  const table = "table" in ref && follow(steps, { kind: "table", name: ref.table })?.name;
  if (table === undefined) return;
  const last = table ? { ...ref, table } : ref;
  if (exists(after, last) && !origins.has(describeRef(last))) {
    refuse(`the ${describeRef(ref)} is dropped and created again`);
  }
}

function fillingsOf({ migrations, steps, before, origins }: Run): Map<string, Filling> {
  const fillings = new Map<string, Filling>();
  for (const [step, { actions, fileName }] of migrations.entries()) {
    for (const action of actions) {
      if (action.kind !== "field" || action.verb === "drop" || action.verb === "rename") continue;
      const { model: table = "", name, definition: field } = action;
      const end = follow(steps.slice(step + 1), { kind: "field", table, name });
      if (!end || !("table" in end)) continue;
      if (!origins.has(describeRef({ kind: "table", name: end.table }))) continue;

      const key = describeRef(end);
      const origin = origins.get(key);
      const earlier = fillings.get(key);
      const previous = earlier?.field ?? (origin && fieldAt(before, origin));
      const hint = steps[step]?.hints.fields.find(
        (one) => one.table === table && one.field === name,
      );
      // The default of a new column is what the existing rows get.
      const valuesOf = (one: Field): unknown[] => {
        return [one.type, one.generated, one.identity, origin ? undefined : one.default];
      };
      if (!hint && previous && isSame(valuesOf(previous), valuesOf(field))) continue;
      if (earlier) refuse(`${fileName} changes the ${key} a second time`);
      fillings.set(key, { step, end, previous, field, hint });
    }
  }
  return fillings;
}

/** A hint still holds if the columns that it reads are the same at the end of the run. */
function carried(
  { migrations, steps, origins }: Run,
  { step, end, hint }: Filling,
  fillings: ReadonlyMap<string, Filling>,
): FieldHint[] {
  if (!hint) return [];
  const isSteady = (name: Name): boolean => {
    const last = follow(steps.slice(step + 1), { kind: "field", table: hint.table, name });
    if (last?.name !== name) return false;
    const key = describeRef(last);
    return fillings.has(key) ? fillings.get(key)?.step === step : origins.has(key);
  };
  const holds = [hint.backfill, hint.using, hint.usingBack]
    .flatMap((expression) => (expression ? partsOf(expression) : []))
    .every((part) => part.kind !== "raw" && (part.kind !== "column" || isSteady(part.name)));
  const { copyOf: name } = hint;
  const copiesSame =
    name === undefined || follow(steps.slice(step + 1), { kind: "table", name })?.name === name;
  if (!holds || !copiesSame)
    refuse(`${migrations[step]?.fileName} computes the ${describeRef(end)}`);
  return [{ ...hint, table: end.table, field: end.name }];
}

function foldChoices({ migrations, steps, origins }: Run, fillings: Filling[]): ChoicesHint[] {
  const endOf = (step: number, name: Name): Name | undefined =>
    follow(steps.slice(step + 1), { kind: "type", name })?.name;
  const altered = migrations.flatMap(({ actions }, step) =>
    actions
      .filter(({ kind, verb }) => kind === "type" && verb === "alter")
      .map(({ name }) => endOf(step, name)),
  );
  return steps.flatMap(({ hints }, step) =>
    hints.choices.flatMap((hint) => {
      const type = endOf(step, hint.type);
      const isOld = type !== undefined && origins.has(describeRef({ kind: "type", name: type }));
      const isAlone = !isOld || altered.filter((name) => name === type).length === 1;
      if (!isAlone || fillings.some(mayPassThroughEnum)) {
        refuse(`${migrations[step]?.fileName} renames values of ${hint.type} among other changes`);
      }
      return isOld ? [{ ...hint, type }] : [];
    }),
  );
}

function mayPassThroughEnum({ previous, field, hint }: Filling): boolean {
  return hint !== undefined || [previous, field].some((one) => one && one.type.kind !== "builtin");
}

function fieldAt(schema: Schema, ref: ObjectRef): Field | undefined {
  const table = "table" in ref ? schema.tables.get(ref.table) : undefined;
  return table?.fields.find(({ name }) => name === ref.name);
}
