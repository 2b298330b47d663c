// PostgreSQL 18 names each NOT NULL, and makes them anew when their column changes type. That
// fails where a child had its own, under another name, before it inherited its parent's.
import { sqlNameOf } from "../../schema/names";
import { quoteBody, quoteText } from "../../schema/sql-quote";
import { ancestorsOf, isRequired } from "../../schema/table-parts";
import { isConverted } from "../column-traces";
import type { Column } from "../side";
import { type DatabaseObject, statement } from "./database-object";
import type { TableRelation } from "./relation";

/** Stands for the differing names: an object that is dropped before the column is converted. */
export function notNullNameObjects(relation: TableRelation, column: Column): DatabaseObject[] {
  const { change, side, table } = relation;
  const { id, field } = column;
  const successor = side === change.before ? change.after.columns.get(id) : undefined;
  if (!successor || !isConverted(change, successor)) return [];
  const isRequiredInChild = [...side.tables.values()].some((child) => {
    const ancestors = child.inherits ? ancestorsOf(side.schema, child) : [];
    return ancestors.includes(table) && ancestors.some((one) => isRequired(one, field));
  });
  if (!isRequiredInChild) return [];
  const sql = sameNamesSql(relation.sql, sqlNameOf(field));
  return [
    {
      kind: "not-null",
      id: `names of not null of ${id}`,
      needs: [id],
      create: () => [],
      drop: () => [statement(sql, { subject: { table: table.name, field: field.name } })],
    },
  ];
}

/** An inherited constraint cannot be renamed, so such a table leaves its parents meanwhile. */
function sameNamesSql(table: string, column: string): string {
  const body = `
DECLARE
  one text;
BEGIN
  -- Gives the column's NOT NULL one name in all children. PostgreSQL 18 cannot convert it otherwise.
  FOREACH one IN ARRAY ARRAY(
    WITH RECURSIVE family (member, depth) AS (
      SELECT ${quoteText(table)}::regclass, 0
      UNION SELECT inhrelid::regclass, depth + 1 FROM family JOIN pg_inherits ON inhparent = member
    ), named AS (
      SELECT DISTINCT member, conname, first_value(conname) OVER (ORDER BY depth, member) AS wanted
      FROM family JOIN pg_attribute ON attrelid = member AND attname = ${quoteText(column)}
      JOIN pg_constraint ON conrelid = member AND contype = 'n' AND conkey = ARRAY[attnum]
    ), odd AS (SELECT * FROM named WHERE conname <> wanted
    ), ties AS (
      SELECT inhrelid::regclass AS child, inhparent::regclass AS parent, inhseqno FROM pg_inherits
      WHERE inhrelid IN (SELECT inhrelid FROM pg_inherits JOIN odd ON member IN (inhrelid, inhparent))
    )
    SELECT sql FROM (
      SELECT 0, format('ALTER TABLE %s NO INHERIT %s', child, parent) FROM ties
      UNION ALL SELECT 1, format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', member, conname, wanted) FROM odd
      UNION ALL SELECT 1 + inhseqno, format('ALTER TABLE %s INHERIT %s', child, parent) FROM ties
    ) AS steps (turn, sql) ORDER BY turn)
  LOOP
    EXECUTE one;
  END LOOP;
END
`;
  return `DO ${quoteBody(body)}`;
}
