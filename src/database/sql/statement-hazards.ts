// The hazards of one statement written by hand, as far as its parse tree shows them.
import type { DropStmt, IndexStmt, RangeVar, RenameStmt } from "libpg-query";
import type { Hazard } from "../../plan/statement";
import { alterTableHazards } from "./alter-table-hazards";
import { blocksReads, blocksWrites, breaksCode, duplicates, losesRows } from "./hazard-kinds";
import type { SqlNode } from "./parser";
import { hasOption, indexColumns, nodesIn, relationSql, textOf } from "./statement-kinds";

export function relationsIn(node: SqlNode): RangeVar[] {
  return [...nodesIn(node)].flatMap((part) => {
    if ("VacuumRelation" in part) return part.VacuumRelation.relation ?? [];
    return "RangeVar" in part ? part.RangeVar : [];
  });
}

type TableHazards = readonly [table: string, hazards: readonly Hazard[]];

export function tableHazards(node: SqlNode, sql: string): TableHazards[] {
  const on = (
    relations: readonly (RangeVar | undefined)[],
    hazards: (table: string) => Hazard[],
  ): TableHazards[] => relations.map(relationSql).map((table) => [table, hazards(table)]);

  if ("AlterTableStmt" in node) {
    const { relation, cmds = [] } = node.AlterTableStmt;
    return on([relation], (table) => alterTableHazards(table, cmds));
  }
  if ("DropStmt" in node) return dropHazards(node.DropStmt);
  if ("RenameStmt" in node) return renameHazards(node.RenameStmt);
  if ("IndexStmt" in node) {
    return on([node.IndexStmt.relation], (table) => indexHazards(table, node.IndexStmt));
  }
  if ("TruncateStmt" in node) {
    const cascades = node.TruncateStmt.behavior === "DROP_CASCADE";
    const others = cascades ? ", and of every table that refers to it" : "";
    return on(relationsIn(node), (table) => [
      losesRows(`Deletes all rows of ${table}${others}.`, table),
    ]);
  }
  if ("VacuumStmt" in node && hasOption(node.VacuumStmt.options, "full")) {
    return on(relationsIn(node), rewriteHazards);
  }
  if ("ClusterStmt" in node && node.ClusterStmt.relation) {
    return on([node.ClusterStmt.relation], rewriteHazards);
  }
  if ("ReindexStmt" in node && !hasOption(node.ReindexStmt.params, "concurrently")) {
    const { relation, name = "the database" } = node.ReindexStmt;
    const what = relation ? relationSql(relation) : name;
    return [[what, [blocksWrites(what, "it is reindexed", "Use REINDEX CONCURRENTLY.")]]];
  }
  if ("RefreshMatViewStmt" in node && !node.RefreshMatViewStmt.concurrent) {
    return on([node.RefreshMatViewStmt.relation], (view) => [
      blocksReads(view, "it is refreshed", "Use REFRESH MATERIALIZED VIEW CONCURRENTLY."),
    ]);
  }
  if ("LockStmt" in node && (node.LockStmt.mode ?? 0) >= SHARE_LOCK) {
    const blocks = node.LockStmt.mode === ACCESS_EXCLUSIVE_LOCK ? blocksReads : blocksWrites;
    return on(relationsIn(node), (table) => [blocks(table, "the migration runs")]);
  }
  // A DO block's body is only text to the parser, and may build its SQL as it runs.
  if ("DoStmt" in node && /\b(delete\s+from|truncate|drop\s+(table|column|schema))\b/i.test(sql)) {
    return [["", [losesRows("This block may delete rows, or drop what holds them.")]]];
  }
  return rowHazards(node);
}

const SHARE_LOCK = 5;
const ACCESS_EXCLUSIVE_LOCK = 8;

/** Statements that run now, so that a `DELETE` anywhere inside them does too. */
const QUERIES = ["SelectStmt", "InsertStmt", "UpdateStmt", "DeleteStmt", "MergeStmt"];

function rowHazards(node: SqlNode): TableHazards[] {
  if (!QUERIES.some((kind) => kind in node)) return [];
  // The values of a long INSERT cannot hold a statement, and are not worth walking through.
  const inside = "InsertStmt" in node ? node.InsertStmt.withClause : node;
  return [...nodesIn(inside)].flatMap((part): TableHazards[] => {
    if ("DeleteStmt" in part) {
      const { relation, whereClause, usingClause } = part.DeleteStmt;
      const table = relationSql(relation);
      const hazard =
        whereClause || usingClause
          ? losesRows(`Deletes rows of ${table}.`)
          : losesRows(`Deletes all rows of ${table}.`, table);
      return [[table, [hazard]]];
    }
    if ("MergeStmt" in part) {
      const table = relationSql(part.MergeStmt.relation);
      const deletes = part.MergeStmt.mergeWhenClauses?.some(
        (when) => "MergeWhenClause" in when && when.MergeWhenClause.commandType === "CMD_DELETE",
      );
      return deletes ? [[table, [losesRows(`Deletes rows of ${table}.`)]]] : [];
    }
    if (!("UpdateStmt" in part) || part.UpdateStmt.whereClause) return [];
    const table = relationSql(part.UpdateStmt.relation);
    const advice = "On a large table, update in batches.";
    return [[table, [blocksWrites(`the rows of ${table}`, "all of them are updated", advice)]]];
  });
}

function rewriteHazards(table: string): Hazard[] {
  return [
    { kind: "rewrites-table", message: `Rewrites all of ${table}.` },
    blocksReads(table, "it is rewritten"),
  ];
}

function dropHazards({
  objects = [],
  removeType = "OBJECT_TABLE",
  behavior,
}: DropStmt): TableHazards[] {
  return objects.map((object) => {
    const names = [...nodesIn(object)].flatMap((part) => textOf(part) ?? []);
    const name = relationSql({ relname: names.at(-1), schemaname: names.at(-2) });
    const hazards: Hazard[] = [];
    if (removeType === "OBJECT_TABLE") {
      hazards.push(losesRows(`Drops the table ${name} with its rows.`, name));
    } else if (behavior === "DROP_CASCADE" && !/VIEW|INDEX|TRIGGER|POLICY|RULE/.test(removeType)) {
      hazards.push(losesRows(`Drops all that depends on ${name}, which may be tables or columns.`));
    }
    if (/TABLE$|VIEW$/.test(removeType)) hazards.push(breaksCode(name));
    return [name, hazards];
  });
}

function renameHazards({
  renameType = "OBJECT_TABLE",
  relation,
  subname,
}: RenameStmt): TableHazards[] {
  const table = relationSql(relation);
  if (renameType === "OBJECT_COLUMN") return [[table, [breaksCode(`${table}.${subname}`)]]];
  return /TABLE$|VIEW$/.test(renameType) ? [[table, [breaksCode(table)]]] : [];
}

function indexHazards(table: string, index: IndexStmt): Hazard[] {
  const advice = "Use CREATE INDEX CONCURRENTLY, under the line -- NO TRANSACTION.";
  const hazards = index.concurrent ? [] : [blocksWrites(table, "the index is built", advice)];
  if (!index.unique) return hazards;
  const columns = indexColumns(index);
  const isPlain = !index.whereClause && !columns.includes("");
  return [...hazards, duplicates(table, isPlain ? columns : [], index.nulls_not_distinct)];
}
