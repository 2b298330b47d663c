// How a statement finds an object of the models in PostgreSQL's catalogs.
import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { quotePath, quoteText } from "../../schema/sql-quote";
import { ancestorsOf } from "../../schema/table-parts";
import { regprocedureSql } from "../objects/function-arguments";
import type { DatabaseObject, Label } from "../objects/database-object";
import type { Side } from "../side";
import type { Objects } from "../take-down";

/** SQL for the catalog, the object's OID and a column's name. A missing object has a null OID. */
export type AddressSql = readonly [catalog: string, id: string, column: string];

function address(catalog: string, id: string, column?: string): AddressSql {
  const name = column === undefined ? "NULL::text" : quoteText(column);
  return [`'${catalog}'::regclass`, `${id}::oid`, name];
}

export function columnAddress(table: Table, column: string): AddressSql {
  return address("pg_class", `to_regclass(${quoteText(quotePath(sqlPathOf(table)))})`, column);
}

export function addressOf(
  { catalogName }: DatabaseObject,
  objects: Objects,
): AddressSql | undefined {
  if (!catalogName) return undefined;
  const { label, path, parent, signature = "" } = catalogName;
  const [name, whole] = [quoteText(path.name), quoteText(quotePath(path))];
  const parentPath = parent && objects.get(parent.id)?.catalogName?.path;
  const within = parentPath && quoteText(quotePath(parentPath));
  const lookUp = (catalog: string, condition: string): AddressSql =>
    address(catalog, `(SELECT oid FROM ${catalog} WHERE ${condition})`);
  const relation = (): AddressSql => address("pg_class", `to_regclass(${whole})`);
  const routine = (): AddressSql => address("pg_proc", regprocedureSql(path, signature));
  const type = (): AddressSql => address("pg_type", `to_regtype(${whole})`);
  const byLabel: Record<Label, () => AddressSql | undefined> = {
    SCHEMA: () => undefined,
    SERVER: () => lookUp("pg_foreign_server", `srvname = ${name}`),
    TYPE: type,
    DOMAIN: type,
    SEQUENCE: relation,
    FUNCTION: routine,
    PROCEDURE: routine,
    TABLE: relation,
    "FOREIGN TABLE": relation,
    VIEW: relation,
    "MATERIALIZED VIEW": relation,
    COLUMN: () => address("pg_class", `to_regclass(${within})`, path.name),
    INDEX: relation,
    CONSTRAINT: () =>
      parent?.label === "DOMAIN"
        ? lookUp("pg_constraint", `contypid = to_regtype(${within}) AND conname = ${name}`)
        : lookUp("pg_constraint", `conrelid = to_regclass(${within}) AND conname = ${name}`),
    TRIGGER: () => lookUp("pg_trigger", `tgrelid = to_regclass(${within}) AND tgname = ${name}`),
  };
  return byLabel[label]();
}

/** The partitions and children that have this column through its table. */
export function tablesInheriting(side: Side, { id }: DatabaseObject): Table[] {
  const column = side.columns.get(id);
  if (!column) return [];
  return [...side.tables.values()].filter(
    (table) =>
      ancestorsOf(side.schema, table).includes(column.table) &&
      side.column(table, column.field.name) === id,
  );
}

/** The object's address, and for a column also those in the tables that inherit it. */
export function addressesOf(side: Side, object: DatabaseObject, objects: Objects): AddressSql[] {
  const [own, column] = [addressOf(object, objects), side.columns.get(object.id)];
  const inherited = tablesInheriting(side, object).flatMap((table) =>
    column ? [columnAddress(table, sqlNameOf(column.field))] : [],
  );
  return own ? [own, ...inherited] : [];
}

export function valuesSql(rows: readonly (readonly string[])[]): string {
  return `VALUES\n  ${rows.map((row) => `(${row.join(", ")})`).join(",\n  ")}`;
}
