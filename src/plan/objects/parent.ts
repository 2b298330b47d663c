// The attachment of a partition or child to its parents.
import { dottedName } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { quoteBody, quotePath, quoteText } from "../../schema/sql-quote";
import { trimSql } from "../../schema/sql-tokens";
import { ancestorsOf, parentsOf, referencedTables } from "../../schema/table-parts";
import { blocksReads, canFail } from "../hazards";
import type { Id } from "../identity";
import { tableSql } from "../probes";
import type { Side } from "../side";
import type { Statement } from "../statement";
import { type DatabaseObject, type Locate, statement } from "./database-object";
import { noteTriggerStates, restoreTriggerStates } from "./partition-triggers";
import type { TableRelation } from "./relation";

export function parentsId(table: Id): Id {
  return `parents of ${table}`;
}

/** Whether any table inherits from it. Partitions don't count. */
export function hasChildren({ tables }: Side, { name }: Table): boolean {
  return [...tables.values()].some(({ inherits }) => inherits?.includes(name));
}

export function boundsSql(bounds: string | undefined): string {
  return bounds === undefined ? "DEFAULT" : `FOR VALUES ${trimSql(bounds)}`;
}

/** Only a table that the change detaches has this. Any other is created and dropped attached. */
export function parentObjects(relation: TableRelation): DatabaseObject[] {
  const { change, side, id, table } = relation;
  const parents = parentsOf(table).flatMap((name) => side.schema.tables.get(name) ?? []);
  if (parents.length === 0 || !change.detached.has(id)) return [];
  const parentIds = parents.map(({ name }) => side.of("table", name));
  const subject = { table: table.name };
  const staysPartition = [change.before, change.after].every(
    ({ tables }) => tables.get(id)?.partitionOf,
  );

  const attach = (parent: Table): Statement => {
    if (!table.partitionOf)
      return statement(`ALTER TABLE ${relation.sql} INHERIT ${tableSql(parent)}`, { subject });
    const sql = `ALTER TABLE ${tableSql(parent)} ATTACH PARTITION ${relation.sql} ${boundsSql(table.partitionOf.bounds)}`;
    const outside = canFail(
      `Fails if a row of ${dottedName(table)} is outside its bounds.`,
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
    return statement(withoutInheritedParts(sql, child), { subject });
  };
  return [
    {
      kind: "parent",
      id: parentsId(id),
      needs: [id, ...parentIds],
      canAlter: () => false,
      create: () => [
        ...parents.map(attach),
        ...(staysPartition ? [restoreTriggerStates(relation.sql)] : []),
      ],
      drop: (locate) => [
        ...(staysPartition ? [noteTriggerStates(quotePath(locate(id)))] : []),
        ...parentIds.map((parent) => detach(quotePath(locate(parent)), quotePath(locate(id)))),
      ],
    },
  ];
}

/** A partition that foreign keys reach into can be dropped only once it is detached. */
export function releasePartition(
  { change, side, id, table }: TableRelation,
  locate: Locate,
): Statement[] {
  const line = table.partitionOf ? ancestorsOf(side.schema, table) : [];
  const [parent, names] = [line.at(-1), line.map(({ name }) => name)];
  const isReferenced = (): boolean =>
    [...side.tables.values()].some((other) =>
      referencedTables(other).some((name) => names.includes(name)),
    );
  const parentId = parent && side.of("table", parent.name);
  if (parentId === undefined || !change.after.tables.has(parentId) || !isReferenced()) return [];
  return [
    statement(
      `ALTER TABLE ${quotePath(locate(parentId))} DETACH PARTITION ${quotePath(locate(id))}`,
    ),
  ];
}

/**
 * A child that once had its own column or constraint keeps it when the parent drops it. The models
 * don't show whether it did. It can be dropped only after the parent's, so it is not a dependant.
 */
export function dropFromChildren(
  { change, side, table }: TableRelation,
  locate: Locate,
  clause: string,
  applies: (child: Table) => boolean = () => true,
): Statement[] {
  const isAttached = (one: Table): boolean => !change.detached.has(side.of("table", one.name));
  return [...side.tables]
    .filter(([id, child]) => {
      if (!child.inherits || !applies(child) || !change.after.tables.has(id)) return false;
      const line = [...ancestorsOf(side.schema, child), child];
      return (
        line.includes(table) &&
        line.slice(line.indexOf(table) + 1).every(isAttached) &&
        child !== table
      );
    })
    .map(([id]) => statement(`ALTER TABLE ${quotePath(locate(id))} ${clause}`));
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

/** Renames the partitions' copies of a foreign key, which would keep the old name. */
export function renameInPartitions(parent: string, from: string, to: string): string {
  const body = `
DECLARE
  part regclass;
BEGIN
  FOR part IN SELECT conrelid FROM pg_constraint JOIN pg_partition_tree(${quoteText(parent)}) ON relid = conrelid
    WHERE conname = ${quoteText(from)} AND conparentid <> 0
  LOOP
    EXECUTE format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', part, ${quoteText(from)}, ${quoteText(to)});
  END LOOP;
END
`;
  return `DO ${quoteBody(body)}`;
}
