import { appendItem, insertItem, setEntry } from "../../edn/edit-insert";
import { isCollection, type Problem, valueAt } from "../../edn/node";
import { baseType, isOneOf } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import type { Expression } from "../../schema/expression";
import { MEMBER_KINDS, membersOf, objectsOf, type Relation } from "../../schema/kinds";
import { byteLength, cutName, MAX_NAME_BYTES, type Named, splitName } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import type { Derivable, Table } from "../../schema/schema";
import { primaryKeyOf } from "../../schema/table-parts";
import { TIME_TYPES } from "../check/literal-fit";
import { keyword } from "../check/unknown-name";
import type { DeclarationPath } from "../finding";
import { KINDS_IN_SCHEMAS } from "../language/language";
import { NON_MODEL_KINDS, type Owner } from "../model-edit";
import type { ModelsFile } from "../models-file";
import { changeTo, nearest } from "../problems";
import { type Advice, type AdviceRule, lazyFix } from "./rule";

function keyFix({ sourceMap, document }: ModelsFile, table: Table): Problem["fix"] {
  // A partitioned table's key must hold its partition key too, which is the user's to choose.
  if (table.partitionBy) return undefined;
  const id = sourceMap.find({ kind: "field", model: table.name, name: "id" });
  if (id) {
    const { options, form } = id;
    const nullable = valueAt(options, "null");
    if (!isCollection(form) || (nullable?.kind === "boolean" && nullable.value)) return undefined;
    return lazyFix("Make :id the primary key", () =>
      isCollection(options)
        ? setEntry(document, options, "primary-key", "true")
        : appendItem(document, form, "{:primary-key true}"),
    );
  }
  const form = sourceMap.find({ kind: "model", name: table.name })?.form;
  const fields = form?.kind === "vector" ? form : valueAt(form, "fields");
  if (!isCollection(fields)) return undefined;
  return lazyFix("Add an :id primary key", () =>
    insertItem(document, fields, 0, "[:id :serial {:primary-key true}]", "line"),
  );
}

export const noPrimaryKey: AdviceRule = {
  id: "no-primary-key",
  doc: "A table without a primary key. Partitions, children and foreign tables are left alone.",
  find: (file) =>
    [...file.schema.tables.values()]
      .filter(
        (table) =>
          primaryKeyOf(table).length === 0 &&
          !(table.partitionOf ?? table.inherits ?? table.foreign),
      )
      .map((table) => ({
        at: { owner: { kind: "model", name: table.name } },
        message: `${keyword(table.name)} has no primary key, so nothing tells its rows apart. Give a field :primary-key true.`,
        fix: keyFix(file, table),
      })),
};

export const frozenNow: AdviceRule = {
  id: "frozen-now",
  doc: '`"NOW()"` or `"today"` as a string, which PostgreSQL turns into a fixed time when the table is made.',
  find({ schema, sourceMap }) {
    const advice: Advice[] = [];
    const inspect = (owner: Owner, value: Expression, type: ColumnType): void => {
      const word =
        value.kind === "string" &&
        /^\s*(now|today|tomorrow|yesterday)\s*(\(\s*\))?\s*$/i.exec(value.value)?.[1];
      if (!word || !isOneOf(baseType(type, schema), TIME_TYPES)) return;
      const at: DeclarationPath = { owner, option: "default" };
      const meant = LIVE_TIMES[word.toLowerCase()] as string;
      const message = `As a string, this is worked out once, when the column is made, and every row gets that time. Write ${meant}.`;
      advice.push({ at, message, fix: changeTo(sourceMap.spanOf(at), meant) });
    };
    for (const table of schema.tables.values()) {
      for (const { name, default: value, type } of table.fields) {
        if (value) inspect({ kind: "field", model: table.name, name }, value, type);
      }
    }
    for (const type of schema.types.values()) {
      if (type.kind === "domain" && type.default)
        inspect({ kind: "type", name: type.name }, type.default, type.type);
    }
    return advice;
  },
};

const LIVE_TIMES: Readonly<Record<string, string>> = {
  now: "[:now]",
  today: ":current_date",
  tomorrow: "[:+ :current_date 1]",
  yesterday: "[:- :current_date 1]",
};

function cutAdvice(owner: Owner, object: Named & Derivable): Advice[] {
  const name = object.sqlName ?? splitName(object.name).local;
  if (object.derivedFrom || cutName(name) === name) return [];
  const message = `This name has ${byteLength(name)} bytes, and PostgreSQL keeps ${MAX_NAME_BYTES}: it will be ${cutName(name)}. Shorten it.`;
  return [{ at: { owner }, message }];
}

const longMembersOf = memoize((model: Relation): Advice[] => [
  ...cutAdvice({ kind: "model", name: model.name }, model),
  ...MEMBER_KINDS.flatMap((kind) =>
    membersOf(model, kind).flatMap((member) =>
      cutAdvice({ kind, model: model.name, name: member.name }, member),
    ),
  ),
]);

export const longName: AdviceRule = {
  id: "long-name",
  doc: `A name of more than ${MAX_NAME_BYTES} bytes, which PostgreSQL will cut.`,
  find: ({ schema }) => [
    ...[...schema.tables.values(), ...schema.views.values()].flatMap(longMembersOf),
    ...NON_MODEL_KINDS.filter((kind) => KINDS_IN_SCHEMAS.includes(kind)).flatMap((kind) =>
      [...objectsOf(schema, kind).values()].flatMap((own) =>
        cutAdvice({ kind, name: own.name }, own),
      ),
    ),
  ],
};

const BUILT_IN_TRIGGERS = [
  "tsvector_update_trigger",
  "tsvector_update_trigger_column",
  "suppress_redundant_updates_trigger",
];

export const undeclaredFunction: AdviceRule = {
  id: "undeclared-function",
  doc: "A trigger whose function is not under `:db/functions`, and so must be in the database already.",
  find: ({ schema, sourceMap }) =>
    [...schema.tables.values(), ...schema.views.values()].flatMap((model) =>
      model.triggers.flatMap(({ name, execute }): Advice[] => {
        const { local } = splitName(execute);
        if (
          schema.functions.has(execute) ||
          BUILT_IN_TRIGGERS.includes(local) ||
          schema.extensions.has(local)
        )
          return [];
        const at: DeclarationPath = {
          owner: { kind: "trigger", model: model.name, name },
          option: "execute",
        };
        const meant = nearest(execute, schema.functions.keys());
        const wayOut =
          meant === undefined
            ? "Declare it, unless the database has it already."
            : `Did you mean ${keyword(meant)}?`;
        const fix =
          meant === undefined ? undefined : changeTo(sourceMap.spanOf(at), keyword(meant));
        return [{ at, message: `${keyword(execute)} is not under :db/functions. ${wayOut}`, fix }];
      }),
    ),
};

export const requiredInSubtype: AdviceRule = {
  id: "required-in-subtype",
  doc: "A required field without a default in a model that `:extends` another, which rows of every type must then fill.",
  find({ schema, sourceMap }) {
    return [...new Set(sourceMap.origins.joins.values())].flatMap((model) =>
      (schema.tables.get(model)?.fields ?? []).flatMap(
        ({ name, notNull, default: value, generated }): Advice[] => {
          const owner: Owner = { kind: "field", model, name };
          const address =
            notNull && !value && !generated ? sourceMap.find(owner)?.address : undefined;
          if (!address || !("model" in address) || address.model === model) return [];
          const message = `Every row of ${keyword(model)} must have this, whatever its type. Give it a :default, or require it with a :check on :type.`;
          return [{ at: { owner, option: "null" }, message }];
        },
      ),
    );
  },
};
