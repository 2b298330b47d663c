import { isSerial, storedType } from "../../schema/column-type";
import { sqlNameOf } from "../../schema/names";
import type { Field } from "../../schema/schema";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { renderExpression, renderType, typeSql } from "../../schema/sql-text";
import { ownsSequence } from "../../schema/table-parts";
import { traceType } from "../column-traces";
import { resultsOf } from "../function-results";
import { ownedSequenceId } from "../mentions";
import { numberingOf } from "../numbering";
import { tablesQueriedBy } from "../run-time";
import type { Column } from "../side";
import type { Statement } from "../statement";
import { sqlWriter, trace, type Writer } from "../writer";
import { additionHazards, type ColumnClause, removalHazards } from "./column-hazards";
import { defaultId, defaultSql, isRequiredIn, notNullId, ruleObjects } from "./column-rules";
import { withComment } from "./comment";
import { ownedSequenceObjects, fitsInline, identityClause } from "./owned-sequence";
import { type Build, clauses, type DatabaseObject, statement } from "./database-object";
import { optionChanges, optionsClause } from "./parameters";
import { dropFromChildren } from "./parent";
import { COLUMN_PARTS } from "./properties";
import type { TableRelation } from "./relation";

/**
 * A plain column of a table that is created or dropped whole gets no object of its own. That is
 * most columns of a first migration, and planning them one by one would take most of its time.
 */
function isInlineOnly({ change, id }: TableRelation, { field }: Column): boolean {
  const hasParts = COLUMN_PARTS.some((property) => field[property] !== undefined);
  const isPlain = field.type.kind === "builtin" && !hasParts && !ownsSequence(field);
  return isPlain && !(change.before.tables.has(id) && change.after.tables.has(id));
}

function isInherited({ table, field }: Column): boolean {
  return !table.fields.includes(field);
}

/** A wrapper's options are not inherited with their column. */
function ownOptions(column: Column | undefined): Field["options"] {
  return column && !isInherited(column) ? column.field.options : undefined;
}

export function columnObjects(relation: TableRelation, column: Column): DatabaseObject[] {
  if (isInlineOnly(relation, column)) return [];
  const { change, side, table } = relation;
  const { id, field } = column;
  const subject = { table: table.name, field: field.name };
  const rules = ruleObjects(relation, column);
  const generation =
    field.generated && trace(side, table, (writer) => generationSql(field, writer, true) ?? "");
  // A generated column can be rebuilt from the others. One that is dropped or becomes plain loses
  // its expression first instead, and then holds data like any other column.
  const isRebuildable =
    generation !== undefined &&
    (field.virtual === true || change.after.columns.get(id)?.field.generated !== undefined);
  const sources = isRebuildable ? generation : undefined;

  const object: DatabaseObject = {
    kind: generation ? "generated-column" : "column",
    id,
    owner: relation.id,
    role: isRebuildable || table.foreign ? undefined : "data",
    needs: [relation.id, ...traceType(side, field).objects, ...(sources?.objects ?? [])],
    reads: sources && [...sources.columns, ...sources.objects.map(resultsOf)],
    follows: [
      // Only a default in ADD COLUMN itself fills the existing rows.
      ...rules.flatMap(({ kind, needs }) =>
        kind === "default" ? needs.filter((need) => need !== ownedSequenceId(id)) : [],
      ),
      ...numberingOf(change, sources?.columns ?? []),
    ],
    definition: sources?.definition,
    catalogName: {
      label: "COLUMN",
      path: { name: sqlNameOf(field) },
      namespaces: ["own"],
      parent: relation,
      isQueried: true,
    },
    options: (field.default ?? field.generated ?? ownsSequence(field)) ? ["DEFAULT"] : [],
    create: (build) => addColumn(relation, column, build),
    ...(table.foreign && {
      alter: () =>
        optionChanges(ownOptions(change.before.columns.get(id)), ownOptions(column)).map(
          (options) =>
            statement(
              `ALTER FOREIGN TABLE ${relation.sql} ALTER COLUMN ${quoteName(sqlNameOf(field))} ${options}`,
            ),
        ),
    }),
    drop: (locate) => [
      statement(
        `ALTER TABLE ${quotePath(locate(relation.id))} DROP COLUMN ${quoteName(locate(id).name)}`,
        {
          hazards: removalHazards(change, column),
          subject,
        },
      ),
      ...dropFromChildren(relation, locate, `DROP COLUMN IF EXISTS ${quoteName(locate(id).name)}`),
    ],
  };
  const expression: DatabaseObject[] =
    !generation || isRebuildable
      ? []
      : [
          {
            kind: "default",
            id: `expression of ${id}`,
            owner: id,
            needs: [id, ...generation.objects, ...generation.columns],
            create: () => [],
            drop: (locate) => [
              statement(
                `ALTER TABLE ${quotePath(locate(relation.id))} ALTER COLUMN ${quoteName(locate(id).name)} DROP EXPRESSION IF EXISTS`,
                { subject },
              ),
            ],
          },
        ];
  const comment = isInherited(column)
    ? table.overrides?.find(({ name }) => name === field.name)?.comment
    : field.comment;
  return [
    ...withComment(object, comment),
    ...expression,
    ...rules,
    ...(isInherited(column) ? [] : ownedSequenceObjects(relation, column)),
  ];
}

function generationSql(field: Field, writer: Writer, withType = false): string | undefined {
  if (!field.generated) return undefined;
  return clauses(
    withType && `${renderType(field.type, writer)} ${field.collate}`,
    `GENERATED ALWAYS AS (${renderExpression(field.generated, writer)})`,
    field.virtual ? "VIRTUAL" : "STORED",
  );
}

/** A column's definition, with as many of its parts as can be inline. */
export function columnClause(
  relation: TableRelation,
  column: Column,
  build: Build,
  withParts = true,
): ColumnClause {
  const { side, table } = relation;
  const { id, field } = column;
  const include = (part: string): boolean => withParts && build.include(part);
  // An identity needs its NOT NULL first, and a serial's NOT NULL waits for its numbers.
  const isRequiredFirst = isInlineOnly(relation, column)
    ? isRequiredIn(side, table, field)
    : include(notNullId(id));
  const hasSequence = fitsInline(relation, column) && include(ownedSequenceId(id));
  const hasDefault = include(defaultId(id));
  const isRequired = isRequiredFirst || include(notNullId(id));
  const isShorthand = hasSequence && isSerial(field.type);
  const sql = clauses(
    quoteName(sqlNameOf(field)),
    typeSql(isShorthand ? field.type : storedType(field.type), side.schema),
    optionsClause(ownOptions(column)),
    field.collate && `COLLATE ${quoteName(field.collate)}`,
    generationSql(field, sqlWriter(side.schema, table)),
    hasSequence && identityClause(relation, column),
    isRequired && !hasSequence && "NOT NULL",
    hasDefault && !isShorthand && `DEFAULT ${defaultSql(relation, field)}`,
  );
  return { sql, hasSequence, hasDefault, isRequired };
}

function addColumn(relation: TableRelation, column: Column, build: Build): Statement[] {
  const { change, table } = relation;
  // The backfill gives the rows their values before any default or constraint is added.
  const isBackfilled = change.hintOf(column.id)?.backfill !== undefined && !column.field.generated;
  const clause = columnClause(relation, column, build, !isBackfilled);
  const subject = { table: table.name, field: column.field.name };
  const add = `ALTER TABLE ${relation.sql} ADD COLUMN ${clause.sql}`;
  if (!column.field.identity || clause.hasSequence || !clause.isRequired) {
    const value = clause.hasDefault ? column.field.default : undefined;
    const queries = value && tablesQueriedBy(change, value);
    return [statement(add, { hazards: additionHazards(change, column, clause), subject, queries })];
  }
  // ADD IDENTITY needs a value in every row, so they get a 0 until they are numbered.
  const name = quoteName(sqlNameOf(column.field));
  return [`${add} DEFAULT 0`, `ALTER TABLE ${relation.sql} ALTER COLUMN ${name} DROP DEFAULT`].map(
    (sql) => statement(sql, { subject }),
  );
}
