// Every condition on a table's rows: its checks, those of its domains, and its partitions' bounds.
import type { SqlParser } from "../../../database/sql/parser";
import { constraintsOf } from "../../../schema/constraints";
import { call, type Expression, mapExpression, partsOf } from "../../../schema/expression";
import { type Name, sqlNameOf, sqlPathOf } from "../../../schema/names";
import type { Schema, Table } from "../../../schema/schema";
import {
  isGroup,
  isWord,
  splitAt,
  textOf,
  type TokenNode,
  tokenTree,
} from "../../../schema/sql-names/nodes";
import { expressionSql } from "../../../schema/sql-text";
import { sqlTokens } from "../../../schema/sql-tokens";
import { ancestorsOf } from "../../../schema/table-parts";
import type { Check, SeedColumn } from "../seed-table";
import { readCondition } from "./read-condition";

interface Context {
  readonly schema: Schema;
  readonly table: Table;
  readonly partitions: readonly Table[];
  readonly columnNamed: ReadonlyMap<Name, SeedColumn>;
  readonly parser: SqlParser;
}

/** The columns that an expression reads. A generated column is replaced by those that it reads. */
export function columnsIn(
  expression: Expression,
  columnNamed: ReadonlyMap<Name, SeedColumn>,
): SeedColumn[] {
  const used = partsOf(expression).flatMap((part) => {
    if (part.kind === "column") return columnNamed.get(part.name) ?? [];
    const words = part.kind === "raw" ? sqlTokens(part.sql).map(({ value }) => value) : [];
    return words.flatMap(
      (word) => [...columnNamed.values()].find(({ sqlName }) => sqlName === word) ?? [],
    );
  });
  const others = (column: SeedColumn): ReadonlyMap<Name, SeedColumn> =>
    new Map([...columnNamed].filter(([, other]) => other !== column));
  return [
    ...new Set(
      used.flatMap((column) =>
        column.formula ? columnsIn(column.formula, others(column)) : column,
      ),
    ),
  ];
}

export function checksOf(context: Context): Check[] {
  const { schema, table, partitions, columnNamed, parser } = context;
  const columns = [...columnNamed.values()];
  const check = (name: string, label: string, condition: Expression): Check => {
    return { kind: "check", name, label, condition, columns: columnsIn(condition, columnNamed) };
  };
  const labelOf = (name: string, written: Expression): string =>
    `the check ${name} (${expressionSql(written, schema, table)})`;

  const own = [...ancestorsOf(schema, table), table, ...partitions].flatMap((owner) =>
    constraintsOf(schema, owner).flatMap((one) => {
      if (one.kind !== "check" || (one.noInherit && owner !== table)) return [];
      return check(
        one.sqlName,
        labelOf(one.sqlName, one.check),
        readCondition(one.check, columns, parser),
      );
    }),
  );

  const ofDomains = columns.flatMap(({ field, domains }) =>
    domains.flatMap((domain) => {
      const first = domain.check
        ? [{ name: domain.checkName ?? `${sqlPathOf(domain).name}_check`, check: domain.check }]
        : [];
      return [...first, ...(domain.moreChecks ?? [])].map((one) => {
        const value = readCondition(one.check, [{ field, sqlName: "value" }], parser);
        const condition = mapExpression(value, (part) =>
          part.kind === "column" ? { kind: "column", name: field.name } : part,
        );
        const name = sqlNameOf(one);
        return check(
          name,
          labelOf(name, one.check),
          field.type.array === undefined
            ? condition
            : call("every", { kind: "column", name: field.name }, condition),
        );
      });
    }),
  );

  const routed = table.partitionBy && readCondition(routingOf(context, table), columns, parser);
  return [
    ...own,
    ...ofDomains,
    ...(routed ? [check("", "the bounds of any partition", routed)] : []),
  ];
}

/** The condition under which some partition takes a row. */
function routingOf(context: Context, parent: Table): Expression {
  const [key] = parent.partitionBy?.keys ?? [];
  if (!key) return call("and");
  const children = context.partitions.filter(
    ({ partitionOf }) => partitionOf?.table === parent.name,
  );
  const routes = children.map((child) =>
    call("and", ...boundsOf(key, child.partitionOf?.bounds ?? ""), routingOf(context, child)),
  );
  return call("or", ...routes);
}

/** Only the first key of a range counts. A hash partition and the default one take any row. */
function boundsOf(key: Expression, bounds: string): Expression[] {
  const [word, first, , second] = tokenTree(bounds);
  const valuesIn = (group: TokenNode | undefined): Expression[] =>
    splitAt(isGroup(group) ? group.items : [], ",")
      .map((pieces) => ({ kind: "raw", sql: textOf(bounds, pieces) }) as const)
      .filter(({ sql }) => !/^(minvalue|maxvalue|null)$/i.test(sql));
  const given = call("is_not", key, { kind: "null" });
  if (isWord(word, "in")) return [given, call("in", key, { kind: "list", items: valuesIn(first) })];
  if (!isWord(word, "from")) return [];
  const [[from], [to]] = [valuesIn(first), valuesIn(second)];
  return [given, ...(from ? [call(">=", key, from)] : []), ...(to ? [call("<", key, to)] : [])];
}
