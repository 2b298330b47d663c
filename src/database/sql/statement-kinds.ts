// What the parse tree says about how a statement must be run.
import type { IndexStmt, RangeVar } from "libpg-query";
import { quotePath } from "../../schema/sql-quote";
import type { SqlNode } from "./parser";

export function hasOption(options: readonly SqlNode[] | undefined, name: string): boolean {
  return options?.some((option) => "DefElem" in option && option.DefElem.defname === name) ?? false;
}

export function textOf(node: SqlNode | undefined): string | undefined {
  if (node && "String" in node) return node.String.sval;
  return node && "A_Const" in node ? node.A_Const.sval?.sval : undefined;
}

export function relationSql({ schemaname, relname = "" }: RangeVar = {}): string {
  return quotePath({ schema: schemaname, name: relname });
}

/** An expression has the empty name. */
export function indexColumns({ indexParams = [] }: IndexStmt): string[] {
  return indexParams.map((element) => ("IndexElem" in element && element.IndexElem.name) || "");
}

/** Every node of the tree, outermost first. */
export function* nodesIn(value: unknown): Generator<SqlNode> {
  if (typeof value !== "object" || value === null) return;
  if (/^[A-Z]/.test(Object.keys(value)[0] ?? "")) yield value as SqlNode;
  for (const inner of Object.values(value)) yield* nodesIn(inner);
}

const NEVER_IN_TRANSACTION = [
  "AlterSystemStmt",
  "CreatedbStmt",
  "DropdbStmt",
  "CreateTableSpaceStmt",
  "DropTableSpaceStmt",
];

/** Whether PostgreSQL always refuses the statement inside a transaction. */
export function refusesTransaction(node: SqlNode): boolean {
  if ("IndexStmt" in node) return node.IndexStmt.concurrent === true;
  if ("DropStmt" in node) return node.DropStmt.concurrent === true;
  if ("VacuumStmt" in node) return node.VacuumStmt.is_vacuumcmd === true;
  if ("ReindexStmt" in node) {
    const { params, relation } = node.ReindexStmt;
    return relation === undefined || hasOption(params, "concurrently");
  }
  if ("AlterTableStmt" in node) {
    return [...nodesIn(node)].some(
      (part) => "PartitionCmd" in part && part.PartitionCmd.concurrent,
    );
  }
  return NEVER_IN_TRANSACTION.some((kind) => kind in node);
}

/** Whether all that the statement does is change a setting for the rest of the session. */
export function setsSession(node: SqlNode): boolean {
  if ("VariableSetStmt" in node) {
    const { is_local, name = "" } = node.VariableSetStmt;
    return !is_local && !/^transaction/i.test(name);
  }
  if (!("SelectStmt" in node) || node.SelectStmt.fromClause) return false;
  const [target, ...others] = node.SelectStmt.targetList ?? [];
  const value = target && "ResTarget" in target ? target.ResTarget.val : undefined;
  if (others.length > 0 || !value || !("FuncCall" in value)) return false;
  const local = value.FuncCall.args?.[2];
  const isLocal = local && "A_Const" in local && local.A_Const.boolval?.boolval;
  return textOf(value.FuncCall.funcname?.at(-1)) === "set_config" && !isLocal;
}

/** The level that a `BEGIN` or `SET TRANSACTION` asks for. */
export function isolationOf(node: SqlNode): string | undefined {
  if (!("TransactionStmt" in node || "VariableSetStmt" in node)) return undefined;
  if ("VariableSetStmt" in node && node.VariableSetStmt.name !== "TRANSACTION") return undefined;
  for (const part of nodesIn(node)) {
    if ("DefElem" in part && part.DefElem.defname === "transaction_isolation") {
      return textOf(part.DefElem.arg);
    }
  }
  return undefined;
}
