import { constraintsOf, type TableConstraint } from "../../schema/constraints";
import { dottedName, sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { renderKey } from "../../schema/sql-text";
import {
  ancestorsOf,
  fieldsOf,
  ownsSequence,
  parentsOf,
  referencedTables,
} from "../../schema/table-parts";
import type { Change } from "../change";
import { conversionId } from "../conversions";
import { isInMixedFamily } from "../detached";
import { breaksCode, losesData, rewritesTable } from "../hazards";
import type { Id } from "../identity";
import { probe, tableSql } from "../probes";
import { arraySql } from "../safeguard";
import type { SequencePlan } from "../sequence-plan";
import type { Side } from "../side";
import type { Hazard, Statement } from "../statement";
import { sqlWriter, trace, type Writer } from "../writer";
import { columnClause, columnObjects } from "./column";
import { overrideObjects } from "./column-rules";
import { withComment } from "./comment";
import { constraintObjects } from "./constraint";
import { type Build, clauses, type DatabaseObject, statement } from "./database-object";
import { serverId } from "./environment";
import { memberObjects } from "./members";
import { optionChanges, optionsClause, parameterChanges, withClause } from "./parameters";
import { boundsSql, parentObjects, releasePartition } from "./parent";
import { memberIds, type TableRelation } from "./relation";

export function tableObjects(
  change: Change,
  side: Side,
  sequencePlan: SequencePlan,
  table: Table,
): DatabaseObject[] {
  const id = side.of("table", table.name);
  const path = sqlPathOf(table);
  const label = table.foreign ? "FOREIGN TABLE" : "TABLE";
  const relation: TableRelation = {
    change,
    side,
    id,
    name: table.name,
    label,
    path,
    sql: quotePath(path),
    table,
    sequencePlan,
    memberId: memberIds(id),
  };

  const columns = side.columnsOf(table).flatMap((column) => columnObjects(relation, column));
  const constraints = constraintsFor(relation).flatMap((constraint) =>
    constraintObjects(relation, constraint),
  );
  const parents = parentsOf(table).map((name) => side.of("table", name));
  const server = table.foreign && serverId(table.foreign.server);
  const object: DatabaseObject = {
    kind: "table",
    id,
    // A foreign table holds no rows of its own.
    role: table.foreign ? undefined : "data",
    needs: [
      ...(server ? [server] : []),
      ...trace(side, table, (writer) => partitioningSql(table, writer) ?? "").objects,
    ],
    follows: [
      ...parents,
      ...inheritedConversions(relation),
      // A child is dropped before its inherited columns, so that its objects cannot block them.
      ...(side === change.before && parents.length > 0
        ? fieldsOf(side.schema, table)
            .map(({ name }) => side.column(table, name))
            .filter((column) => side.columns.get(column)?.table !== table)
        : []),
      ...columns.flatMap(({ kind, needs }) =>
        kind === "column" || kind === "generated-column" ? needs.filter((need) => need !== id) : [],
      ),
    ],
    definition: server,
    catalogName: {
      label,
      path,
      namespaces: ["relation", "type"],
      subject: { table: table.name },
      isQueried: true,
    },
    create: (build) => createTable(relation, constraints, build),
    alter: () => alterTable(relation),
    drop: (locate) => [
      ...releasePartition(relation, locate),
      statement(`DROP ${label} ${quotePath(locate(id))}`, {
        hazards: dropHazards(change, id, table),
        // The table's foreign keys have triggers on the tables that they refer to.
        locks: referencedTables(table).map((name) => ({
          table: side.of("table", name),
          mode: "ACCESS EXCLUSIVE",
        })),
        subject: { table: table.name },
      }),
    ],
  };
  return [
    ...withComment(object, table.comment),
    ...columns,
    ...overrideObjects(relation),
    ...constraints,
    ...parentObjects(relation),
    ...memberObjects(relation, table),
  ];
}

/** A new child is created after those conversions of its parent that would not reach it. */
function inheritedConversions({ side, table }: TableRelation): Id[] {
  if (!isInMixedFamily(side.schema, table)) return [];
  return ancestorsOf(side.schema, table).map(({ name }) => conversionId(side.of("table", name)));
}

/** A table keeps the checks of its parents when it is detached, and needs them to be attached. */
function constraintsFor({ change, side, id, table }: TableRelation): TableConstraint[] {
  const own = constraintsOf(side.schema, table);
  if (!change.detached.has(id)) return own;
  const inherited = ancestorsOf(side.schema, table)
    .flatMap((ancestor) => constraintsOf(side.schema, ancestor))
    .filter((constraint) => constraint.kind === "check" && !constraint.noInherit)
    .filter(({ sqlName }) => !own.some((constraint) => constraint.sqlName === sqlName));
  return [...own, ...inherited.map(({ comment, ...constraint }) => constraint)];
}

function partitioningSql({ partitionBy }: Table, writer: Writer): string | undefined {
  if (!partitionBy) return undefined;
  const keys = partitionBy.keys.map((key) => renderKey(key, writer));
  return `PARTITION BY ${partitionBy.strategy.toUpperCase()} (${keys.join(", ")})`;
}

function createTable(
  relation: TableRelation,
  constraints: readonly DatabaseObject[],
  build: Build,
): Statement[] {
  const { side, table } = relation;
  const writer = sqlWriter(side.schema, table);
  const columns = side.columnsOf(table);
  build.includeAll(columns.map(({ id }) => id));
  const lines = columns.map((column) => columnClause(relation, column, build).sql);
  const merged = new Set<string>();
  for (const { id, inline } of constraints) {
    if (!inline || (inline.merges !== undefined && merged.has(inline.merges)) || !build.include(id))
      continue;
    if (inline.merges !== undefined) merged.add(inline.merges);
    lines.push(inline.sql());
  }

  const { partitionOf, inherits = [], foreign } = table;
  const server = foreign && (side.schema.servers.get(foreign.server) ?? { name: foreign.server });
  const sql = clauses(
    "CREATE",
    table.unlogged && "UNLOGGED",
    `${relation.label} ${relation.sql}`,
    partitionOf && `PARTITION OF ${writer.table(partitionOf.table).name}`,
    lines.length > 0 ? `(\n  ${lines.join(",\n  ")}\n)` : !partitionOf && "()",
    partitionOf && boundsSql(partitionOf.bounds),
    inherits.length > 0 &&
      `INHERITS (${inherits.map((name) => writer.table(name).name).join(", ")})`,
    partitioningSql(table, writer),
    withClause(table.with),
    server && `SERVER ${quoteName(sqlNameOf(server))}`,
    optionsClause(foreign?.options),
  );
  return [statement(sql, { subject: { table: table.name } })];
}

function alterTable({ change, id, label, sql, table }: TableRelation): Statement[] {
  const old = change.before.tables.get(id) ?? table;
  const alter = (clause: string, hazards: readonly Hazard[] = []): Statement =>
    statement(`ALTER ${label} ${sql} ${clause}`, { hazards, subject: { table: table.name } });
  const changes = [
    ...parameterChanges(old.with, table.with),
    ...optionChanges(old.foreign?.options, table.foreign?.options),
  ];
  const statements = changes.map((clause) => alter(clause));
  if (old.unlogged === table.unlogged) return statements;
  const hazards = rewritesTable(table, "Do it while the table is small or little used.");
  return [...statements, alter(table.unlogged ? "SET UNLOGGED" : "SET LOGGED", hazards)];
}

function dropHazards(change: Change, id: Id, table: Table): Hazard[] {
  const label = dottedName(table);
  const breaks = breaksCode(
    `Code that uses ${label} fails.`,
    "Deploy code that does without it first.",
  );
  if (table.foreign) {
    if (!change.after.tables.has(id)) return [breaks];
    const restart = losesData(
      `The foreign table ${label} is made anew, so its sequences start again.`,
      "Set them with setval in a SQL migration.",
    );
    return table.fields.some(ownsSequence) ? [restart] : [];
  }
  // Unmodelled partitions are dropped with their parent. Modelled ones are counted separately.
  const { schema } = change.before;
  const partitions = table.partitionBy
    ? [...schema.tables.values()].filter((one) => ancestorsOf(schema, one).includes(table))
    : undefined;
  const source = partitions
    ? `${tableSql(table)} WHERE tableoid <> ALL (${arraySql(partitions.map(tableSql), "regclass")})`
    : `ONLY ${tableSql(table)}`;
  const rows = probe(`SELECT count(*) FROM ${source}`, (n, s) => `drops ${n} row${s}`);
  const advice =
    "If it has a new name, say so with :migrate {:renamed-from …}. Otherwise back it up first.";
  return [losesData(`Drops the table ${label} and all its rows.`, advice, rows), breaks];
}
