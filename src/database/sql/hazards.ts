// The hazards of statements written by hand, each allowing for the statements before it.
import type { WrittenHazard } from "../migration";
import { locksExclusively } from "./alter-table-hazards";
import type { ParsedStatement, SqlNode } from "./parser";
import { relationsIn, tableHazards } from "./statement-hazards";
import { relationSql, setsSession } from "./statement-kinds";

/** Gives a function that must be called for each statement, in order. */
export function trackHazards(
  inOneTransaction: boolean,
): (statement: ParsedStatement) => WrittenHazard[] {
  /** Tables that the migration created, which have no clients yet and no data to lose. */
  const fresh = new Set<string>();
  const changed = new Set<string>();
  const locked = new Set<string>();
  let allChanged = false;
  return ({ node, sql }) => {
    const hazards = tableHazards(node, sql)
      .filter(([table]) => !fresh.has(table))
      .flatMap(([table, found]) =>
        found
          .map((hazard) => (allChanged || changed.has(table) ? outdated(hazard) : hazard))
          .map((hazard) => (locked.has(table) ? underLock(hazard, table) : hazard)),
      );
    if ("CreateStmt" in node && !node.CreateStmt.if_not_exists) {
      fresh.add(relationSql(node.CreateStmt.relation));
    }
    if ("RenameStmt" in node) {
      fresh.delete(relationSql({ ...node.RenameStmt.relation, relname: node.RenameStmt.newname }));
    }
    if (inOneTransaction && "AlterTableStmt" in node) {
      const { relation, cmds = [] } = node.AlterTableStmt;
      if (locksExclusively(cmds)) locked.add(relationSql(relation));
    }
    if (redirectsNames(node, sql)) fresh.clear();
    for (const table of tablesWritten(node)) changed.add(table);
    allChanged ||= "DoStmt" in node || "CallStmt" in node || redirectsNames(node, sql);
    return hazards;
  };
}

function underLock(hazard: WrittenHazard, table: string): WrittenHazard {
  if (hazard.kind !== "blocks-writes") return hazard;
  return {
    kind: "blocks-reads",
    message: `${hazard.message} Reads wait too, since an earlier statement has locked ${table}.`,
    advice: "Move this statement to a migration of its own.",
  };
}

function outdated(hazard: WrittenHazard): WrittenHazard {
  return hazard.probe ? { ...hazard, afterChanges: true } : hazard;
}

function redirectsNames(node: SqlNode, sql: string): boolean {
  return (setsSession(node) || "VariableSetStmt" in node) && /search_path|schema/i.test(sql);
}

function tablesWritten(node: SqlNode): string[] {
  if ("InsertStmt" in node) return [relationSql(node.InsertStmt.relation)];
  if ("UpdateStmt" in node) return [relationSql(node.UpdateStmt.relation)];
  if ("DeleteStmt" in node) return [relationSql(node.DeleteStmt.relation)];
  if ("MergeStmt" in node) return [relationSql(node.MergeStmt.relation)];
  if ("RenameStmt" in node) return [relationSql(node.RenameStmt.relation)];
  if ("TruncateStmt" in node) return relationsIn(node).map(relationSql);
  return [];
}
