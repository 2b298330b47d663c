// Each kind of object has one function that writes its definition. Given a `sqlWriter` it gives
// SQL; given the writer of a `trace` it gives a fingerprint and the object's dependencies.
import { type Expression, partsOf } from "../schema/expression";
import { type Name, sqlPathOf } from "../schema/names";
import { type Naming, sqlNaming } from "../schema/naming";
import type { Schema, Table } from "../schema/schema";
import { quotePath } from "../schema/sql-quote";
import { normalizeSql } from "../schema/sql-tokens";
import type { Id } from "./identity";
import { columnsMentioned, objectsMentioned } from "./mentions";
import type { Side } from "./side";

export interface Writer extends Naming {
  /** The name of another table, and the writer of its columns. */
  readonly table: (name: Name) => { readonly name: string; readonly writer: Writer };
}

export function sqlWriter(schema: Schema, table?: Table): Writer {
  return {
    ...sqlNaming(schema, table),
    table(name) {
      const other = schema.tables.get(name);
      return { name: quotePath(sqlPathOf(other ?? { name })), writer: sqlWriter(schema, other) };
    },
  };
}

export interface Trace {
  /** The definition with ids for names: equal exactly when the object need not be rebuilt. */
  readonly definition: string;
  readonly columns: readonly Id[];
  readonly objects: readonly Id[];
}

export function trace(
  side: Side,
  table: Table | undefined,
  write: (writer: Writer) => string,
): Trace {
  const columns: Id[] = [];
  const objects: Id[] = [];
  const note = (list: Id[], ids: readonly Id[]): string => {
    list.push(...ids);
    return `<${ids.join()}>`;
  };
  const tracer = (owner: Table | undefined): Writer => ({
    column: (name) => (owner ? note(columns, [side.column(owner, name)]) : name),
    type: (name) => note(objects, [side.of("type", name)]),
    function(name) {
      const isDeclared = side.schema.functions.has(name);
      const ids = isDeclared ? [side.of("function", name)] : objectsMentioned(side, `${name}(`);
      return ids.length === 0 ? undefined : note(objects, ids);
    },
    raw: (sql) =>
      normalizeSql(sql) +
      note(objects, objectsMentioned(side, sql)) +
      note(columns, owner ? columnsMentioned(side, owner, sql) : []),
    table: (name) => ({
      name: note(objects, [side.of("table", name)]),
      writer: tracer(side.schema.tables.get(name)),
    }),
  });
  return { definition: write(tracer(table)), columns, objects };
}

/** The sequences that an expression names in a string, as `nextval` takes them. */
export function sequencesNamed(expression: Expression, writer: Writer): string[] {
  return partsOf(expression).flatMap((part) => {
    const [first] = part.kind === "call" && part.name === "nextval" ? part.args : [];
    const name = first?.kind === "cast" ? first.value : first;
    return name?.kind === "string"
      ? writer.raw(`nextval('${name.value.replaceAll("'", "''")}')`)
      : [];
  });
}
