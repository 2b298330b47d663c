// Names of things that the models declare, or once did.
import { CompletionItemKind } from "vscode-languageserver";
import { valueAt } from "../../edn/node";
import type { NameKind } from "../../models/model-edit";
import { itemsOf } from "../../models/source-map/written";
import { isMemberKind, membersOf, objectsOf } from "../../schema/kinds";
import { type Name, sqlPathOf, toKeyword, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { quotePath } from "../../schema/sql-quote";
import type { Site } from "../grammar/slot";
import { type Candidate, literalCandidate } from "./candidate";
import { choiceCandidate } from "./expressions";
import { ownKeyword, type CompletionRequest, writtenFields, writtenModels } from "./request";

/** A model cannot be its own parent, but it can refer to itself. */
const PARENT_OPTIONS = ["extends", "partition-of", "inherits"];

function named(keyword: string, kind: CompletionItemKind, detail?: string): Candidate {
  return { label: `:${keyword}`, kind, detail };
}

export function nameCandidates(
  { site, document, schema }: CompletionRequest,
  of: NameKind,
): Candidate[] {
  if (of === "server") {
    return [...schema.servers.values()].map(({ name, wrapper }) =>
      named(toKeyword(name), CompletionItemKind.Module, wrapper),
    );
  }
  if (of === "function") {
    return [...schema.functions.values()]
      .filter(({ returns, derivedFrom }) => returns === "trigger" && derivedFrom === undefined)
      .map(({ name }) => named(toKeyword(name), CompletionItemKind.Function));
  }
  if (of !== "model") {
    return [...objectsOf(schema, of).keys()].map((name) =>
      named(toKeyword(name), CompletionItemKind.Reference),
    );
  }
  const option = site.option?.name ?? "";
  return [...writtenModels(document)]
    .filter(([name]) => !schema.views.has(name))
    .filter(([, { form }]) => form !== site.model?.form || !PARENT_OPTIONS.includes(option))
    .filter(([name]) => option !== "partition-of" || schema.tables.get(name)?.partitionBy)
    .map(([, { keyword }]) => named(keyword, CompletionItemKind.Struct));
}

export function sequenceNameCandidates({ schema }: CompletionRequest): Candidate[] {
  return [...schema.sequences.values()].map((sequence) =>
    literalCandidate(JSON.stringify(quotePath(sqlPathOf(sequence))), "sequence"),
  );
}

/** Names that the migrations have and the models no longer do. */
export function formerNameCandidates(request: CompletionRequest): Candidate[] {
  const migrated = request.migrated();
  if (!migrated) return [];
  const { site, schema, document } = request;
  const written = site.declaration
    ? writtenFields(site.declaration.of === "field" ? site.model?.form : undefined).map(
        ({ name }) => name,
      )
    : writtenModels(document).keys();
  const present = new Set([...namesBeside(site, schema), ...written]);
  return namesBeside(site, migrated)
    .filter((name) => !present.has(name))
    .map((name) => named(toKeyword(name), CompletionItemKind.Reference, "in the last migration"));
}

/** The names in a schema of the same kind and model as the declaration around the cursor. */
function namesBeside({ declaration, model }: Site, schema: Schema): Name[] {
  if (!declaration) return [...schema.tables.keys(), ...schema.views.keys()];
  if (!isMemberKind(declaration.of)) return [...objectsOf(schema, declaration.of).keys()];
  const table = schema.tables.get(toName(model?.key.name ?? ""));
  return membersOf(table, declaration.of).map(({ name }) => name);
}

/** In the hint `{"old" "new"}`: a choice that is gone, then one that is there. */
export function choiceHintCandidates(request: CompletionRequest): Candidate[] {
  const { site } = request;
  const written = itemsOf(valueAt(site.declaration?.form.items[2], "choices"));
  const choices = written.flatMap((item) => (item.kind === "string" ? [item.value] : []));
  if (site.index % 2 === 1) return choices.map((choice) => choiceCandidate(choice, "new"));
  const former = request.migrated()?.types.get(toName(ownKeyword(site) ?? ""));
  return (former?.kind === "enum" ? former.choices : [])
    .filter((choice) => !choices.includes(choice))
    .map((choice) => choiceCandidate(choice, "old"));
}
