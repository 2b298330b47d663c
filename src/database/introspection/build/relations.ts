// Builds tables and views, with every constraint in its long form.
import type { Expression } from "../../../schema/expression";
import type { Table, View } from "../../../schema/schema";
import { groupBy } from "../catalog/dependency-graph";
import { parseExpression } from "../expressions/syntax";
import { isGroup, isWord, splitAt, textOf, tokenTree } from "../expressions/token-tree";
import { buildConstraint } from "./constraints";
import { type BuildContext, present, publicOptions, toParameters } from "./context";
import { buildFields, buildOverrides } from "./fields";
import { buildIndex } from "./indexes";
import type { DbRelation } from "./names";
import type { SortedSequences } from "./sequences";
import { buildTrigger } from "./triggers";
import { viewQuery } from "./views";

export function buildRelations(
  counters: SortedSequences,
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
      views.push(present<View>({ ...common, query, materialized: row.kind === "m" || undefined }));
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
      present<Table>({
        ...common,
        fields: buildFields(relation, counters, context),
        overrides: buildOverrides(relation, context),
        constraints,
        unlogged: row.unlogged || undefined,
        partitionBy: partitioning(relation, context),
        ...parentsOf(relation),
        foreign: server === undefined ? undefined : present({ server, options }),
      }),
    );
  }
  return { tables, views };
}

function parentsOf({ row, parents }: DbRelation): Pick<Table, "partitionOf" | "inherits"> {
  const [parent] = parents;
  if (!parent) return {};
  if (row.bounds === undefined) return { inherits: parents.map(({ named }) => named.name) };
  const bounds = row.bounds === "DEFAULT" ? undefined : row.bounds.slice("FOR VALUES ".length);
  return { partitionOf: present({ table: parent.named.name, bounds }) };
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
