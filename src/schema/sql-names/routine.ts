// A function's signature, and the variables and statements of its body.
import { sqlPathOf } from "../names";
import type { Routine } from "../schema";
import { readExpression } from "./expression";
import type { Reader } from "./grammar";
import { asName, indexOfWord, inParentheses, isWord, type Nodes, nodesOf, splitAt } from "./nodes";
import { nameOf, startReading } from "./reading";
import { readType, rowOfModel } from "./rows";
import { type Column, type Row, UNKNOWN_ROW } from "./schema-names";
import { NO_SOURCES, type Scope, type Source } from "./scope";
import { typeAt } from "./types";

/** Reads parameters, a return type, or a list of both. Gives the parameters. */
export function readSignature(reading: Reader, nodes: Nodes): Column[] {
  return splitAt(nodes, ",").flatMap((item) => {
    const columns = isWord(item[0], "table") ? inParentheses(item[1]) : undefined;
    return columns ? readSignature(reading, columns) : readVariable(reading, NO_SOURCES, item);
  });
}

function readVariable(reading: Reader, scope: Scope, item: Nodes): Column {
  const isMode = (at: number): boolean =>
    isWord(item[at], "in", "out", "inout", "variadic", "setof", "constant");
  let at = isMode(0) ? (isMode(1) ? 2 : 1) : 0;
  // The parameter has a name if the first type is followed by more than a default.
  const after = item[typeAt(item, at).next];
  const name = (asName(after) ?? isWord(after, "in")) ? asName(item[at++]) : undefined;
  while (name && isMode(at)) at++;
  const row = readType(reading, item, at);
  readExpression(reading, scope, item.slice(Math.max(typeAt(item, at).next, at)));
  return { path: { name: name ? nameOf(name) : "" }, row: () => row };
}

/** Without its `routine`, the text is read as any statements. */
export function readBody(reading: Reader, nodes: Nodes, routine?: Routine): void {
  const unnoted = { ...reading, ...startReading(reading.names, reading.isOld) };
  const parameters = readSignature(unnoted, nodesOf(routine?.args ?? ""));
  const results = readSignature(unnoted, nodesOf(routine?.returns ?? ""));
  const variables = [...parameters, ...results];
  const rows = routine ? triggerRows(reading, routine) : { sources: [] };
  const isSql = routine?.language === "sql";
  const scopeNow = (): Scope => ({
    ...rows,
    sources: [
      ...rows.sources,
      ...variables.map(({ path, row }) => ({ name: path.name, row: row?.() ?? UNKNOWN_ROW })),
      ...(routine ? [{ name: sqlPathOf(routine).name, row: { columns: parameters } }] : []),
    ],
    row: { columns: variables },
    parameters,
    conflicts: !isSql,
  });

  let scope = scopeNow();
  let isDeclaring = false;
  for (const statement of splitAt(nodes, ";")) {
    const declare = isSql ? statement.length : indexOfWord(statement, 0, "declare");
    const opens = declare < statement.length;
    const rest = opens ? statement.slice(declare + 1) : statement;
    if (opens) readExpression(reading, scope, statement.slice(0, declare));
    isDeclaring = (isDeclaring || opens) && !isWord(rest[0], "begin");
    if (isDeclaring) {
      variables.push(readVariable(reading, scope, rest));
      scope = scopeNow();
    } else
      readExpression(
        reading,
        scope,
        rest.filter((_, at) => !isReturn(rest, at)),
      );
  }
}

/** Finds PL/pgSQL's RETURN, so that `RETURN (…)` is not read as a call. */
function isReturn(nodes: Nodes, at: number): boolean {
  const startsStatement =
    at === 0 || isWord(nodes[at - 1], "begin", "atomic", "then", "else", "loop");
  return (
    startsStatement && isWord(nodes[at], "return") && inParentheses(nodes[at + 1]) !== undefined
  );
}

/** NEW, OLD and the transition tables, with the columns of every table or view whose trigger runs it. */
function triggerRows(reading: Reader, routine: Routine): Pick<Scope, "sources" | "withQueries"> {
  const { schema } = reading.names;
  const uses = [...schema.tables.values(), ...schema.views.values()].flatMap((table) =>
    table.triggers
      .filter(({ execute }) => execute === routine.name)
      .map((trigger) => ({ table, trigger })),
  );
  if (uses.length === 0) return { sources: [] };
  const tables = [...new Set(uses.map(({ table }) => table))];
  const rows = tables.map((table) => rowOfModel(reading, table));
  const row: Row = {
    columns: rows.flatMap(({ columns }) => columns),
    isOpen: rows.some(({ isOpen }) => isOpen),
  };
  const transitions = uses.flatMap(({ trigger }) => [
    trigger.oldTable ?? [],
    trigger.newTable ?? [],
  ]);
  return {
    sources: ["new", "old"].map((name): Source => ({ name, row })),
    withQueries: new Map(transitions.flat().map((name) => [name, row])),
  };
}
