// Compares a database with a schema, by meaning and without changing or creating anything.
import type { Statement } from "../../plan/statement";
import type { Name } from "../../schema/names";
import type { Namespace, Schema } from "../../schema/schema";
import { readOnly } from "../connection/read-only";
import type { Session } from "../connection/session";
import { buildNamespace, impliedSchemas } from "../introspection/build/build-schema";
import type { OmittedObject } from "../introspection/catalog/omitted";
import { type ForwardSql, doneByHand } from "./by-hand";
import { matchSchema } from "./match-schema";
import type { Difference, Comparer } from "./matcher";
import { type Question, answerAll } from "./same-meaning";
import type { Exclusions } from "../introspection/ignored";
import { type Inspection, inspect } from "../introspection/introspect";
import { expectingLeftovers } from "./leftovers";
import { type ObjectAddress, addressKey } from "../introspection/object-address";

export type { Difference } from "./matcher";

export interface CompareOptions extends Exclusions {
  /** What these create, alter or drop is no difference. */
  readonly sqlMigrations?: readonly ForwardSql[];
  /** Only what they create is no difference, so that the schema overrides their other changes. */
  readonly onlyCreations?: true;
}

export interface Comparison {
  /** None means that the database matches. */
  readonly differences: readonly Difference[];
  /** What was seen and does not count, a line each. */
  readonly notes: readonly string[];
  /** The database, spelled like the expected schema, without what is to be left alone. */
  readonly actual: Schema;
  /** The expected schema. Planning from `actual` to this removes the differences and no more. */
  readonly target: Schema;
  /** They drop invalid indexes and the like that have the names of missing objects, and run first. */
  readonly repairs: readonly Statement[];
  /** The address keys of the extra objects that SQL migrations created. */
  readonly createdBySql: ReadonlySet<string>;
  readonly inspection: Inspection;
}

/** Runs in a read-only transaction of its own. */
export async function compareDatabase(
  session: Session,
  schema: Schema,
  options: CompareOptions,
): Promise<Comparison> {
  return readOnly(session, async () => {
    const { expected, notes } = await expectingLeftovers(session, schema);
    const inspection = await inspect(session, options, expected);
    const { parser } = inspection;
    const { catalog, isIgnored } = inspection.inventory;
    const relations = [...inspection.names.relations.values()];
    const byName = new Map(relations.map((relation) => [relation.named.name, relation]));
    const byAddress = new Map(
      relations.map((relation) => [addressKey(relation.address), relation]),
    );
    const broken = brokenForms(inspection);
    const byHand = doneByHand(parser, options.sqlMigrations ?? [], catalog.defaultSchema);
    const namespaces = namespacesOf(inspection);
    const declared = new Map([...namespaces].filter(([name]) => expected.schemas.has(name)));

    const createdBySql = new Set<string>();
    const repairs = new Set<string>();
    const reasonToIgnore = (address: ObjectAddress, effect: string): string | undefined => {
      if (address.kind === "extension" && effect === "extra")
        return "extensions outside the models are left alone";
      const migration =
        effect === "extra" || !options.onlyCreations ? byHand(address, effect) : undefined;
      if (migration !== undefined && effect === "extra") createdBySql.add(addressKey(address));
      return migration && `by the migration ${migration}`;
    };
    const brokenForm = (address: ObjectAddress): string | undefined => {
      const found = broken.get(addressKey(address));
      if (found?.removal) repairs.add(found.removal);
      return found && `there only as ${found.description}`;
    };
    const compareWith = (answer: Comparer["answer"]): Comparer & { actual: Schema } => {
      const comparer = {
        parser,
        catalog,
        isIgnored,
        reasonToIgnore,
        brokenForm,
        answer,
        differences: [],
        notes: [],
      };
      const found = { ...inspection.schema, schemas: declared };
      return { ...comparer, actual: matchSchema(expected, found, byName, comparer) };
    };

    // A first pass takes all SQL to be equal, and so reaches every pair that only the server can
    // compare. Those are sent together, and a second pass uses the answers.
    const questions = new Map<string, Question>();
    let result = compareWith((question) => {
      if (question.expected !== question.actual) questions.set(questionKey(question), question);
      return "same";
    });
    if (questions.size > 0) {
      const answers = await answerAll(
        session,
        parser,
        [...questions.values()],
        ({ schemaname, relname = "" }) => {
          const schema = schemaname ?? catalog.defaultSchema;
          return byAddress.get(addressKey({ kind: "relation", schema, name: relname }));
        },
      );
      const byKey = new Map([...questions.keys()].map((key, index) => [key, answers[index]]));
      result = compareWith((question) =>
        question.expected === question.actual
          ? "same"
          : (byKey.get(questionKey(question)) ?? "different"),
      );
    }

    const kept = keptNamespaces(namespaces, result.actual, inspection);
    const keeping = (schema: Schema): Schema => ({
      ...schema,
      schemas: new Map([...kept, ...schema.schemas]),
    });
    return {
      differences: result.differences,
      notes: [...new Set([...result.notes, ...notes])],
      actual: keeping(result.actual),
      target: keeping(expected),
      repairs: [...repairs].map((sql) => ({ sql, hazards: [] })),
      createdBySql,
      inspection,
    };
  });
}

function questionKey({ columns = new Map(), ...question }: Question): string {
  return JSON.stringify([question, [...columns].map(([name, { typeSql }]) => [name, typeSql])]);
}

function brokenForms({ omitted, inventory }: Inspection): Map<string, OmittedObject> {
  return new Map(
    omitted.objects.flatMap((object) => {
      const item = object.removal === undefined ? undefined : inventory.items.get(object.id);
      return item ? [[addressKey(item.address), object] as const] : [];
    }),
  );
}

function namespacesOf({ names, inventory }: Inspection): Map<Name, Namespace> {
  const all = names.global("schema", inventory.catalog.schemas).map(buildNamespace);
  return new Map(all.map((one) => [one.name, one]));
}

/** The schemas that a plan must neither create nor drop: the empty ones, and those shared with others. */
function keptNamespaces(
  namespaces: ReadonlyMap<Name, Namespace>,
  actual: Schema,
  inspection: Inspection,
): [Name, Namespace][] {
  const { inventory, omitted } = inspection;
  const implied = impliedSchemas(actual);
  const withPrivileges = new Set(omitted.objects.map(({ id }) => id));
  return [...namespaces].filter(([, { name, sqlName = name }]) => {
    if (sqlName === "public") return false;
    const id = `pg_namespace:${inventory.catalog.schemas.find((row) => row.name === sqlName)?.oid}`;
    const isShared = inventory.graph.dependantsOf(id).some(({ dependant }) => {
      const item = inventory.items.get(dependant);
      return !item || !inventory.declared.has(addressKey(item.address));
    });
    return (
      sqlName !== inventory.catalog.defaultSchema &&
      (!implied.has(sqlName) || isShared || withPrivileges.has(id))
    );
  });
}
