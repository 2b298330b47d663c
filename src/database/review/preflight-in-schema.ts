import { quoteName, quoteText } from "../../schema/sql-quote";
import { isNameToken, isToken, sqlTokens } from "../../schema/sql-tokens";
import type { Session } from "../connection/session";
import {
  type DefaultSchema,
  enterSql,
  findDefaultSchema,
  type ProjectTables,
} from "../history/default-schema";
import type { Script } from "../migration";
import { preflight, type ProbeResult } from "./preflight";

/** The pre-flight, limited to the project's own tables and not other tenants' of the same names. */
export async function preflightInSchema(
  session: Session,
  projectTables: ProjectTables,
  scripts: readonly Script[],
): Promise<ProbeResult[]> {
  const home = await findDefaultSchema(session, projectTables);
  const findings = await preflight(session, scripts, { settings: enterSql(home) });
  const missing = await onlyInOtherTenants(session, home);
  // A query for latent hazards names its objects in strings.
  const isOfOtherTenant = ({ hazard, statement }: ProbeResult): boolean =>
    !hazard.probe &&
    (statement.latentHazards ?? []).some(({ sql }) =>
      missing.some((name) => sql.includes(quoteText(quoteName(name)))),
    );
  return findings
    .filter((finding) => !isOfOtherTenant(finding))
    .map(({ script, statement, hazard, ...answer }) => {
      const about = { script, statement, hazard };
      const table = tablesRead(hazard.probe?.sql ?? "").find((name) => missing.includes(name));
      if (table === undefined) return { ...about, ...answer };
      const message = `not checked: the schema ${home.name} does not have ${table} yet`;
      return { ...about, outcome: "unknown", message };
    });
}

async function onlyInOtherTenants(session: Session, home: DefaultSchema): Promise<string[]> {
  if (home.tenantsNames.length === 0) return [];
  const rows = await session.query<{ name: string }>(
    `SELECT unnest($1::text[]) AS name EXCEPT SELECT relname::text FROM pg_catalog.pg_class
     JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace WHERE nspname = $2`,
    [home.tenantsNames, home.name],
  );
  return rows.map(({ name }) => name);
}

/** The tables that a generated query names without a schema. */
function tablesRead(sql: string): string[] {
  const tokens = sqlTokens(sql);
  const isTable = (index: number): boolean =>
    isToken(tokens[index - 1], "from", "join", "only") && !isToken(tokens[index + 1], ".");
  return tokens.flatMap((token, index) =>
    isNameToken(token) && isTable(index) ? token.value : [],
  );
}
