import { dottedName, sqlNameOf } from "../../schema/names";
import type { Index } from "../../schema/schema";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { renderElement, renderExpression, renderKey } from "../../schema/sql-text";
import { resultsOf } from "../function-results";
import { blocksWrites, canFail } from "../hazards";
import { duplicatesProbe, existingTable } from "../probes";
import type { Hazard, Statement } from "../statement";
import { sqlWriter, trace, type Writer } from "../writer";
import { withComment } from "./comment";
import { columnList } from "./constraint-sql";
import {
  type Build,
  clauses,
  type DatabaseObject,
  type Locate,
  statement,
} from "./database-object";
import { withClause } from "./parameters";
import { includedColumns, keyId, type MemberOwner } from "./relation";

export function indexObjects(relation: MemberOwner, index: Index): DatabaseObject[] {
  const { side, table } = relation;
  const traced = trace(side, table, (writer) => definitionSql(index, writer));
  const label = index.unique ? "UNIQUE INDEX" : "INDEX";
  const id = relation.memberId(label, traced.definition);
  const subject = { table: relation.name };
  const isOnColumns =
    !index.where && index.elements.every(({ expression }) => expression.kind === "column");
  // PostgreSQL itself carries such an index through a change of type, often without rebuilding it.
  const isPlain =
    isOnColumns && index.elements.every(({ opclass, collate }) => !opclass && !collate);

  const create = (build: Build, concurrently: boolean): Statement => {
    const definition = definitionSql(index, sqlWriter(side.schema, table));
    const sql = clauses(
      `CREATE ${label}`,
      concurrently && "CONCURRENTLY",
      quoteName(build.locate(id).name),
      `ON ${relation.sql}`,
      definition,
    );
    return statement(sql, {
      hazards: hazardsOf(relation, index, build.restores(id), concurrently),
      subject,
      letsReadsPass: true,
      locks: table && [{ table: relation.id, mode: "SHARE" }],
    });
  };
  const dropIfExists = (locate: Locate, concurrently: boolean): Statement =>
    statement(
      clauses("DROP INDEX", concurrently && "CONCURRENTLY", "IF EXISTS", quotePath(locate(id))),
      { subject },
    );

  const object: DatabaseObject = {
    kind: "index",
    id,
    owner: relation.id,
    provides:
      index.unique && isOnColumns
        ? [keyId(relation.id, traced.columns.slice(0, index.elements.length))]
        : [],
    needs: [relation.id, ...traced.objects, ...traced.columns],
    reads: isPlain
      ? includedColumns(relation, index.unique ? index.include : [])
      : [...traced.columns, ...traced.objects.map(resultsOf)],
    options: Object.keys(index.with ?? {}),
    uniqueColumns: index.unique && traced.columns,
    catalogName: {
      label: "INDEX",
      path: { ...relation.path, name: sqlNameOf(index) },
      namespaces: ["relation"],
      parent: relation,
    },
    create: (build) => [create(build, false)],
    // A concurrent build may have been interrupted, and left no index.
    drop: (locate) => [
      index.concurrently
        ? dropIfExists(locate, false)
        : statement(`DROP INDEX ${quotePath(locate(id))}`, { subject }),
    ],
    ...(!table?.partitionBy && {
      dropIfExists,
      concurrently:
        index.concurrently && ((build) => [dropIfExists(build.locate, true), create(build, true)]),
    }),
  };
  return withComment(object, index.comment);
}

function definitionSql(index: Index, writer: Writer): string {
  return clauses(
    index.method !== "btree" && `USING ${quoteName(index.method)}`,
    `(${index.elements.map((element) => renderElement(element, writer)).join(", ")})`,
    Boolean(index.include?.length) && `INCLUDE ${columnList(index.include ?? [], writer)}`,
    index.nullsNotDistinct && "NULLS NOT DISTINCT",
    withClause(index.with),
    index.where && `WHERE ${renderExpression(index.where, writer)}`,
  );
}

function hazardsOf(
  { change, table }: MemberOwner,
  index: Index,
  isRestored: boolean,
  concurrently: boolean,
): Hazard[] {
  if (!table || !existingTable(change, table)) return [];
  const advice =
    index.concurrently || isRestored ? undefined : "Add :concurrently true to the index.";
  const hazards = concurrently
    ? []
    : [blocksWrites(table, `the index ${sqlNameOf(index)} is built`, advice)];
  if (!index.unique || isRestored) return hazards;
  const duplicates = duplicatesProbe(change, table, (writer) => ({
    keys: index.elements.map(({ expression }) => renderKey(expression, writer)),
    where: index.where && renderExpression(index.where, writer),
    nullsNotDistinct: index.nullsNotDistinct,
  }));
  const message = `Fails if ${dottedName(table)} has duplicates for the index ${sqlNameOf(index)}.`;
  return [canFail(message, "Remove the duplicates first.", duplicates), ...hazards];
}
