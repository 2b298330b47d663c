// What the language's table says about one of its own keywords.
import type { Node } from "../../edn/node";
import { readColumnType, readExpression } from "../../models/definition";
import {
  builtinTypeNamed,
  EXTENSIONS,
  operatorNamed,
  TOP_LEVEL_OPTIONS,
  TRAITS,
  TYPE_FORMS,
  type Word,
  wordNamed,
} from "../../models/language/language";
import { tableNameOf, traitExpansion } from "../../models/lookup";
import type { ModelsFile } from "../../models/models-file";
import { itemsOf } from "../../models/source-map/written";
import { toName } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { expressionSql, typeSql } from "../../schema/sql-text";
import { documentationOf } from "../completion/candidate";
import { optionDocumentation } from "../completion/options";
import { collectionAfter } from "../completion/request";
import { builtinDocumentation } from "../completion/types";
import type { Site } from "../grammar/slot";
import { covers } from "../ranges";
import { codeBlock } from "../wording";
import { sqlOfTrait } from "./sql-of";

/** Paragraphs of Markdown; none for a keyword that is not the language's. */
export function describeWord(file: ModelsFile, site: Site, keyword: string): string[] {
  const { slot, word, parent } = site;
  switch (slot.kind) {
    case "file-key":
    case "option": {
      const option = wordNamed(slot.kind === "option" ? slot.options : TOP_LEVEL_OPTIONS, keyword);
      return option ? [optionDocumentation(option)] : [];
    }
    case "choice":
    case "word":
      return documented(wordNamed(slot.choices, keyword));
    case "declaration":
    case "new-name":
      return slot.of === "extension" ? documented(wordNamed(EXTENSIONS, keyword)) : [];
    case "column-type":
    case "type-head":
      return describeType(file, keyword, slot.kind === "type-head" ? parent : word);
    case "operator":
      return [...expressionAsSql(file, site), ...documented(operatorNamed(keyword))];
    case "expression":
    case "operand":
      return documented(operatorNamed(keyword));
    case "trait":
    case "trait-name":
      return describeTrait(file, site, keyword);
    default:
      return [];
  }
}

function documented(word: Word | undefined): string[] {
  return word ? [documentationOf(word)] : [];
}

function describeType({ schema }: ModelsFile, keyword: string, form: Node | undefined): string[] {
  const type = form && readColumnType(form, []);
  const builtin = builtinTypeNamed(keyword);
  return [
    ...(type ? [codeBlock("sql", typeSql(type, schema))] : []),
    ...(builtin ? [builtinDocumentation(builtin)] : documented(wordNamed(TYPE_FORMS, keyword))),
  ];
}

function tableAround(file: ModelsFile, { model }: Site): Table | undefined {
  return model && file.schema.tables.get(tableNameOf(file, toName(model.key.name)));
}

function expressionAsSql(file: ModelsFile, site: Site): string[] {
  const expression = site.parent && readExpression(site.parent, []);
  if (!expression) return [];
  return [codeBlock("sql", expressionSql(expression, file.schema, tableAround(file, site)))];
}

function describeTrait(file: ModelsFile, site: Site, keyword: string): string[] {
  const trait = wordNamed(TRAITS, keyword);
  const traits = itemsOf(collectionAfter(site.model?.form, "traits"));
  const index = traits.findIndex((one) => covers(one, site.offset));
  const added = traitExpansion(file, toName(site.model?.key.name ?? ""), index);
  const table = tableAround(file, site);
  if (!trait || !added || !table) return documented(trait);
  return [trait.doc, "It expands to:", codeBlock("sql", sqlOfTrait(file.schema, table, added))];
}
