import { relationOf } from "../../../schema/kinds";
import { type Name, splitName, toKeyword } from "../../../schema/names";
import { columnsOf } from "../../../schema/table-parts";
import { INDEX_METHODS, type Option, optionsOf } from "../../language/language";
import type { ModelEdit } from "../../model-edit";
import type { ModelsFile } from "../../models-file";
import { tableNameOf } from "../../lookup";
import { fieldAt, findDeclaration, modelAddress, requireDeclaration } from "../addresses";
import { refuse } from "../edit-result";
import { given, keywordsSource, looksLikeSetting, nameIn, readOptionChanges } from "./words";

const OPTIONS: readonly Option[] = [
  ...optionsOf("index"),
  { name: "name", doc: "", example: "post-title-idx", value: { kind: "former-name" } },
  { name: "using", doc: "", example: "gin", value: { kind: "word", choices: INDEX_METHODS } },
];

export function addIndex(file: ModelsFile, model: Name, words: readonly string[]): ModelEdit[] {
  requireDeclaration(file, modelAddress(model));
  // A column may be called `unique` or `comment` too.
  const isSetting = (word: string): boolean =>
    looksLikeSetting(word, OPTIONS) && !fieldAt(file, { kind: "field", model, name: nameIn(word) });
  const columns = columnsIn(words.filter((word) => !isSetting(word)));
  if (columns.length === 0) refuse("Name the columns of the index.");
  const { name, using, ...options } = given(readOptionChanges(words.filter(isSetting), OPTIONS));
  const usual = [splitName(model).local, ...columns.map(nameIn), "idx"].map(toKeyword).join("-");
  return [
    {
      kind: "add-member",
      model,
      member: "index",
      name: name ?? usual,
      type: using ?? ":btree",
      options: { fields: keywordsSource(columns), ...options },
    },
  ];
}

/** `words` are the name of the index, or else its columns. */
export function dropIndex(file: ModelsFile, model: Name, words: readonly string[]): ModelEdit[] {
  const columns = columnsIn(words).map(nameIn);
  const [first = ""] = columns;
  const indexes = relationOf(file.schema, tableNameOf(file, model))?.indexes ?? [];
  const named = columns.length === 1 ? indexes.filter(({ name }) => name === first) : [];
  const matches =
    named.length > 0
      ? named
      : indexes.filter((index) => columnsOf(index).join() === columns.join());
  const [index, another] = matches;
  if (another) {
    refuse(
      `Several indexes have these columns. Name one: ${matches.map(({ name }) => toKeyword(name)).join(", ")}.`,
    );
  }
  if (!index && columns.length > 1)
    refuse(`No index of ${toKeyword(model)} has just these columns.`);

  const target = { kind: "index", model, name: index?.name ?? first } as const;
  const field = { kind: "field", model, name: (index && columnsOf(index)[0]) ?? "" } as const;
  if (index?.derivedFrom === "index" && findDeclaration(file, field)) {
    return [{ kind: "set-option", target: field, option: "index", value: null }];
  }
  return [{ kind: "remove", target }];
}

function columnsIn(words: readonly string[]): string[] {
  return words.flatMap((word) => word.split(",")).filter((word) => word !== "");
}
