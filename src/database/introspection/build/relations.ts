// Builds tables and views, with every constraint in its long form.
import type { Expression } from "../../../schema/expression";
import { groupBy } from "../../../schema/group-by";
import type { Table, View } from "../../../schema/schema";
import { isGroup, isWord, splitAt, textOf, tokenTree } from "../../../schema/sql-names/nodes";
import { parseExpression } from "../expressions/syntax";
import { buildConstraint } from "./constraints";
import { type BuildContext, complete, present, publicOptions, toParameters } from "./context";
import { buildFields, buildOverrides } from "./fields";
import { buildIndex } from "./indexes";
import type { DbRelation } from "./names";
import type { SortedSequences } from "./sequences";
import { buildTrigger } from "./triggers";
import { viewQuery } from "./views";

export function buildRelations(
  sequences: SortedSequences,
  context: BuildContext,
): { tables: Table[]; views: View[] } {
  const { catalog, names } = context;
  const indexRows = groupBy(catalog.indexes, (row) => row.relation);
  const constraintRows = groupBy(catalog.constraints, (row) => row.relation);
  const triggerRows = groupBy(catalog.triggers, (row) => row.relation);
  const servers = new Map(
    names.global("server", catalog.servers).map(([row, { name }]) => [row.oid, name]),
  );
  const tables: Table[] = [];
  const views: View[] = [];

  for (const relation of names.relations.values()) {
    const { row, address } = relation;
    const indexes = indexRows.get(row.oid) ?? [];
    const common = {
      ...relation.named,
      indexes: names
        .members(
          "index",
          address,
          indexes.filter((index) => !index.ofConstraint),
        )
        .map(([index, named]) => buildIndex(index, named, relation, context)),
      triggers: names
        .members("trigger", address, triggerRows.get(row.oid))
        .map(([trigger, named]) => buildTrigger(trigger, named, relation, context)),
      with: toParameters(row.options),
      comment: row.comment,
    };
    if (row.query !== undefined) {
      const query = viewQuery(row, context.parser);
      views.push(complete<View>({ ...common, query, materialized: row.kind === "m" || undefined }));
      continue;
    }
    const constraints = names
      .members("constraint", address, constraintRows.get(row.oid))
      .map((pair) => {
        const index = indexes.find(({ oid }) => oid === pair[0].index);
        return buildConstraint(pair, index, relation, context);
      });
    const server = servers.get(row.server ?? "");
    const options = publicOptions(row.foreignOptions, `foreign table ${row.name}`, context);
    tables.push(
      complete<Table>({
        ...common,
        fields: buildFields(relation, sequences, context),
        overrides: buildOverrides(relation, context),
        constraints,
        unlogged: row.unlogged || undefined,
        partitionBy: partitioning(relation, context),
        partitionOf: partitionOf(relation),
        inherits: inheritance(relation),
        foreign: server === undefined ? undefined : present({ server, options }),
      }),
    );
  }
  return { tables, views };
}

function inheritance({ row, parents }: DbRelation): Table["inherits"] {
  const isChild = parents.length > 0 && row.bounds === undefined;
  return isChild ? parents.map(({ named }) => named.name) : undefined;
}

function partitionOf({ row, parents: [parent] }: DbRelation): Table["partitionOf"] {
  if (!parent || row.bounds === undefined) return undefined;
  const bounds = row.bounds === "DEFAULT" ? undefined : row.bounds.slice("FOR VALUES ".length);
  return present({ table: parent.named.name, bounds });
}

/** Reads a key such as `RANGE (day, lower(name) COLLATE "C")`. */
function partitioning({ row, columns }: DbRelation, context: BuildContext): Table["partitionBy"] {
  const sql = row.partitionKey;
  if (sql === undefined) return undefined;
  const [word, list] = tokenTree(sql);
  const keys = splitAt(isGroup(list) ? list.items : [], ",").map((key): Expression => {
    if (parseExpression(context.parser, textOf(sql, key))) {
      return context.expression(textOf(sql, key), { columns });
    }
    context.leaveOut(`the operator class in the partition key of table ${row.name}`);
    return context.expression(textOf(sql, key.slice(0, isWord(key.at(-2), ".") ? -3 : -1)), {
      columns,
    });
  });
  return {
    strategy: isWord(word, "range") ? "range" : isWord(word, "list") ? "list" : "hash",
    keys,
  };
}
