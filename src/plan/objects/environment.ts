import { RENAMABLE_KINDS } from "../../schema/hints";
import { objectsOf } from "../../schema/kinds";
import { type Name, sqlNameOf, type SqlPath, sqlPathOf } from "../../schema/names";
import { type Extension, extensionSqlName, type Schema, type Server } from "../../schema/schema";
import { quoteBody, quoteName, quotePath, quoteText } from "../../schema/sql-quote";
import type { Change } from "../change";
import { breaksCode } from "../hazards";
import type { Id } from "../identity";
import { safeguard } from "../safeguard";
import type { Statement } from "../statement";
import { withComment } from "./comment";
import { clauses, type DatabaseObject, statement } from "./database-object";
import { optionChanges, optionsClause } from "./parameters";

/** Settings in which the runner lists, as arrays, what a plan must not drop. They may be unset. */
export const KEPT_SCHEMAS = "tablewright.kept_schemas";
export const KEPT_EXTENSIONS = "tablewright.kept_extensions";

const ALWAYS_THERE = ["public", "pg_catalog"];

export function schemaObjects(schema: Schema): DatabaseObject[] {
  const comments = new Map<string | undefined, string | undefined>();
  for (const kind of RENAMABLE_KINDS) {
    for (const object of objectsOf(schema, kind).values()) {
      if (object.sqlSchema ?? object.name.includes("."))
        comments.set(sqlPathOf(object).schema, undefined);
    }
  }
  for (const extension of schema.extensions.values()) comments.set(extension.schema, undefined);
  for (const declared of schema.schemas.values())
    comments.set(sqlNameOf(declared), declared.comment);

  return [...comments.keys()]
    .filter((name) => name !== undefined)
    .filter((name) => !ALWAYS_THERE.includes(name))
    .sort()
    .flatMap((name) => withComment(schemaObject(name), comments.get(name)));
}

/** Even with IF NOT EXISTS, creating a schema takes a right that most roles lack. */
export function createSchemaSql(name: string): string {
  const schema = quoteName(name);
  return block(
    `IF to_regnamespace(${quoteText(schema)}) IS NULL THEN CREATE SCHEMA ${schema}; END IF;`,
  );
}

function block(body: string): string {
  return `DO ${quoteBody(` BEGIN ${body} END `)}`;
}

function isKept(name: string, setting: string): string {
  return `${quoteText(name)} = ANY (nullif(current_setting('${setting}', true), '')::text[])`;
}

function schemaObject(name: string): DatabaseObject {
  // The schema stays if it still holds unmodelled objects. Catching the error instead would take a
  // subtransaction, which PostgreSQL refuses to start after some statements.
  const contents = `SELECT FROM pg_depend WHERE refclassid = 'pg_namespace'::regclass AND deptype = 'n' AND refobjid = ${quoteText(quoteName(name))}::regnamespace`;
  const dropIfEmpty = block(
    `IF ${isKept(name, KEPT_SCHEMAS)} THEN RETURN; END IF;\n` +
      `  IF NOT EXISTS (${contents}) THEN DROP SCHEMA ${quoteName(name)}; END IF;`,
  );
  return {
    kind: "schema",
    id: `schema ${name}`,
    role: "support",
    needs: [],
    catalogName: { label: "SCHEMA", path: { name }, namespaces: [] },
    create: () => [statement(createSchemaSql(name))],
    drop: () => [statement(dropIfEmpty)],
  };
}

/** Moves `target`, such as `TABLE app.t`. Only the database knows which schema is the default one. */
export function setSchemaSql(target: string, schema: string | undefined): string {
  const start = `ALTER ${target} SET SCHEMA `;
  if (schema !== undefined) return start + quoteName(schema);
  return block(`EXECUTE ${quoteText(start)} || quote_ident(current_schema());`);
}

/** A table's foreign keys are checked as its owner, who cannot use a schema that another role has just made. */
export function grantUsage(table: SqlPath): Statement {
  return safeguard(
    "Lets the table's owner use its schema.",
    `BEGIN
  EXECUTE coalesce((
    SELECT format('GRANT USAGE ON SCHEMA %I TO %s', nspname, relowner::regrole)
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE c.oid = ${quoteText(quotePath(table))}::regclass AND n.xmin = pg_current_xact_id()::xid
      AND NOT has_schema_privilege(relowner, n.oid, 'USAGE')), '');
END`,
  );
}

export function extensionObject(change: Change, extension: Extension): DatabaseObject {
  const sqlName = extensionSqlName(extension);
  const name = quoteName(sqlName);
  const { schema } = extension;
  const drop = `DROP EXTENSION ${name}`;
  const notice = `The extension ${sqlName} stays, since this migration did not create it.`;
  const dropIfCreated = block(
    `IF ${isKept(sqlName, KEPT_EXTENSIONS)}\n` +
      `  THEN RAISE NOTICE USING MESSAGE = ${quoteText(notice)};\n` +
      `  ELSE ${drop}; END IF;`,
  );
  const hazards = [
    breaksCode(
      `Code that uses the extension ${name} fails.`,
      "Deploy code that does without it first.",
    ),
  ];
  return {
    kind: "extension",
    id: `extension ${name}`,
    role: "support",
    needs: [],
    definition: schema,
    canAlter: () => true,
    create: () => [
      statement(
        clauses(`CREATE EXTENSION IF NOT EXISTS ${name}`, schema && `SCHEMA ${quoteName(schema)}`),
      ),
    ],
    alter: (before) =>
      before.definition === schema ? [] : [statement(setSchemaSql(`EXTENSION ${name}`, schema))],
    drop: () => [statement(change.direction === "forward" ? drop : dropIfCreated, { hazards })],
  };
}

export function serverId(name: Name): Id {
  return `server ${name}`;
}

export function serverObject(change: Change, server: Server): DatabaseObject {
  const id = serverId(server.name);
  const name = quoteName(sqlNameOf(server));
  const wrapper = `FOREIGN DATA WRAPPER ${quoteName(server.wrapper)}`;
  return {
    kind: "server",
    id,
    needs: [],
    definition: wrapper,
    catalogName: { label: "SERVER", path: { name: sqlNameOf(server) }, namespaces: ["member"] },
    create: () => [
      statement(clauses(`CREATE SERVER ${name}`, wrapper, optionsClause(server.options))),
    ],
    alter: () =>
      optionChanges(change.before.schema.servers.get(server.name)?.options, server.options).map(
        (options) => statement(`ALTER SERVER ${name} ${options}`),
      ),
    drop: (locate) => [statement(`DROP SERVER ${quoteName(locate(id).name)}`)],
  };
}
