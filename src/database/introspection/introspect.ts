// Reads the schema of a database: read-only, in a fixed number of queries, under any role.
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import { readOnly } from "../connection/read-only";
import type { Session } from "../connection/session";
import { type DefaultSchema, enterSql, findDefaultSchema } from "../history/default-schema";
import { type SqlParser, loadSqlParser } from "../sql/parser";
import { buildSchema } from "./build/build-schema";
import { sqlReaderOf } from "./build/context";
import { type Names, nameCatalog } from "./build/names";
import { withShortForms } from "./build/short-forms";
import { dependencyGraph } from "./catalog/dependency-graph";
import { withoutOmitted } from "./catalog/without-omitted";
import { type Inventory, itemsOf } from "./catalog/inventory";
import { type Omitted, findOmitted } from "./catalog/omitted";
import { readCatalog } from "./catalog/read-catalog";
import { withExpressions } from "./expressions/read-expressions";
import { withParseCache } from "./expressions/syntax";
import { type Exclusions, ignoredIn } from "./ignored";
import { ofOtherTenants } from "./other-tenants";
import { addressesIn } from "./addresses-in";

/** Something that the models do not have. */
export interface LeftOut {
  /** Such as `aggregate group_concat(text)`. */
  readonly description: string;
  /** What is left out too, because it could not be built without this. */
  readonly dependants: readonly string[];
}

export interface Introspection {
  /** It can be built in an empty database. */
  readonly schema: Schema;
  readonly unmodelled: readonly LeftOut[];
  /** The ignored objects that others had to be left out for. */
  readonly ignored: readonly LeftOut[];
}

export async function introspect(session: Session, exclusions: Exclusions): Promise<Introspection> {
  const { schema, omitted, details } = await readOnly(session, () =>
    inspect(session, exclusions, EMPTY_SCHEMA),
  );
  const listed = (...reasons: string[]): LeftOut[] =>
    omitted.objects
      .filter(({ reason }) => reasons.includes(reason))
      .map(({ description, dependants }) => ({ description, dependants }));
  const tables = [...schema.tables].map(([name, table]) => [name, withShortForms(table)] as const);
  return {
    schema: { ...schema, tables: new Map(tables) },
    unmodelled: [
      ...listed("object"),
      ...listed("detail"),
      ...details.map((description) => ({ description, dependants: [] })),
    ],
    ignored: listed("ignored").filter(({ dependants }) => dependants.length > 0),
  };
}

export interface Inspection {
  /** With every constraint in its long form. */
  readonly schema: Schema;
  readonly names: Names;
  readonly inventory: Inventory;
  readonly omitted: Omitted;
  readonly parser: SqlParser;
  readonly home: DefaultSchema;
  /** What could not be kept of objects that are otherwise in the schema. */
  readonly details: readonly string[];
}

/**
 * Objects that `like` has get the names that they have there, and are kept even if they need
 * something that is omitted.
 * Call it inside a read-only transaction.
 */
export async function inspect(
  session: Session,
  exclusions: Exclusions,
  like: Schema,
): Promise<Inspection> {
  // Reading the records sets a lock timeout, which must not hold for the catalog.
  await session.query("SAVEPOINT records");
  const home = await findDefaultSchema(session, exclusions);
  await session.batch(["ROLLBACK TO SAVEPOINT records", ...enterSql(home)]);
  // The parser loads while the server works.
  const [whole, parser] = await Promise.all([
    readCatalog(session),
    loadSqlParser().then(withParseCache),
  ]);
  const addresses = addressesIn(like, whole.defaultSchema);
  const isIgnored = ignoredIn(
    { ...exclusions, migrationsTable: home.migrationsTable },
    whole.defaultSchema,
  );
  const isTenants = ofOtherTenants(home, whole, like, addresses);
  const inventory: Inventory = {
    catalog: whole,
    items: itemsOf(whole),
    graph: dependencyGraph(whole),
    isIgnored: (address) => isIgnored(address) || isTenants(address),
    declared: addresses,
  };
  const omitted = findOmitted(inventory);
  const catalog = withoutOmitted(whole, omitted);
  const names = nameCatalog(catalog, parser, { schema: like, addresses });
  const reader = sqlReaderOf(catalog, names, parser);
  const details = new Set<string>();
  const schema = await withExpressions(session, parser, (read) =>
    buildSchema({
      catalog,
      graph: inventory.graph,
      names,
      parser,
      type: reader.type,
      expression: (sql, request) => read(reader.site(sql, request)),
      leaveOut: (description) => details.add(description),
    }),
  );
  return { schema, names, inventory, omitted, parser, home, details: [...details] };
}
