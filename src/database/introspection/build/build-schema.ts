import { objectsOf, TOP_LEVEL_KINDS } from "../../../schema/kinds";
import { type Name, type Named, type TopLevel, cutName, sqlPathOf } from "../../../schema/names";
import type {
  DomainType,
  EnumType,
  Extension,
  Namespace,
  Schema,
  Server,
} from "../../../schema/schema";
import type { DomainRow, ExtensionRow, NamedRow } from "../catalog/rows";
import { isGlobalKind } from "../object-address";
import { type BuildContext, complete, publicOptions } from "./context";
import { buildRelations } from "./relations";
import { buildRoutine } from "./routines";
import { sortSequences } from "./sequences";

function byName<Object extends Named>(objects: readonly Object[]): Map<Name, Object> {
  return new Map(objects.map((object) => [object.name, object]));
}

/** The schema of a catalog, with every constraint in its long form. */
export function buildSchema(context: BuildContext): Schema {
  const { catalog, names } = context;
  const sequences = sortSequences(context);
  const { tables, views } = buildRelations(sequences, context);
  const enums = catalog.enums.map(({ oid, name, choices = [], comment }) =>
    complete<EnumType>({
      kind: "enum",
      name,
      model: undefined,
      ...names.types.get(oid),
      choices,
      comment,
    }),
  );
  const types = [...enums, ...catalog.domains.map((row) => buildDomain(row, context))];
  const functions = catalog.routines.map((row) => buildRoutine(row, context));
  const extensions = names
    .global("extension", catalog.extensions)
    .map(([row, named]) => buildExtension(row, named, context));
  const servers = names.global("server", catalog.servers).map(([row, named]) =>
    complete<Server>({
      ...named,
      wrapper: row.wrapper,
      options: publicOptions(row.options, `server ${row.name}`, context),
    }),
  );

  const schema: Schema = {
    tables: byName(tables),
    views: byName(views),
    types: byName(types),
    sequences: byName(sequences.standalone),
    functions: byName(functions),
    extensions: byName(extensions),
    servers: byName(servers),
    schemas: new Map(),
  };
  const implied = impliedSchemas(schema).add(catalog.defaultSchema);
  const schemas = names
    .global("schema", catalog.schemas)
    .filter(
      ([{ name, comment }]) => name !== "public" && (comment !== undefined || !implied.has(name)),
    )
    .map(buildNamespace);
  return { ...schema, schemas: byName(schemas) };
}

/** The names in SQL of the schemas that exist because something is in them. */
export function impliedSchemas(schema: Schema): Set<string | undefined> {
  const objects = TOP_LEVEL_KINDS.flatMap((kind): TopLevel[] =>
    isGlobalKind(kind) ? [] : [...objectsOf(schema, kind).values()],
  );
  return new Set([
    ...objects.map((object) => sqlPathOf(object).schema),
    ...[...schema.extensions.values()].map((extension) => extension.schema),
  ]);
}

export function buildNamespace([{ comment }, named]: [NamedRow, Named]): Namespace {
  return complete<Namespace>({ ...named, comment });
}

function buildDomain(row: DomainRow, context: BuildContext): DomainType {
  const columns = new Map([["value", { named: { name: "value" }, typeSql: row.typeSql }]]);
  const usualName = cutName(`${row.name}_check`);
  const checks = context.names
    .members("constraint", { kind: "type", schema: row.schema, name: row.name }, row.checks)
    .map(([check, named]) => ({
      check,
      named,
      expression: context.expression(check.check, { columns }),
    }));
  const main = checks.find(({ check }) => check.name === usualName) ?? checks[0];
  const more = checks
    .filter((one) => one !== main)
    .map(({ named, expression }) => ({ ...named, check: expression }));
  return complete<DomainType>({
    kind: "domain",
    model: undefined,
    name: row.name,
    ...context.names.types.get(row.oid),
    type: context.type(row.typeSql),
    notNull: row.notNull,
    default:
      row.default === undefined
        ? undefined
        : context.expression(row.default, { defaultOf: row.typeSql }),
    check: main?.expression,
    checkName: main?.check.name === usualName ? undefined : main?.check.name,
    moreChecks: more.length > 0 ? more : undefined,
    collate: row.collation,
    comment: row.comment,
  });
}

function buildExtension(row: ExtensionRow, named: Named, { catalog }: BuildContext): Extension {
  return complete<Extension>({
    ...named,
    sqlName: row.name === "uuid-ossp" ? undefined : named.sqlName,
    schema: row.fixedSchema || row.schema === catalog.defaultSchema ? undefined : row.schema,
  });
}
