// Compares SQL without the server, by the parts that every spelling of it has.
import type { A_Const, A_Expr, FuncCall, Node, RangeVar, SubLink, WindowDef } from "libpg-query";
import { constantText, namesIn, walk } from "../introspection/expressions/syntax";

const OPERATORS_OF: Readonly<Record<string, readonly string[]>> = {
  AEXPR_BETWEEN: [">=", "<="],
  AEXPR_NOT_BETWEEN: ["<", ">"],
  AEXPR_BETWEEN_SYM: [">=", "<="],
  AEXPR_NOT_BETWEEN_SYM: ["<", ">"],
};

/** Constants, operators, functions and relations, in order, and perhaps columns. */
function atomsOf(tree: unknown, withColumns: boolean): string[] {
  const atoms: string[] = [];
  const positions = new Set<unknown>();
  walk(tree, (key, value) => {
    // A number there stands for a column, and PostgreSQL writes that column back instead.
    if (key === "groupClause" || key === "distinctClause") {
      for (const item of value as Node[]) if ("A_Const" in item) positions.add(item.A_Const);
    }
    if (key === "node" && "A_Const" in (value as Node))
      positions.add(Object.values(value as Node)[0]);
    if (key === "typeName") walk(value, (_, inner) => positions.add(inner));
    if (positions.has(value)) return;
    if (key === "A_Const")
      atoms.push(...[constantText(value as A_Const) ?? []].flat().map((text) => `'${text}`));
    if (key === "FuncCall") atoms.push(`${namesIn((value as FuncCall).funcname).at(-1)}()`);
    if (key === "RangeVar") atoms.push(`from ${(value as RangeVar).relname}`);
    if (key === "nulltesttype" || key === "booltesttype" || key === "jointype")
      atoms.push(String(value));
    if (key === "ColumnRef" && withColumns)
      atoms.push(`.${namesIn((value as { fields: Node[] }).fields).at(-1)}`);
    if (key === "A_Expr") {
      const { kind = "", name } = value as A_Expr;
      atoms.push(...(OPERATORS_OF[kind] ?? namesIn(name).slice(-1)));
    }
  });
  return atoms;
}

/** With these, PostgreSQL writes back other columns than the text names. */
const IMPLY_COLUMNS = [
  "A_Star",
  "ParamRef",
  "usingClause",
  "isNatural",
  "sortClause",
  "groupClause",
];

export function haveSameAtoms(left: Node, right: Node): boolean {
  let withColumns = true;
  walk([left, right], (key) => (withColumns &&= !IMPLY_COLUMNS.includes(key)));
  return setText(atomsOf(left, withColumns)) === setText(atomsOf(right, withColumns));
}

function setText(items: Iterable<string>): string {
  return JSON.stringify([...new Set(items)].sort());
}

const UNSHOWN_VALUES = ["limitCount", "limitOffset", "valuesLists", "startOffset", "endOffset"];

/** The parts of a query that its plan does not show, on some or all versions of PostgreSQL. */
export function unplannedParts(query: Node): string {
  const parts: string[] = [];
  walk(query, (key, value) => {
    if (UNSHOWN_VALUES.includes(key)) parts.push(`${key} ${atomsOf(value, true).join()}`);
    if (key === "RangeVar") {
      const { relname, inh } = value as RangeVar;
      parts.push(`from ${inh ? "" : "only "}${relname}`);
    }
    if (key === "strength" || key === "waitPolicy" || value === "LIMIT_OPTION_WITH_TIES")
      parts.push(String(value));
    if (key === "over" || key === "WindowDef")
      parts.push(`frame ${(value as WindowDef).frameOptions}`);
    if (key === "SubLink") {
      const { subLinkType, operName, testexpr } = value as SubLink;
      parts.push([subLinkType, namesIn(operName).at(-1) ?? "=", ...atomsOf(testexpr, true)].join());
    }
  });
  return setText(parts);
}
