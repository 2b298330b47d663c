// The arguments and result of a function, apart from how they are spelled.
import type { CreateFunctionStmt, FunctionParameter, TypeName } from "libpg-query";
import type { Routine } from "../../../schema/schema";
import { splitAt, textOf, tokenTree } from "../../../schema/sql-names/nodes";
import type { SqlParser } from "../../sql/parser";
import { typeKey } from "./column-types";
import { namesIn, parseStatement } from "./syntax";

export interface Signature {
  /** What tells a function from its overloads. */
  readonly inputs: string;
  /** All names, modes and types of its arguments and its result. */
  readonly shape: string;
  /** The SQL of each argument's default, with the type that it is assigned to. */
  readonly defaults: readonly ({ readonly sql: string; readonly type: TypeName } | undefined)[];
}

const RESULT_MODES = ["FUNC_PARAM_OUT", "FUNC_PARAM_TABLE"];

/** `columnType` gives the key of the type that `table.column%TYPE` stands for. */
export function signatureOf(
  parser: SqlParser,
  { args = "", returns }: Pick<Routine, "args" | "returns">,
  columnType: (path: readonly string[]) => string | undefined = () => undefined,
): Signature | undefined {
  const result = returns === undefined ? "" : `RETURNS ${returns}`;
  const node = parseStatement(parser, `CREATE FUNCTION f(${args}\n) ${result}\nAS ''`);
  if (!node || !("CreateFunctionStmt" in node)) return undefined;
  const statement: CreateFunctionStmt = node.CreateFunctionStmt;
  const parameters = (statement.parameters ?? []).flatMap((one): FunctionParameter[] =>
    "FunctionParameter" in one ? [one.FunctionParameter] : [],
  );
  const keyOf = (type: TypeName | undefined): string =>
    (type?.pct_type && columnType(namesIn(type.names))) || typeKey(type);
  const written = splitAt(tokenTree(args), ",");
  return {
    inputs: parameters
      .filter(({ mode = "" }) => !RESULT_MODES.includes(mode))
      .map(({ argType }) => keyOf(argType))
      .join(),
    shape: JSON.stringify([
      parameters.map(({ name, mode, argType }) => [
        name,
        mode?.replace("DEFAULT", "IN"),
        keyOf(argType),
      ]),
      statement.returnType && [keyOf(statement.returnType), statement.returnType.setof],
    ]),
    defaults: parameters.map(({ defexpr, argType }, index) => {
      const [name = []] = splitAt(written[index] ?? [], "default", "=");
      const sql = textOf(args, written[index]?.slice(name.length + 1) ?? []);
      return defexpr && argType && { sql, type: argType };
    }),
  };
}
