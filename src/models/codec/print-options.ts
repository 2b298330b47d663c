// The inverse of read-options.ts: each value has the shape that its reader gives.
import * as build from "../../edn/build";
import type { Node } from "../../edn/node";
import type { ColumnType } from "../../schema/column-type";
import type { Expression } from "../../schema/expression";
import { type Name, type Named, toKeyword, toName } from "../../schema/names";
import type {
  ExcludeConstraint,
  ForeignKeyConstraint,
  IndexElement,
  Parameters,
  Table,
} from "../../schema/schema";
import { type Option, type ValueKind, wordNamed } from "../language/language";
import { printColumnType } from "./column-type";
import { indexOf } from "./option-index";
import { printExpression } from "./print-expression";
import { DEFAULT_BOUNDS, type Values } from "./read-options";

export type PrintedOption = readonly [name: string, value: Node];

/** The options that have a value, in the order of the table. */
export function printOptions(values: object, options: readonly Option[]): PrintedOption[] {
  const printed: PrintedOption[] = [];
  for (const { option, property } of indexOf(options).entries) {
    const value = (values as Values)[property];
    if (value !== undefined) printed.push([option.name, printValue(value, option.value)]);
  }
  return printed;
}

function printName(name: Name): Node {
  return build.keyword(toKeyword(name));
}

export function printValue(value: unknown, kind: ValueKind): Node {
  switch (kind.kind) {
    case "flag":
      return build.boolean(!kind.inverted);
    case "string":
    case "array":
      return build.string(value as string);
    case "strings":
    case "keys":
      return build.vector((value as string[]).map(build.string));
    case "integer":
      return build.number(value as string);
    case "choice":
      return build.keyword(value as string);
    case "choices":
      return build.vector((value as string[]).map(build.keyword));
    case "word": {
      const word = value as string;
      return kind.open || wordNamed(kind.choices, word) ? printSqlWord(word) : build.string(word);
    }
    case "expression":
      return printTopExpression(value as Expression, kind);
    case "column-type":
      return printColumnType(value as ColumnType);
    case "name":
    case "former-name":
      return printName(value as Name);
    case "fields":
    case "names":
      return build.vector((value as Name[]).map(printName));
    case "foreign-key": {
      const { table, field } = value as { table: Name; field: Name };
      return build.keyword(`${toKeyword(table)}/${toKeyword(field)}`);
    }
    case "references": {
      const { table, fields } = value as ForeignKeyConstraint["references"];
      return build.vector([printName(table), build.vector(fields.map(printName))]);
    }
    case "parameters": {
      const entries = Object.entries(value as Parameters);
      return build.collection(
        "map",
        entries.flatMap(([key, text]) => [printSqlWord(key), printParameter(text)]),
      );
    }
    case "string-map":
      return build.collection("map", (value as string[][]).flat().map(build.string));
    case "map":
      return build.map(printOptions(value as object, kind.options));
    case "named-maps":
      return build.vector(
        (value as Named[]).map((item) =>
          build.vector([printName(item.name), build.map(printOptions(item, kind.options))]),
        ),
      );
    case "index-elements":
      return build.vector(
        (value as IndexElement[]).map((element) => printElement(element, kind.options)),
      );
    case "exclude-elements":
      return build.vector(
        (value as ExcludeConstraint["elements"]).map((element) =>
          build.vector([printElement(element, kind.options), build.string(element.operator)]),
        ),
      );
    case "partition-by": {
      const { strategy, keys } = value as NonNullable<Table["partitionBy"]>;
      return build.vector([build.keyword(strategy), ...keys.map(printExpression)]);
    }
    case "bounds":
      return value === DEFAULT_BOUNDS ? build.keyword("default") : build.string(value as string);
    case "declarations":
    case "traits":
      return build.vector(value as Node[]);
    case "any":
      // The value is EDN text already, and a symbol is printed unchanged.
      return { kind: "symbol", name: value as string, start: 0, end: 0 };
  }
}

function printSqlWord(word: string): Node {
  const isPlain = /^[a-z_]\w*(\.\w+)*$/.test(word) && toName(word) === word;
  return isPlain ? printName(word) : build.string(word);
}

function printParameter(text: string): Node {
  if (text === "true" || text === "false") return build.boolean(text === "true");
  return /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? build.number(text) : build.string(text);
}

/** Wraps the literals that would mean something else if they stood alone. */
function printTopExpression(
  expression: Expression,
  { strings, keepsNil }: ValueKind & { kind: "expression" },
): Node {
  const node = printExpression(expression);
  const needsWrapper =
    strings === "text" ? node.kind === "nil" && !keepsNil : node.kind === "string";
  return needsWrapper ? build.vector([build.keyword("inline"), node]) : node;
}

function printElement(element: IndexElement, options: readonly Option[]): Node {
  const printed = printOptions(element, options);
  return printed.length === 1 && printed[0] ? printed[0][1] : build.map(printed);
}
