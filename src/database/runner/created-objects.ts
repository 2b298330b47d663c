// Schemas and extensions may exist before a migration asks for them. A record notes those that its
// migration did create, and the runner lists the others in settings, so that a plan keeps them.
import { KEPT_EXTENSIONS, KEPT_SCHEMAS } from "../../plan/objects/environment";
import { quotePath, quoteText } from "../../schema/sql-quote";
import type { Row } from "../connection/session";
import { recordNameOf } from "../history/match-records";
import type { RecordNotes } from "../history/migrations-table";
import { isOneTransaction, type ScriptStatement } from "../migration";
import type { Job } from "./jobs";
import type { Run } from "./run";

/** A column for `notesSql`, to be read before the migration's statements run. */
export const EXISTING_SQL = `array(SELECT oid FROM pg_catalog.pg_namespace
  UNION ALL SELECT oid FROM pg_catalog.pg_extension)::text AS existing`;

const NO_NOTES = "NULL::jsonb";

function notesColumn({ table }: Run): string {
  return table.columns.includes("notes") ? "notes" : NO_NOTES;
}

/** Adds to a record's notes what this transaction has created. */
export function notesSql(run: Run, { step, from }: Job, before: Row | undefined): string[] {
  const { table, defaultSchema } = run;
  if (step.direction !== "forward" || notesColumn(run) === NO_NOTES) return [];
  const known: Partial<RecordNotes> = {
    searchPath: defaultSchema.path.setting,
    // Left out where it can be, so that a tenant's schema can be renamed or copied.
    ...(defaultSchema.name !== table.path.schema && { defaultSchema: defaultSchema.name }),
  };
  const created = (key: keyof RecordNotes, catalog: string, name: string): string =>
    `'${key}', coalesce(notes -> '${key}', '[]') || to_jsonb(array(
       SELECT ${name} FROM pg_catalog.${catalog}
       WHERE oid <> ALL (${quoteText(String(before?.existing))}::oid[]) AND ${name} !~ '^pg_(toast_)?temp_'))`;
  return [
    `UPDATE ${quotePath(table.path)} SET notes = ${quoteText(JSON.stringify(known))}::jsonb || jsonb_build_object(
       ${created("createdSchemas", "pg_namespace", "nspname")},
       ${created("createdExtensions", "pg_extension", "extname")})
     WHERE name = ${quoteText(recordNameOf(step.migration))}${from ? " AND notes IS NOT NULL" : ""}`,
  ];
}

/** Sets, for the transaction, the schemas and extensions not to drop. A push has no `job`. */
export async function protectExisting(
  run: Run,
  statements: readonly ScriptStatement[],
  job?: Job,
): Promise<void> {
  const asks = ({ sql }: ScriptStatement): boolean =>
    sql.includes(KEPT_SCHEMAS) || sql.includes(KEPT_EXTENSIONS);
  if (!statements.some(asks)) return;
  const found = job?.step.direction === "backward" ? await foundBy(run, job) : undefined;
  const schemas = found?.("createdSchemas", "nspname") ?? isAnothersSchema(run, job);
  const extensions = found?.("createdExtensions", "extname") ?? "false";
  await run.session.query(
    `SELECT set_config('${KEPT_SCHEMAS}', array(
         SELECT nspname FROM pg_catalog.pg_namespace o
         WHERE nspname = current_schema() OR NOT pg_has_role(nspowner, 'USAGE') OR ${schemas})::text, true),
       set_config('${KEPT_EXTENSIONS}', array(
         SELECT extname FROM pg_catalog.pg_extension o WHERE ${extensions})::text, true)`,
  );
}

/** Returns SQL for whether an object `o` already existed when the migration was applied. */
async function foundBy(
  run: Run,
  { step: { migration } }: Job,
): Promise<(key: keyof RecordNotes, name: string) => string> {
  const table = quotePath(run.table.path);
  const notes = notesColumn(run);
  // Without notes, compare ages. A record is as old as what its migration created, unless
  // statements outside the transaction followed. After a restore, all seem older and are kept.
  const isWhole = isOneTransaction(await migration.script("forward"));
  const isOlder = [
    `o.oid < ${quoteText(table)}::regclass::oid`,
    ...(isWhole ? ["age(o.xmin) > age(m.xmin)"] : []),
  ].join(" OR ");
  return (key, name) =>
    `(SELECT coalesce(NOT ${notes} -> '${key}' ? o.${name}::text, ${isOlder})
      FROM ${table} m WHERE m.name = ${quoteText(recordNameOf(migration))})`;
}

/** An emptied schema stays if no migration created it and creating it would not bring it back. */
function isAnothersSchema(run: Run, job: Job | undefined): string {
  const isCreated = `EXISTS (SELECT FROM ${quotePath(run.table.path)}
    WHERE ${notesColumn(run)} -> 'createdSchemas' ? nspname::text)`;
  return `NOT ${job ? isCreated : "false"} AND (nspacl IS NOT NULL
    OR pg_get_userbyid(nspowner) <> current_user
    OR NOT has_database_privilege(current_database(), 'CREATE'))`;
}
