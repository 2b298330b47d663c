import { liftOut } from "../../edn/edit-layout";
import type { Node } from "../../edn/node";
import { parse } from "../../edn/parse";
import { printFlat } from "../../edn/print";
import { MEMBER_KINDS, MEMBER_LISTS, membersOf } from "../../schema/kinds";
import { compareText, type Name, toKeyword } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { printDefinition } from "../definition";
import { traitExpansion } from "../lookup";
import type { ModelsFile } from "../models-file";
import { layOut, printDeclaration, printModel } from "../print-models";
import { appendModel } from "./add";
import type { Draft } from "./draft";
import { refuse } from "./edit-result";
import { addToList, addToTopLevel } from "./forms";
import { removeTrait } from "./traits";

/** About where a member starts in a model's map, so that its lines stay within the width. */
const MEMBER_COLUMN = 20;

/** Writes out what a trait stands for. The schema stays the same, or the edit is refused. */
export function expandTrait(start: Draft, model: Name, index: number): Draft {
  const { file } = start;
  let draft = removeTrait(start, model, index);
  const expansion = traitExpansion(file, model, index);
  if (!expansion) refuse("The trait has a mistake. Correct that first.");

  for (const kind of MEMBER_KINDS) {
    for (const member of membersOf(expansion.own, kind)) {
      const source = sourceOf(printDeclaration(kind, member), MEMBER_COLUMN);
      draft = addToList(draft, model, MEMBER_LISTS[kind], source);
    }
  }
  for (const routine of expansion.functions) {
    const source = sourceOf(printDeclaration("function", routine), MEMBER_COLUMN);
    draft = addToTopLevel(draft, "function", source);
  }
  for (const table of expansion.tables) {
    const name = toKeyword(table.name);
    draft = appendModel(draft, name, sourceOf(printModel(table), name.length + 3));
  }

  if (hintsOf(file) !== hintsOf(draft.file)) {
    refuse(
      "The trait carries a pending :migrate hint over to what it adds. Generate the migration first.",
    );
  }
  if (
    draft.file.problems.length <= file.problems.length &&
    factsOf(file.schema) !== factsOf(draft.file.schema)
  ) {
    refuse(
      "Written out, this trait would change the schema, since another trait builds on it. Expand that one first.",
    );
  }
  return draft;
}

/** Wrapped to fit at `column`, but indented for the first column, as `insertItem` expects. */
function sourceOf(node: Node, column: number): string {
  const document = parse(" ".repeat(column) + layOut(node, column));
  return liftOut(document, { start: column, end: document.text.length });
}

function hintsOf({ hints }: ModelsFile): string {
  const all = [...hints.renames, ...hints.fields, ...hints.choices];
  return all
    .map((hint) => JSON.stringify(hint, Object.keys(hint).sort()))
    .sort(compareText)
    .join();
}

/** All that traits can add to a schema, as sorted text, for comparing two schemas. */
function factsOf({ tables, functions }: Schema): string {
  const fact = (name: string, definition: Node): string => `${name} ${printFlat(definition)}`;
  const facts = [...tables.values()].flatMap((table) => [
    fact(table.name, printDefinition("table", table)),
    ...MEMBER_KINDS.flatMap((kind) =>
      membersOf(table, kind).map((one) =>
        fact(`${table.name} ${one.name}`, printDefinition(kind, one)),
      ),
    ),
  ]);
  for (const routine of functions.values())
    facts.push(fact(routine.name, printDefinition("function", routine)));
  return facts.sort(compareText).join("\n");
}
