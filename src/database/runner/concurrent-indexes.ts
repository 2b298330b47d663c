// A concurrent index build has several commits, so one that is stopped leaves an invalid index.
import type { Session } from "../connection/session";
import type { SqlNode } from "../sql/parser";
import { indexColumns, relationSql } from "../sql/statement-kinds";

interface FoundIndex {
  readonly id: number;
  /** As SQL, with its schema. */
  readonly path: string;
  readonly valid: boolean;
}

/** The indexes that match what the statement builds. Any others are left alone. */
async function candidates(session: Session, node: SqlNode): Promise<FoundIndex[]> {
  const find = (condition: string, ...values: readonly unknown[]): Promise<FoundIndex[]> =>
    session.query<FoundIndex>(
      `SELECT indexrelid AS id, format('%I.%I', nspname, relname) AS path, indisvalid AS valid
       FROM pg_catalog.pg_index JOIN pg_catalog.pg_class c ON c.oid = indexrelid
       JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace WHERE ${condition}`,
      values,
    );
  if ("ReindexStmt" in node) return find("NOT indisvalid AND relname ~ '_cc(new|old)[0-9]*$'");
  if (!("IndexStmt" in node)) return [];
  const { relation, idxname } = node.IndexStmt;
  const onTable = "indrelid = to_regclass($1)";
  if (idxname) return find(`${onTable} AND relname = $2`, relationSql(relation), idxname);
  return find(
    `${onTable} AND $2::text[] = array(
       SELECT coalesce(attname::text, '') FROM unnest(indkey) WITH ORDINALITY AS k (number, place)
       LEFT JOIN pg_catalog.pg_attribute ON attrelid = indrelid AND attnum = number
       WHERE place <= indnkeyatts ORDER BY place)`,
    relationSql(relation),
    indexColumns(node.IndexStmt),
  );
}

export async function indexesBefore(session: Session, node: SqlNode): Promise<number[]> {
  return (await candidates(session, node)).map(({ id }) => id);
}

/** Drops what an attempt left invalid, and tells whether the attempt had in fact built its index. */
export async function tidyIndexes(
  session: Session,
  node: SqlNode,
  before: readonly number[],
  tag: string,
): Promise<boolean> {
  const made = (await candidates(session, node)).filter(({ id }) => !before.includes(id));
  for (const { path, valid } of made) {
    if (!valid) await session.query(`${tag} DROP INDEX CONCURRENTLY IF EXISTS ${path}`);
  }
  return made.some(({ valid }) => valid);
}
