// Reads the schema that a script builds, by running it in a throw-away database.
import type { Extension } from "../../schema/schema";
import { quoteName } from "../../schema/sql-quote";
import type { Session } from "../connection/session";
import { DatabaseError, QueryError, hasCode } from "../errors";
import { pasteErrorIn } from "../sql/paste-errors";
import type { Piece } from "../sql/pieces";
import { type ParsedStatement, type SqlParser } from "../sql/parser";
import { walk } from "../introspection/expressions/syntax";
import type { Exclusions } from "../introspection/ignored";
import { type Introspection, introspect } from "../introspection/introspect";
import { splitDump } from "./split-dump";
import { standInExtension, standInType, withoutStandIns } from "./stand-ins";
import { roleOf } from "./statement-roles";

/** Something to say about a place in the file. */
export interface ScriptRemark {
  readonly offset: number;
  readonly message: string;
}

export interface ParsedDump {
  readonly statements: readonly ParsedStatement[];
  readonly remarks: readonly ScriptRemark[];
  /** It was made from another language, so any type may be unknown, and offsets are not into SQL. */
  readonly translated?: true;
}

/** The script cannot be read, or one of its tables cannot be created. */
export class ScriptError extends DatabaseError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const UNDEFINED_OBJECT = "42704";
const NO_SUCH_EXTENSION = ["0A000", "58P01"];
const SCHEMA_EXISTS = "42P06";
const MAX_STAND_INS = 1600;

/** Takes what pg_dump writes, or any other script for psql. Throws `SqlSyntaxError`. */
export function readDump(parser: SqlParser, text: string): ParsedDump {
  const { sql, metaCommands } = splitDump(text);
  const includes = metaCommands.filter((command) =>
    /^\\(ir?|include(_relative)?)\s/.test(command.sql),
  );
  return {
    statements: sql.flatMap((piece) => [...statementsIn(parser, piece)]),
    remarks: includes.map(({ offset }) => ({
      offset,
      message: "The file that this line includes was not read.",
    })),
  };
}

/** Only those about the schema, so that the trees of rows are not kept. */
function* statementsIn(parser: SqlParser, { sql, offset }: Piece): Generator<ParsedStatement> {
  const pasteError = pasteErrorIn(sql);
  if (pasteError) throw new ScriptError(pasteError.message, offset + pasteError.start);
  for (const statement of parser.split(sql, offset)) {
    if (roleOf(statement.node) !== "irrelevant") yield statement;
  }
}

interface Restore {
  readonly session: Session;
  readonly script: ParsedDump;
  readonly remarks: ScriptRemark[];
  readonly missingExtensions: Extension[];
  readonly missingTypes: Set<string>;
}

/** `session` must be on an empty database that is thrown away afterwards. */
export async function introspectScript(
  session: Session,
  script: ParsedDump,
  exclusions: Exclusions,
): Promise<Introspection & { readonly remarks: readonly ScriptRemark[] }> {
  const restore: Restore = {
    session,
    script,
    remarks: [...script.remarks],
    missingExtensions: [],
    missingTypes: new Set(),
  };
  await session.batch(["SET check_function_bodies = off", "SET timezone = 'UTC'"]);
  for (const statement of script.statements) {
    const role = roleOf(statement.node);
    if (role === "irrelevant") continue;
    if (role === "connects") {
      const message = "This is about a connection to another server, which the models cannot have.";
      restore.remarks.push({ offset: statement.offset, message });
      continue;
    }
    const error = await run(restore, statement);
    if (error && role !== "clearing" && !hasCode(error, SCHEMA_EXISTS))
      await goOnWithout(restore, statement, error);
  }
  await session.query("SET search_path = public");
  const found = await introspect(session, exclusions);
  const schema = withoutStandIns(found.schema, restore.missingExtensions, restore.missingTypes);
  return {
    ...found,
    schema,
    remarks: restore.remarks.sort((left, right) => left.offset - right.offset),
  };
}

/** Gives the error of a statement that fails even with the roles and types that it lacks. */
async function run(
  restore: Restore,
  { sql, node, offset }: ParsedStatement,
): Promise<QueryError | undefined> {
  const { session, script, missingTypes } = restore;
  const attempt = (text: string): Promise<QueryError | undefined> =>
    session.query(text).then(
      () => undefined,
      (error: unknown) => (error instanceof QueryError ? error : Promise.reject(error)),
    );
  const roles: string[] = [];
  walk(node, (key, name) => key === "rolename" && roles.push(String(name)));
  for (const role of roles) await attempt(`CREATE ROLE ${quoteName(role)}`);

  const mayLackTypes = script.translated ?? restore.missingExtensions.length > 0;
  let error = await attempt(sql);
  for (let text = sql, tries = 0; mayLackTypes && tries < MAX_STAND_INS; tries++) {
    const isAboutType = /^type (".*" does not exist|modifier is not allowed for type ".*")$/.exec(
      error?.message ?? "",
    );
    if (
      error?.offset === undefined ||
      !isAboutType ||
      !("CreateStmt" in node || "CreateForeignTableStmt" in node || "AlterTableStmt" in node)
    )
      break;
    const type = await standInType(session, text, error.offset);
    if (script.translated && !missingTypes.has(type.name)) {
      const message = `PostgreSQL has no type ${type.name}. It is kept as [:raw …]: change it, or add its extension.`;
      restore.remarks.push({ offset, message });
    }
    missingTypes.add(type.name);
    error = await attempt((text = type.sql));
  }
  return error;
}

async function goOnWithout(
  restore: Restore,
  { node, offset }: ParsedStatement,
  error: QueryError,
): Promise<void> {
  const { session, script, remarks, missingExtensions } = restore;
  if ("CreateExtensionStmt" in node && hasCode(error, ...NO_SUCH_EXTENSION, UNDEFINED_OBJECT)) {
    missingExtensions.push(await standInExtension(session, node.CreateExtensionStmt));
    return;
  }
  const lacking = missingExtensions.map(({ name }) => name).join(", ");
  if ("CreateStmt" in node && !lacking) {
    throw new ScriptError(
      `This table cannot be created: ${error.message}.`,
      offset + (script.translated ? 0 : (error.offset ?? 0)),
    );
  }
  const wayOut =
    lacking &&
    ` If it needs an extension that cannot be run here (${lacking}), import from a database.`;
  remarks.push({ offset, message: `This was left out: ${error.message}.${wayOut}` });
}
