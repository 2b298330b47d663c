import type { TableConstraint } from "../../schema/constraints";
import type { Table } from "../../schema/schema";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { ancestorsOf, ownsSequence } from "../../schema/table-parts";
import type { Change } from "../change";
import { resultsOf } from "../function-results";
import type { Id } from "../identity";
import { existingTable } from "../probes";
import type { Side } from "../side";
import type { Statement } from "../statement";
import { sqlWriter, trace } from "../writer";
import { notNullId } from "./column-rules";
import { withComment } from "./comment";
import { constraintHazards, validationHazards } from "./constraint-hazards";
import { constraintSql } from "./constraint-sql";
import { clauses, type DatabaseObject, type Locate, statement } from "./database-object";
import { dropFromChildren, parentsId, renameInPartitions } from "./parent";
import { includedColumns, keyId, primaryKeyId, type TableRelation } from "./relation";

const KINDS = {
  "primary-key": "key",
  unique: "key",
  exclude: "key",
  check: "check",
  "foreign-key": "foreign-key",
} as const;

const NOT_VALID = "NOT VALID";

export function constraintObjects(
  relation: TableRelation,
  constraint: TableConstraint,
): DatabaseObject[] {
  const { side, table } = relation;
  const kind = KINDS[constraint.kind];
  const traced = trace(side, table, (writer) => constraintSql(constraint, writer));
  const id = relation.memberId("constraint", traced.definition);
  const name = quoteName(constraint.sqlName);
  const validity = "notValid" in constraint && constraint.notValid ? NOT_VALID : "";
  const isKey = constraint.kind === "primary-key" || constraint.kind === "unique";
  const subject = {
    table: table.name,
    ...(constraint.field !== undefined && { field: constraint.field }),
  };
  const clause = (): string =>
    clauses(
      `CONSTRAINT ${name}`,
      constraintSql(constraint, sqlWriter(side.schema, table)),
      validity,
    );
  const alterTable = (sql: string, rest: Omit<Statement, "sql">): Statement[] => [
    statement(`ALTER TABLE ${relation.sql} ${sql}`, { subject, ...rest }),
  ];
  const { provides, needs } = keyTies(relation, constraint);
  const referenced =
    constraint.kind === "foreign-key" ? [side.of("table", constraint.references.table)] : [];
  // PostgreSQL validates a foreign key with a query, which row security applies to.
  const queries =
    referenced.length > 0 && !validity && hasValues(relation, constraint)
      ? [relation.id, ...referenced]
      : [];
  const dropClause = (locate: Locate, clause: string): Statement =>
    statement(
      `ALTER TABLE ${quotePath(locate(relation.id))} ${clause} ${quoteName(locate(id).name)}`,
      {
        subject,
        locks: referenced.map((one) => ({ table: one, mode: "ACCESS EXCLUSIVE" })),
      },
    );

  const object: DatabaseObject = {
    kind,
    id,
    owner: relation.id,
    provides,
    needs: [relation.id, ...traced.objects, ...traced.columns, ...needs],
    reads: isKey
      ? includedColumns(relation, constraint.include)
      : [...traced.columns, ...(kind === "key" ? traced.objects.map(resultsOf) : [])],
    options: constraint.deferrable && ["DEFERRABLE"],
    uniqueColumns: isKey ? traced.columns : undefined,
    definition: validity,
    canAlter: (before) => before.definition === validity || before.definition === NOT_VALID,
    catalogName: {
      label: "CONSTRAINT",
      path: { ...relation.path, name: constraint.sqlName },
      namespaces: kind === "key" ? ["member", "relation"] : ["member"],
      // ALTER FOREIGN TABLE cannot rename a constraint.
      parent: { id: relation.id, name: relation.name, label: "TABLE" },
      ...(kind === "foreign-key" && table.partitionBy && { renameCopies: renameInPartitions }),
    },
    // CREATE TABLE would make any constraint valid.
    ...(kind !== "foreign-key" &&
      !validity && {
        inline: { sql: clause, merges: kind === "key" ? traced.columns.join() : undefined },
      }),
    create: (build) =>
      alterTable(`ADD ${clause()}`, {
        hazards: validity ? [] : constraintHazards(relation, constraint, build.restores(id)),
        ...(kind === "foreign-key" && {
          letsReadsPass: true,
          locks: [relation.id, ...referenced].map((one) => ({
            table: one,
            mode: "SHARE ROW EXCLUSIVE",
          })),
          queries,
        }),
      }),
    alter: (before) =>
      before.definition === validity
        ? []
        : alterTable(`VALIDATE CONSTRAINT ${name}`, {
            hazards: validationHazards(relation, constraint),
            letsReadsPass: true,
            queries,
          }),
    ...(constraint.kind === "unique" && {
      dropIfExists: (locate) => dropClause(locate, "DROP CONSTRAINT IF EXISTS"),
    }),
    drop: (locate) => [
      dropClause(locate, "DROP CONSTRAINT"),
      ...(constraint.kind === "check" && !constraint.noInherit
        ? dropFromChildren(relation, locate, `DROP CONSTRAINT IF EXISTS ${name}`)
        : []),
    ],
  };
  return withComment(object, constraint.comment);
}

/** Whether existing rows can have values for the key. A new column without a default has none. */
function hasValues({ change, side, table }: TableRelation, key: TableConstraint): boolean {
  if (key.kind !== "foreign-key" || !existingTable(change, table)) return false;
  return key.fields.some((name) => {
    const id = side.column(table, name);
    const field = change.before.columns.has(id) ? undefined : side.columns.get(id)?.field;
    if (!field || field.type.kind !== "builtin" || ownsSequence(field)) return true;
    return (field.default ?? field.generated ?? change.hintOf(id)?.backfill) !== undefined;
  });
}

/** The target's partitions that are detached or dropped, which a foreign key to it prevents. */
function movingPartitions(change: Change, side: Side, target: Table): Id[] {
  if (!target.partitionBy) return [];
  const goes = !change.after.tables.has(side.of("table", target.name));
  return [...side.tables]
    .filter(
      ([id, table]) =>
        (goes || change.detached.has(id)) && ancestorsOf(side.schema, table).includes(target),
    )
    .map(([id]) => (change.detached.has(id) ? parentsId(id) : id));
}

function keyTies(
  { change, side, table, id }: TableRelation,
  constraint: TableConstraint,
): Record<"provides" | "needs", Id[]> {
  if (constraint.kind === "check" || constraint.kind === "exclude")
    return { provides: [], needs: [] };
  if (constraint.kind === "foreign-key") {
    const target = side.schema.tables.get(constraint.references.table) ?? table;
    const columns = constraint.references.fields.map((field) => side.column(target, field));
    // A partition has the keys of its ancestors.
    const holders = [target, ...(target.partitionOf ? ancestorsOf(side.schema, target) : [])];
    const keys = holders.map(({ name }) => keyId(side.of("table", name), columns));
    return { provides: [], needs: [...keys, ...movingPartitions(change, side, target)] };
  }
  const columns = constraint.fields.map((field) => side.column(table, field));
  if (constraint.kind === "unique") return { provides: [keyId(id, columns)], needs: [] };
  return { provides: [keyId(id, columns), primaryKeyId(id)], needs: columns.map(notNullId) };
}
