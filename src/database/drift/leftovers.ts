// Which of a history's leftovers one database has. Having them is no drift, and neither is lacking them.
import {
  columnsWithLeftovers,
  type LeftoverColumn,
  leftoverSequencePath,
  withField,
  withLeftoversStated,
} from "../../schema/leftovers";
import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Field, Leftovers, Schema } from "../../schema/schema";
import { quotePath } from "../../schema/sql-quote";
import type { Session } from "../connection/session";

interface ColumnRow {
  readonly notNull: boolean;
  readonly comment: string | null;
  readonly sequenceName: string | null;
  readonly sequenceType: NonNullable<Leftovers["sequence"]> | null;
  readonly numbers: boolean | null;
}

const COLUMN_QUERY = `
  SELECT attnotnull AS "notNull", col_description(attrelid, attnum) AS comment,
         c.relname AS "sequenceName", format_type(s.seqtypid, NULL) AS "sequenceType",
         pg_get_expr(adbin, adrelid) = format('nextval(%L::regclass)', c.oid::regclass) AS numbers
  FROM pg_catalog.pg_attribute
  LEFT JOIN pg_catalog.pg_attrdef ON adrelid = attrelid AND adnum = attnum
  LEFT JOIN pg_catalog.pg_sequence s ON attidentity = ''
    AND s.seqrelid = to_regclass(pg_get_serial_sequence(attrelid::regclass::text, attname))
  LEFT JOIN pg_catalog.pg_class c ON c.oid = s.seqrelid
  WHERE attrelid = to_regclass($1) AND attname = $2 AND NOT attisdropped`;

/** Narrows the leftovers to those in the database. A column that it lacks keeps what we would build. */
export async function withLeftoversFound(session: Session, schema: Schema): Promise<Schema> {
  const columns = columnsWithLeftovers(schema);
  if (columns.length === 0) return schema;
  const tables = new Map(schema.tables);
  for (const { table, field } of columns) {
    const values = [quotePath(sqlPathOf(table)), sqlNameOf(field)];
    const [row] = await session.query<ColumnRow>(COLUMN_QUERY, values);
    if (!row) continue;
    const leftovers = foundIn(row, field.leftovers?.possible ?? {});
    tables.set(table.name, withField(tables.get(table.name) ?? table, { ...field, leftovers }));
  }
  return { ...schema, tables };
}

function foundIn(row: ColumnRow, possible: Leftovers): Field["leftovers"] {
  const built: Leftovers = {
    sequence: possible.sequence && (row.sequenceType ?? undefined),
    numbers: row.numbers ? possible.numbers : undefined,
    notNull: row.notNull ? possible.notNull : undefined,
    comment: row.comment === possible.comment ? possible.comment : undefined,
  };
  return { possible, built, sequenceName: row.sequenceName ?? undefined };
}

/** The schema that states the leftovers which the database has, and a note on each. */
export async function expectingLeftovers(
  session: Session,
  schema: Schema,
): Promise<{ expected: Schema; notes: string[] }> {
  const found = await withLeftoversFound(session, schema);
  const columns = columnsWithLeftovers(found);
  const stated = columns.map((column) => ({
    ...column,
    leftovers: column.field.leftovers?.built ?? {},
    path: leftoverSequencePath(found, column),
  }));
  return { expected: withLeftoversStated(found, stated), notes: columns.flatMap(notesOn) };
}

function notesOn({ table, field }: LeftoverColumn): string[] {
  const built = field.leftovers?.built ?? {};
  const column = `${table.name}.${field.name}`;
  const notes: string[] = [];
  if (built.numbers) {
    notes.push(
      `${column} still takes its default from a sequence, as Automigrate leaves a serial. ` +
        "Give it a serial type to say so in the models.",
    );
  } else if (built.notNull) {
    notes.push(
      `${column} is still NOT NULL, as Automigrate leaves a key or a serial. ` +
        "Add :null false to say so in the models.",
    );
  }
  if (built.comment !== undefined) {
    notes.push(
      `The comment on ${column} has one apostrophe for each two, as Automigrate writes it. ` +
        "Write one in the models to say so.",
    );
  }
  return notes;
}
