import type { Node } from "libpg-query";
import { namesIn, walk } from "../introspection/expressions/syntax";

/** Statements about rows, roles, whole databases or the session, and not about the schema. */
const IRRELEVANT = new Set(
  `AlterDatabaseRefreshCollStmt AlterDatabaseSetStmt AlterDatabaseStmt AlterDefaultPrivilegesStmt
  AlterOwnerStmt AlterRoleSetStmt AlterRoleStmt AlterSystemStmt ClusterStmt CopyStmt CreateRoleStmt
  CreateTableSpaceStmt CreatedbStmt DeleteStmt DropRoleStmt DropdbStmt GrantRoleStmt GrantStmt
  InsertStmt RefreshMatViewStmt SecLabelStmt TransactionStmt UpdateStmt VacuumStmt`.split(/\s+/),
);
const DATA_FUNCTIONS = /^(setval|lo_\w+|lowrite|pg_restore_\w+_stats)$/;
const FOREIGN_OBJECTS = [
  "OBJECT_DATABASE",
  "OBJECT_EXTENSION",
  "OBJECT_LARGEOBJECT",
  "OBJECT_ROLE",
];

/**
 * A `clearing` statement removes what an earlier restore left, and may well fail. One that
 * `connects` would reach another server or holds a password, so it is never run.
 */
export type StatementRole = "schema" | "irrelevant" | "clearing" | "connects";

export function roleOf(node: Node): StatementRole {
  const [kind = ""] = Object.keys(node);
  if (IRRELEVANT.has(kind)) return "irrelevant";
  if (/Subscription|UserMapping|ImportForeignSchema/.test(kind)) return "connects";
  if ("VariableSetStmt" in node)
    return node.VariableSetStmt.name === "search_path" ? "schema" : "irrelevant";
  if ("CommentStmt" in node)
    return FOREIGN_OBJECTS.includes(node.CommentStmt.objtype ?? "") ? "irrelevant" : "schema";
  if ("SelectStmt" in node) {
    let isData = false;
    walk(node, (key, name) => {
      isData ||= key === "funcname" && DATA_FUNCTIONS.test(namesIn(name as Node[]).at(-1) ?? "");
    });
    return isData ? "irrelevant" : "schema";
  }
  if ("AlterTableStmt" in node) {
    const commands = (node.AlterTableStmt.cmds ?? []).flatMap((one) =>
      "AlterTableCmd" in one ? [one.AlterTableCmd] : [],
    );
    if (commands.every(({ subtype }) => subtype === "AT_ChangeOwner")) return "irrelevant";
    const clears = commands.every(
      ({ subtype = "", def }) =>
        subtype.startsWith("AT_Drop") || (subtype === "AT_ColumnDefault" && !def),
    );
    return clears ? "clearing" : "schema";
  }
  return "DropStmt" in node ? "clearing" : "schema";
}
