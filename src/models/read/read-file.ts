import { contains, textOf } from "../../edn/edit";
import {
  type CollectionNode,
  type Document,
  isCollection,
  type KeywordNode,
  type Node,
  type Problem,
  valueAt,
} from "../../edn/node";
import { isRelationKind, schemaWith, TOP_LEVEL_LISTS } from "../../schema/kinds";
import { type Name, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { readColumnType } from "../codec/column-type";
import { readOptions, type Values } from "../codec/read-options";
import { TOP_LEVEL_OPTIONS } from "../language/language";
import type { NonModelKind } from "../model-edit";
import { changeTo, error, expectedKeyword, keywordMeantBy, unknownKeyword } from "../problems";
import type { CachedModel, ReadCache } from "../read-cache";
import { partsOfDeclaration } from "./declaration-parts";
import { duplicate, readDeclarations, type Reader } from "./read-declarations";
import { readModel } from "./read-model";
import { emptyNotes, type ModelSource, type NamingRules, type Notes } from "./source";

export interface ModelEntry {
  readonly nameNode: KeywordNode;
  readonly form: Node | undefined;
  readonly source: ModelSource;
}

/** The whole file as it is written. */
export interface FileSource {
  readonly text: string;
  readonly models: ReadonlyMap<Name, ModelEntry>;
  /** The entries of the file's map that start with `:db/`, as a map of their own. */
  readonly topLevel: CollectionNode;
  readonly naming: NamingRules | undefined;
  /** What its lists declare, such as `:db/types`. It has no tables or views. */
  readonly listed: Schema;
  readonly notes: Notes;
}

const TOP_LEVEL_NAMES = TOP_LEVEL_OPTIONS.map(({ name }) => name);

export function readFile(document: Document, problems: Problem[], cache: ReadCache): FileSource {
  const items = rootOf(document, problems)?.items ?? [];
  const models = new Map<Name, ModelEntry>();
  const settings: Node[] = [];
  const sound = new Map<string, CachedModel>();

  const addModel = (nameNode: KeywordNode, form: Node | undefined): void => {
    const span = { start: nameNode.start, end: (form ?? nameNode).end };
    const text = textOf(document.text, span);
    const cached = cache.models.get(nameNode.name);
    // Recovery from a syntax error may give the same text another tree.
    const isCurrent =
      cached?.text === text && !document.problems.some((one) => contains(span, one));
    const before = problems.length;
    const source = isCurrent ? cached.source : readModel(nameNode, form, problems);
    if (problems.length === before) sound.set(nameNode.name, { text, source });
    models.set(toName(nameNode.name), { nameNode, form, source });
  };

  for (let index = 0; index < items.length; index++) {
    const key = items[index] as Node;
    const next = items[index + 1];
    if (key.kind !== "keyword") {
      expectedKeyword(key, "the name of a model, such as :book", problems);
      if (isCollection(key) || !isCollection(next)) continue;
      // A key without its colon still declares its model, which is checked and may be referred to.
      const name = keywordMeantBy(key);
      if (name !== undefined && !models.has(toName(name))) {
        addModel({ kind: "keyword", name, start: key.start, end: key.end }, next);
      }
      index++;
      continue;
    }
    // While a name is being typed it has no value yet, which must not shift all later entries.
    const isOwnKey = key.name.includes("/") && !key.name.startsWith("db/");
    const form = next?.kind === "keyword" && !isOwnKey ? undefined : next;
    if (form) index++;

    if (!key.name.includes("/")) {
      if (models.has(toName(key.name))) problems.push(duplicate("model", key));
      else addModel(key, form);
    } else if (!isOwnKey && !TOP_LEVEL_NAMES.includes(key.name)) {
      problems.push(unknownKeyword(key, "unknown-option", "key", TOP_LEVEL_NAMES));
    } else if (!form) {
      problems.push(error(key, "missing-value", `:${key.name} has no value. Write one after it.`));
    } else if (!isOwnKey) {
      settings.push(key, form);
    } else if (looksLikeModel(form)) {
      const meant = `:${key.name.replace("/", ".")}`;
      const message = `A key with a slash is ignored, so this would be no table. For a model in a schema, write ${meant}.`;
      problems.push(error(key, "bad-name", message, changeTo(key, meant)));
    }
  }
  if (document.problems.length === 0) cache.models = sound;

  const topLevel: CollectionNode = { kind: "map", items: settings, closed: true, start: 0, end: 0 };
  const values: Values = {};
  readOptions(topLevel, TOP_LEVEL_OPTIONS, topLevel, problems, values);
  const reader: Reader = { problems, notes: emptyNotes() };
  return {
    text: document.text,
    models,
    topLevel,
    naming: values.naming as NamingRules | undefined,
    listed: schemaWith((kind) =>
      isRelationKind(kind)
        ? []
        : readDeclarations(
            kind as typeof kind & NonModelKind,
            values[TOP_LEVEL_LISTS[kind]],
            "",
            reader,
          ),
    ),
    notes: reader.notes,
  };
}

function looksLikeModel(form: Node): boolean {
  const fields = valueAt(form, "fields") ?? form;
  return (
    fields.kind === "vector" &&
    fields.items.some((field) => {
      const type = partsOfDeclaration("field", field)?.second;
      return type !== undefined && readColumnType(type, []) !== undefined;
    })
  );
}

function rootOf(
  { forms, problems: syntax }: Document,
  problems: Problem[],
): CollectionNode | undefined {
  const root = forms.find((form) => form.kind === "map");
  const stray = forms.find((form) => form !== root);
  if (forms.length === 0 && syntax.length === 0) {
    const message =
      "The models file is empty. Write a map of models, such as {:book [[:id :serial]]}, or {} to drop them all.";
    problems.push(error({ start: 0, end: 0 }, "empty-file", message));
  } else if (stray && syntax.length === 0) {
    const message = root
      ? "This is outside the map of models. Move it inside the braces, or look for a } that comes too early."
      : "The models file must be one map in braces, such as {:book [[:id :serial]]}.";
    problems.push(
      error(
        { start: stray.start, end: isCollection(stray) ? stray.start + 1 : stray.end },
        "bad-value",
        message,
      ),
    );
  }
  return isCollection(root) ? root : undefined;
}
