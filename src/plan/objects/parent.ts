// The tie of a partition or child to its parents.
import type { Table } from "../../schema/schema";
import { quoteBody, quotePath, quoteText } from "../../schema/sql-quote";
import { trimSql } from "../../schema/sql-tokens";
import { parentsOf } from "../../schema/table-parts";
import { blocksReads, canFail, tableLabel } from "../hazards";
import type { Id } from "../identity";
import { tableSql } from "../probes";
import type { Statement } from "../statement";
import { type DatabaseObject, statement } from "./database-object";
import type { TableRelation } from "./relation";

export function parentsId(table: Id): Id {
  return `parents of ${table}`;
}

export function boundsSql(bounds: string | undefined): string {
  return bounds === undefined ? "DEFAULT" : `FOR VALUES ${trimSql(bounds)}`;
}

export function parentObjects(relation: TableRelation): DatabaseObject[] {
  const { change, side, id, table } = relation;
  const parents = parentsOf(table).flatMap((name) => side.schema.tables.get(name) ?? []);
  if (parents.length === 0) return [];
  const parentIds = parents.map(({ name }) => side.of("table", name));
  const subject = { table: table.name };

  const attach = (parent: Table): Statement => {
    if (!table.partitionOf)
      return statement(`ALTER TABLE ${relation.sql} INHERIT ${tableSql(parent)}`, { subject });
    const sql = `ALTER TABLE ${tableSql(parent)} ATTACH PARTITION ${relation.sql} ${boundsSql(table.partitionOf.bounds)}`;
    const outside = canFail(
      `Fails if a row of ${tableLabel(table)} is outside its bounds.`,
      "Move those rows first.",
    );
    return statement(sql, {
      hazards: [outside, blocksReads(table, "its rows are checked")],
      subject,
    });
  };
  const detach = (parent: string, child: string): Statement => {
    if (!table.partitionOf)
      return statement(`ALTER TABLE ${child} NO INHERIT ${parent}`, { subject });
    const sql = `ALTER TABLE ${parent} DETACH PARTITION ${child}`;
    return statement(change.detached.has(id) ? withoutInheritedParts(sql, child) : sql, {
      subject,
    });
  };
  return [
    {
      kind: "parent",
      id: parentsId(id),
      needs: [id, ...parentIds],
      canAlter: () => !change.detached.has(id),
      create: () => parents.map(attach),
      drop: (locate) =>
        parentIds.map((parent) => detach(quotePath(locate(parent)), quotePath(locate(id)))),
    },
  ];
}

/** A detached partition keeps copies of its parent's keys and indexes, under names of PostgreSQL's choosing. */
function withoutInheritedParts(detach: string, child: string): string {
  const table = `${quoteText(child)}::regclass`;
  const body = `
DECLARE
  drops text[] := ARRAY(
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname)
    FROM pg_constraint WHERE conrelid = ${table} AND conparentid <> 0
    UNION ALL
    SELECT format('DROP INDEX IF EXISTS %s', indexrelid::regclass)
    FROM pg_index JOIN pg_inherits ON inhrelid = indexrelid WHERE indrelid = ${table});
  one text;
BEGIN
  ${detach};
  FOREACH one IN ARRAY drops LOOP EXECUTE one; END LOOP;
END
`;
  return `DO ${quoteBody(body)}`;
}
