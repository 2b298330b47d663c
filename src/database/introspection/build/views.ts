import { trimSql } from "../../../schema/sql-tokens";
import type { SqlParser } from "../../sql/parser";
import type { RelationRow } from "../catalog/rows";
import { stableSql } from "../expressions/stable-sql";
import { parseStatement, treeText } from "../expressions/syntax";

/** The query without needless parentheses, unless dropping them would regroup its conditions. */
export function viewQuery(
  { query = "", prettyQuery = "" }: RelationRow,
  parser: SqlParser,
): string {
  const [exact = "", pretty = ""] = [query, prettyQuery].map((sql) => trimSql(stableSql(sql)));
  const isSame =
    treeText(parseStatement(parser, exact)) === treeText(parseStatement(parser, pretty));
  return isSame ? pretty : exact;
}
