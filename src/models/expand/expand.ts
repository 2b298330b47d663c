// From what is written to the schema: naming rules, `:extends`, traits and shorthand.
import type { Hints } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import { objectsOf, schemaWith } from "../../schema/kinds";
import { type Name, toKeyword } from "../../schema/names";
import type { Schema, Table, View } from "../../schema/schema";
import { columnsOf, fieldOf } from "../../schema/table-parts";
import type { Finding } from "../finding";
import { KINDS_IN_SCHEMAS } from "../language/language";
import type { ExpandedTable, ReadCache } from "../read-cache";
import type { FileSource } from "../read/read-file";
import type { ModelSource, Notes, TraitUse } from "../read/source";
import { actionstamps } from "../traits/actionstamps";
import { manyToMany } from "../traits/many-to-many";
import { schemaless } from "../traits/schemaless";
import { searchable } from "../traits/searchable";
import { fieldIndex } from "../traits/shorthand";
import { timestamps } from "../traits/timestamps";
import type { Trait } from "../traits/trait";
import { translatable, translationTableName } from "../traits/translatable";
import { versioned } from "../traits/versioned";
import { applyTrait } from "./apply-trait";
import { addContributor, addRename, type Origins, type SchemaDraft, traitKey } from "./draft";
import { findJoins, joinTables, refuseTableOptions } from "./extends";
import { separateIndexNames } from "./index-names";
import { followConversions, inferTypes } from "./mirrors";
import { namerFor, schemaNamer } from "./naming";

export interface Expanded {
  readonly schema: Schema;
  readonly hints: Hints;
  readonly origins: Origins;
  readonly findings: readonly Finding[];
  readonly unread: ReadonlySet<string>;
}

/** In the order in which they run: a trait sees the fields that those of earlier rounds add. */
const ROUNDS: readonly Readonly<Record<string, Trait>>[] = [
  { timestamps, actionstamps, schemaless, translatable, "many-to-many": manyToMany },
  { searchable },
  { versioned },
];

export function expand(file: FileSource, extraHints: Hints, cache: ReadCache): Expanded {
  const models = Array.from(file.models.values(), ({ source }) => source);
  const notes = [file.notes, ...models.map((model) => model.notes)];
  const draft = startDraft(file, models, notes);
  findJoins(draft, models);
  const tableOf = tableFinder(draft);
  for (const { name, table } of models) {
    if (table && draft.origins.joins.has(name)) refuseTableOptions(draft, table);
  }

  takeHints(draft, notes, extraHints, tableOf);
  joinTables(draft);
  const withTraits = models.filter(({ traits }) => traits.length > 0);
  for (const [index, round] of ROUNDS.entries()) {
    for (const model of withTraits) {
      for (const use of model.traits) applyUse(draft, model.name, use, round[use.name]);
    }
    if (index > 0) continue;
    takeUntyped(draft, notes, tableOf);
    inferTypes(draft, false);
  }
  inferTypes(draft, true);
  for (const { indexed } of notes) {
    for (const { table, field } of indexed) indexField(draft, tableOf(table), field);
  }
  separateIndexNames(draft);
  followConversions(draft);
  reuseTables(draft, file, cache);

  const choices = [...notes.flatMap(({ choicesHints }) => choicesHints), ...extraHints.choices];
  const hints = { renames: [...draft.renames.values()], fields: draft.fieldHints, choices };
  // A new object, since what is memoized for a schema must be of its final state.
  return { ...draft, schema: { ...draft.schema }, hints };
}

function startDraft(
  file: FileSource,
  models: readonly ModelSource[],
  notes: readonly Notes[],
): SchemaDraft {
  const namer = namerFor(file.naming);
  const findings: Finding[] = [];
  const inSchema = schemaNamer([...file.listed.schemas.values()]);
  const listed = schemaWith((kind) =>
    Array.from(objectsOf(file.listed, kind).values(), (object) =>
      KINDS_IN_SCHEMAS.includes(kind) ? inSchema(object) : object,
    ),
  );
  const tables = new Map<Name, Table>();
  const views = new Map<Name, View>();
  const types = new Map(listed.types);
  for (const model of models) {
    if (model.table) tables.set(model.name, inSchema(namer.table(model.table)));
    if (model.view) views.set(model.name, inSchema(namer.view(model.view)));
    for (const type of model.types) {
      const name = toKeyword(type.name);
      const message = `The type :${name} is declared twice. Any model may use a type, so remove one.`;
      const at = {
        owner: { kind: "model", name: model.name },
        option: "types",
        declares: type.name,
      } as const;
      if (types.has(type.name)) findings.push({ at, code: "duplicate", message });
      else types.set(type.name, inSchema(type));
    }
  }
  const functions = new Map(listed.functions);
  return {
    schema: { ...listed, tables, views, types, functions },
    tables,
    functions,
    namer,
    findings,
    renames: new Map(),
    fieldHints: [],
    mirrors: [],
    unread: new Set(notes.flatMap(({ unread }) => unread)),
    origins: {
      joins: new Map(),
      contributors: new Map(),
      derived: new Map(),
      expansions: new Map(),
    },
  };
}

/** From the name that a member was read under to its table. They differ only with `:extends`. */
function tableFinder({ origins: { joins } }: SchemaDraft): (model: Name) => Name {
  const moved = new Map(joins);
  for (const [child, root] of joins)
    moved.set(translationTableName(child), translationTableName(root));
  return (model) => moved.get(model) ?? model;
}

function takeHints(
  draft: SchemaDraft,
  notes: readonly Notes[],
  extra: Hints,
  tableOf: (model: Name) => Name,
): void {
  for (const rename of [...notes.flatMap(({ renames }) => renames), ...extra.renames]) {
    if ("table" in rename) addRename(draft, { ...rename, table: tableOf(rename.table) });
    else if (rename.kind !== "table" || !draft.origins.joins.has(rename.to))
      addRename(draft, rename);
  }
  const { fieldHints } = draft;
  const indexes = new Map<string, number>();
  for (const hint of [...notes.flatMap((own) => own.fieldHints), ...extra.fields]) {
    const table = tableOf(hint.table);
    const index = indexes.get(`${table} ${hint.field}`) ?? fieldHints.length;
    indexes.set(`${table} ${hint.field}`, index);
    fieldHints[index] = { ...hint, ...fieldHints[index], table };
  }
}

function takeUntyped(
  draft: SchemaDraft,
  notes: readonly Notes[],
  tableOf: (model: Name) => Name,
): void {
  for (const { table: model, field } of notes.flatMap(({ untyped }) => untyped)) {
    const table = draft.tables.get(tableOf(model));
    const target = table && fieldOf(draft.schema, table, field)?.foreignKey;
    if (table && target) draft.mirrors.push({ table: table.name, field, of: target });
  }
}

function applyUse(
  draft: SchemaDraft,
  model: Name,
  { name, index, options }: TraitUse,
  trait: Trait | undefined,
): void {
  if (!trait) return;
  const table = draft.origins.joins.get(model) ?? model;
  const at = { owner: { kind: "model", name: model }, option: "traits", item: index } as const;
  const expansion = applyTrait(draft, { trait, label: name, table, options, at });
  if (expansion) draft.origins.expansions.set(traitKey(model, index), expansion);
  if (options.declared) addContributor(draft, translationTableName(table), model);
}

function indexField(draft: SchemaDraft, table: Name, field: Name): void {
  const at = { owner: { kind: "field", model: table, name: field }, option: "index" } as const;
  // Models that share a field through `:extends` share its index too.
  const isDone = draft.tables
    .get(table)
    ?.indexes.some((index) => index.derivedFrom === "index" && columnsOf(index)[0] === field);
  if (!isDone)
    applyTrait(draft, {
      trait: fieldIndex,
      label: "index",
      table,
      options: { fields: [field] },
      at,
    });
}

/** Replaces each expanded table that equals the one from the last read with that one. */
function reuseTables({ tables, origins }: SchemaDraft, file: FileSource, cache: ReadCache): void {
  const expanded = new Map<Name, ExpandedTable>();
  for (const [name, table] of tables) {
    if (table === file.models.get(name)?.source.table) continue;
    const declarers = [name, ...(origins.contributors.get(name) ?? [])];
    const sources = declarers.map((model) => file.models.get(model)?.source);
    const before = cache.expanded.get(name);
    // `isSame` ignores the order of storage parameters, so the text must be unchanged too.
    const isCurrent =
      before?.sources.length === sources.length &&
      before.sources.every((source, index) => source === sources[index]) &&
      isSame(before.table, table);
    if (isCurrent) tables.set(name, before.table);
    expanded.set(name, isCurrent ? before : { sources, table });
  }
  cache.expanded = expanded;
}
