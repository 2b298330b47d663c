import type { MemberKind } from "../../../schema/kinds";
import { TRAITS, wordNamed } from "../../language/language";
import type { Address, ModelEdit } from "../../model-edit";
import type { ModelsFile } from "../../models-file";
import { partsOfTrait } from "../../read/declaration-parts";
import {
  describeAddress,
  didYouMean,
  fieldAt,
  modelAddress,
  requireDeclaration,
} from "../addresses";
import { refuse } from "../edit-result";
import { traitsOf } from "../traits";
import { addColumn, alterColumn } from "./columns";
import { addIndex, dropIndex } from "./indexes";
import { given, nameIn, readOptionChanges, splitWords, unquoted } from "./words";

/** Edits that are computed only when they are applied, from the file as it is then. */
export type DeferredEdits = (file: ModelsFile) => readonly ModelEdit[];

/** The words after a command's name. There are as many as its `usage` asks for. */
export type Words = readonly [string, string, string, ...string[]];

export interface Command {
  /** Its name, then the words that it needs, then in brackets those that it may take. */
  readonly usage: string;
  readonly steps: (words: Words) => readonly DeferredEdits[];
}

function command(
  usage: string,
  edits: (file: ModelsFile, words: Words) => readonly ModelEdit[],
): Command {
  return { usage, steps: (words) => [(file) => edits(file, words)] };
}

function member(kind: MemberKind, table: string, name: string): Address {
  return { kind, model: nameIn(table), name: nameIn(name) };
}

function enumNamed(name: string): Address {
  return { kind: "type", name: nameIn(name) };
}

export const COMMANDS: readonly Command[] = [
  {
    usage: "add-table TABLE [COLUMN:TYPE[:OPTION]...]",
    steps: ([table, ...columns]) => addTable(table, columns),
  },
  command("drop-table TABLE", (_, [table]) => [
    { kind: "remove", target: modelAddress(nameIn(table)) },
  ]),
  command("rename-table TABLE NAME", (_, [table, name]) => [
    { kind: "rename", target: modelAddress(nameIn(table)), name },
  ]),
  command("add-column TABLE COLUMN TYPE [OPTION...]", (file, [table, column, type, ...options]) =>
    addColumn(file, nameIn(table), column, type, options),
  ),
  command(
    "alter-column TABLE COLUMN TYPE-OR-OPTION [OPTION...]",
    (file, [table, column, ...words]) => alterColumn(file, member("field", table, column), words),
  ),
  command("drop-column TABLE COLUMN", (_, [table, column]) => [
    { kind: "remove", target: member("field", table, column) },
  ]),
  command("rename-column TABLE COLUMN NAME", (_, [table, column, name]) => [
    { kind: "rename", target: member("field", table, column), name },
  ]),
  command("add-index TABLE COLUMN [COLUMN...] [OPTION...]", (file, [table, ...words]) =>
    addIndex(file, nameIn(table), words),
  ),
  command("drop-index TABLE INDEX-OR-COLUMN [COLUMN...]", (file, [table, ...words]) =>
    dropIndex(file, nameIn(table), words),
  ),
  command("rename-index TABLE INDEX NAME", (_, [table, index, name]) => [
    { kind: "rename", target: member("index", table, index), name },
  ]),
  command(
    "add-foreign-key TABLE COLUMN TABLE[/COLUMN] [OPTION...]",
    (file, [table, column, key, ...options]) => {
      const [target = "", targetField] = key.split("/").map(nameIn);
      return [
        {
          kind: "add-foreign-key",
          model: nameIn(table),
          field: nameIn(column),
          target,
          targetField,
        },
        ...(options.length > 0 ? alterColumn(file, member("field", table, column), options) : []),
      ];
    },
  ),
  command("drop-foreign-key TABLE COLUMN", (file, [table, column]) => {
    const target = member("field", table, column);
    requireDeclaration(file, target);
    if (!fieldAt(file, target)?.foreignKey)
      refuse(`The ${describeAddress(target)} has no foreign key.`);
    return [{ kind: "set-option", target, option: "foreign-key", value: null }];
  }),
  command("add-enum ENUM CHOICE [CHOICE...]", (_, [name, ...choices]) => [
    { kind: "add-enum", name, choices: choices.map(unquoted) },
  ]),
  command("drop-enum ENUM", (_, [name]) => [{ kind: "remove", target: enumNamed(name) }]),
  command("rename-enum ENUM NAME", (_, [old, name]) => [
    { kind: "rename", target: enumNamed(old), name },
  ]),
  command("add-choice ENUM CHOICE", (_, [name, choice]) => [
    { kind: "add-choice", type: nameIn(name), choice: unquoted(choice) },
  ]),
  command("drop-choice ENUM CHOICE", (_, [name, choice]) => [
    { kind: "remove-choice", type: nameIn(name), choice: unquoted(choice) },
  ]),
  command("rename-choice ENUM CHOICE NAME", (_, [name, from, to]) => [
    { kind: "rename-choice", type: nameIn(name), from: unquoted(from), to: unquoted(to) },
  ]),
  command("add-trait TABLE TRAIT [OPTION...]", (_, [table, name, ...words]) => {
    const trait =
      wordNamed(TRAITS, name) ??
      refuse(
        `There is no trait ${name}.${didYouMean(
          name,
          TRAITS.map((one) => one.name),
        )}`,
      );
    return [
      {
        kind: "add-trait",
        model: nameIn(table),
        trait: trait.name,
        options: given(readOptionChanges(words, trait.options)),
      },
    ];
  }),
  command("drop-trait TABLE TRAIT", (file, [table, name]) => {
    const model = nameIn(table);
    const indexes = traitsOf(file, model).flatMap((trait, index) =>
      nameIn(partsOfTrait(trait)?.nameNode.name ?? "") === nameIn(name) ? index : [],
    );
    const [index, another] = indexes;
    if (index === undefined) refuse(`The model ${table} has no trait ${name}.`);
    if (another !== undefined)
      refuse(`The model ${table} has ${name} more than once. Remove the one you mean in the file.`);
    return [{ kind: "remove-trait", model, index }];
  }),
];

/** The table gets the key `id`, unless a column is a key or has that name. */
export function addTable(table: string, columns: readonly string[]): DeferredEdits[] {
  const described = columns.map((column) => splitWords(column, /:/));
  const hasKey = described.some((words) =>
    words.slice(2).some((word) => nameIn(word) === "primary_key"),
  );
  const isId = ([name = ""]: readonly string[]): boolean => nameIn(name) === "id";
  const bare = hasKey || described.some(isId);
  return [
    () => [{ kind: "add-model", name: table, ...(bare && { bare }) }],
    ...described.map((words): DeferredEdits => {
      const [name = "", type = isId(words) ? "serial" : "text", ...options] = words;
      const key = isId(words) && !hasKey ? ["primary-key"] : [];
      return (file) => addColumn(file, nameIn(table), name, type, [...key, ...options]);
    }),
  ];
}
