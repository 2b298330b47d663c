import { keyIn, setEntry } from "../../edn/edit-insert";
import { isCollection, type Problem } from "../../edn/node";
import type { Expression } from "../../schema/expression";
import type { Name } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import { foreignKeysOf } from "../../schema/references";
import type { Index, Schema, Table } from "../../schema/schema";
import { ancestorsOf, columnsOf, fieldOf } from "../../schema/table-parts";
import { indexSupport } from "../check/index-support";
import { keyword } from "../check/unknown-name";
import { removeTidily } from "../edit/remove-tidily";
import { keyOf, type DeclarationPath } from "../finding";
import { INDEX_METHODS, wordNamed } from "../language/language";
import type { Owner } from "../model-edit";
import type { ModelsFile } from "../models-file";
import { type Coverage, coverageOf } from "./coverage";
import { type Advice, type AdviceRule, lazyFix } from "./rule";

/** A lookup is always for a value, so an index that leaves out only the key's nulls serves it. */
function keepsAllValues(where: Expression, fields: readonly Name[]): boolean {
  if (where.kind !== "call" || !["is_not", "<>"].includes(where.name)) return false;
  const [column, value] = where.args;
  return column?.kind === "column" && fields.includes(column.name) && value?.kind === "null";
}

function isSearchable(tables: readonly Table[], fields: readonly Name[]): boolean {
  return tables.some((table) =>
    coverageOf(table).some(({ keys, index }) => {
      if (index?.where && !keepsAllValues(index.where, fields)) return false;
      const columns = index ? columnsOf(index) : keys;
      return fields.every((name) => columns.slice(0, fields.length).includes(name));
    }),
  );
}

const unindexedIn = memoize((table: Table) =>
  foreignKeysOf(table)
    .filter(({ fields, derivedFrom }) => !derivedFrom && !isSearchable([table], fields))
    .map(({ declaredBy: kind, name, fields, references }) => {
      const owner = { kind, model: table.name, name };
      const at = kind === "field" ? { owner, option: "foreign-key" } : { owner };
      const wayOut = kind === "field" ? "Add :index true." : "Add an index on them.";
      const message = `No index starts with ${fields.map(keyword).join(" ")}, so each delete in ${keyword(references.table)} reads this whole table. ${wayOut}`;
      return { at, fields, message };
    }),
);

function indexFix({ sourceMap, document }: ModelsFile, owner: Owner): Problem["fix"] {
  if (owner.kind !== "field") return undefined;
  return lazyFix("Add an index", () => {
    const options = sourceMap.find(owner)?.options;
    return isCollection(options) ? setEntry(document, options, "index", "true") : [];
  });
}

function removalFix(file: ModelsFile, owner: Owner): Problem["fix"] {
  const origin = file.sourceMap.origins.derived.get(keyOf(owner));
  const written = file.sourceMap.find(origin?.owner ?? owner);
  const node = origin ? keyIn(written?.options, "index") : written?.form;
  return node && lazyFix("Remove the index", () => removeTidily(file, [node]));
}

export const unindexedForeignKey: AdviceRule = {
  id: "unindexed-foreign-key",
  doc: "A foreign key that no index starts with. PostgreSQL does not index it by itself.",
  find(file) {
    const advice: Advice[] = [];
    for (const table of file.schema.tables.values()) {
      for (const { at, fields, message } of unindexedIn(table)) {
        if (table.partitionOf && isSearchable(ancestorsOf(file.schema, table), fields)) continue;
        advice.push({ at, message, fix: indexFix(file, at.owner) });
      }
    }
    return advice;
  },
};

/** Whether `other` makes `own` redundant. Of two equal ones, the earlier is kept. */
function serves(other: Coverage, own: Coverage, isEarlier: boolean): boolean {
  if (
    other === own ||
    other.isDeferrable ||
    other.method !== own.method ||
    other.where !== own.where
  )
    return false;
  if (own.index?.include ?? own.index?.nullsNotDistinct) return false;
  if (!own.keys.every((key, index) => key === other.keys[index])) return false;
  if (other.keys.length > own.keys.length) return own.method === "btree" && !own.isUnique;
  return own.isUnique === other.isUnique ? isEarlier : other.isUnique;
}

const redundantIn = memoize((table: Table) => {
  const all = coverageOf(table);
  return all.flatMap((own, position) => {
    const { index } = own;
    if (!index || (index.derivedFrom ?? "index") !== "index") return [];
    const other = all.find((candidate, at) => serves(candidate, own, at < position));
    return other
      ? {
          index,
          message: `This index adds nothing to ${other.label}, and slows every write. Remove it.`,
        }
      : [];
  });
});

export const redundantIndex: AdviceRule = {
  id: "redundant-index",
  doc: "An index whose work a key or another index already does.",
  find: (file) =>
    [...file.schema.tables.values()].flatMap((table) =>
      redundantIn(table).map(({ index, message }) => {
        const at: DeclarationPath = {
          owner: { kind: "index", model: table.name, name: index.name },
        };
        return { at, message, fix: removalFix(file, at.owner) };
      }),
    ),
};

function extensionsNeeded(
  schema: Schema,
  table: Table,
  { method, elements }: Pick<Index, "method" | "elements">,
): Name[] {
  const own = wordNamed(INDEX_METHODS, method)?.extension;
  if (own) return [own];
  if (method !== "gin" && method !== "gist") return [];
  return elements.flatMap(({ expression, opclass }) => {
    if (opclass) return /^gi(n|st)_trgm_ops/.test(opclass) ? "pg_trgm" : [];
    const field =
      expression.kind === "column" ? fieldOf(schema, table, expression.name) : undefined;
    const support = field && indexSupport(method, field.type, schema);
    return typeof support === "string" ? support : [];
  });
}

export const missingExtension: AdviceRule = {
  id: "missing-extension",
  doc: "An index or exclusion that needs an extension which `:db/extensions` does not list.",
  find({ schema }) {
    const advice: Advice[] = [];
    for (const table of schema.tables.values()) {
      for (const member of [...table.indexes, ...table.constraints]) {
        if (!("method" in member) || member.method === "btree") continue;
        const missing = extensionsNeeded(schema, table, member).find(
          (name) => !schema.extensions.has(name),
        );
        if (missing === undefined) continue;
        const owner: Owner = {
          kind: "kind" in member ? "constraint" : "index",
          model: table.name,
          name: member.name,
        };
        advice.push({
          at: { owner },
          message: `This needs the extension ${keyword(missing)}. List it under :db/extensions.`,
        });
      }
    }
    return advice;
  },
};
