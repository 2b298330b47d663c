import { type Name, sqlPathOf } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import {
  EMPTY_SCHEMA,
  type Schema,
  type Table,
  type UserType,
  type View,
} from "../../schema/schema";
import { resolveSql } from "../../schema/sql-names/resolve";
import { schemaNames } from "../../schema/sql-names/schema-names";
import { type Card, type CardEdge, type CardId, type Row, tableId, typeId } from "../cards";
import { expressionLabel, typeLabel } from "./labels";
import { memberRows, tableCard } from "./table-card";

export type Cards = ReadonlyMap<CardId, Card>;

const QUERY_LINES = 3;
const QUERY_LINE = /\S.{0,37}(?=\s|$)|\S{1,38}/g;

function note(name: string, detail = ""): Row {
  return { kind: "note", name, detail };
}

const typeCard = memoize((type: UserType): Card => {
  const { kind, name, comment, derivedFrom } = type;
  const rows =
    type.kind === "enum"
      ? type.choices.map((choice): Row => ({ kind: "choice", name: choice, detail: "" }))
      : [
          note(type.notNull ? "required" : "type", typeLabel(type.type)),
          ...(type.default ? [note("default", expressionLabel(type.default))] : []),
          ...(type.check ? [note("check", expressionLabel(type.check))] : []),
        ];
  return { id: typeId(name), kind, name, tag: kind, comment, derivedFrom, rows, relations: [] };
});

/** What it reads from, as `schema.name`. This depends on the view alone. */
const sourcesOf = memoize((view: View): string[] => {
  const { relations } = resolveSql(schemaNames(EMPTY_SCHEMA), view.query, { role: "query" });
  return relations.map(({ schema = "public", name }) => `${schema}.${name}`);
});

function viewCard(view: View, bySqlPath: ReadonlyMap<string, Name>): Card {
  const { name, comment, derivedFrom, materialized, query } = view;
  const id = tableId(name);
  const lines = query.replace(/\s+/g, " ").match(QUERY_LINE) ?? [];
  const shown = lines.slice(0, QUERY_LINES).map((line, index) => {
    return note(index === QUERY_LINES - 1 && lines.length > QUERY_LINES ? `${line} …` : line);
  });
  const sources = new Set(sourcesOf(view).flatMap((path) => bySqlPath.get(path) ?? []));
  sources.delete(name);
  const relations = [...sources].map((source): CardEdge => ({
    id: `${name} reads ${source}`,
    kind: "reads",
    from: id,
    fromFields: [],
    to: tableId(source),
    toFields: [],
    description: `${name} reads ${source}`,
  }));
  const rows = [...shown, ...memberRows(view)];
  const tag = materialized ? "materialized" : "view";
  return { id, kind: "view", name, tag, comment, derivedFrom, rows, relations };
}

/** Unedited tables keep their object identity, so their cards are reused. */
const standaloneCard = memoize((table: Table) => tableCard(EMPTY_SCHEMA, table));

export const schemaCards = memoize((schema: Schema): Cards => {
  const { tables, views, types } = schema;
  const bySqlPath = new Map(
    (views.size === 0 ? [] : [...tables.values(), ...views.values()]).map((model) => {
      const path = sqlPathOf(model);
      return [`${path.schema ?? "public"}.${path.name}`, model.name];
    }),
  );
  const cards = [
    ...[...tables.values()].map((one) =>
      one.inherits ? tableCard(schema, one) : standaloneCard(one),
    ),
    ...[...views.values()].map((view) => viewCard(view, bySqlPath)),
    ...[...types.values()].map(typeCard),
  ];
  return new Map(cards.map((card) => [card.id, card]));
});
