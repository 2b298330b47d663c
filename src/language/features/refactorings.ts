// The edits of the models that apply at the cursor. `src/models/edit` carries them out.
import { isCollection, valueAt } from "../../edn/node";
import type { ModelEdit } from "../../models/model-edit";
import type { Declaration, ModelsFile } from "../../models/models-file";
import { isUnknownType } from "../../models/read/source";
import { isSerial } from "../../schema/column-type";
import { type Name, splitName } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { columnsOf, primaryKeyOf } from "../../schema/table-parts";
import { likeliestTargets, targetText } from "../completion/foreign-keys";
import { columnAt, declarationsAround } from "../names";
import { covers } from "../ranges";

export interface Refactoring {
  readonly title: string;
  readonly edit: ModelEdit;
}

const MOST_TARGETS = 5;

export function refactoringsAt(file: ModelsFile, offset: number): Refactoring[] {
  const [model, member] = declarationsAround(file, offset);
  if (model?.address.kind !== "model") return [];
  const edit: ModelEdit = { kind: "to-model-map", model: model.address.name };
  return [
    ...(member ? forField(file, model, member) : []),
    ...forTrait(model, offset),
    ...(model.form.kind === "vector"
      ? [{ title: "Turn the field vector into a model map", edit }]
      : []),
  ];
}

function forTrait({ address, form }: Declaration, offset: number): Refactoring[] {
  const traits = valueAt(form, "traits");
  const index = isCollection(traits) ? traits.items.findIndex((one) => covers(one, offset)) : -1;
  if (index < 0) return [];
  return [{ title: "Expand trait", edit: { kind: "expand-trait", model: address.name, index } }];
}

function forField(file: ModelsFile, model: Declaration, member: Declaration): Refactoring[] {
  const found = columnAt(file, member.address);
  if (!found) return [];
  const { table, field } = found;
  return [
    ...foreignKeys(file, model.address.name, field),
    ...(isIndexed(table, field) ? [] : [index(model, member, field)]),
  ];
}

function isIndexed(table: Table, field: Field): boolean {
  const leads = table.indexes.some((one) => !one.where && columnsOf(one)[0] === field.name);
  return leads || field.unique === true || primaryKeyOf(table)[0] === field.name;
}

/** Types whose values have parts, and which a B-tree does not help to search. */
const GIN_TYPES = ["jsonb", "tsvector"];

function index(model: Declaration, { nameNode }: Declaration, { type }: Field): Refactoring {
  const hasParts =
    type.array !== undefined || (type.kind === "builtin" && GIN_TYPES.includes(type.name));
  return {
    title: `Add an index on :${nameNode.name}`,
    edit: {
      kind: "add-member",
      member: "index",
      model: model.address.name,
      name: `${splitName(model.nameNode.name).local}-${nameNode.name}-idx`,
      type: hasParts ? ":gin" : ":btree",
      options: { fields: `[:${nameNode.name}]` },
    },
  };
}

/** Foreign keys to what the field's name suggests, or else to primary keys of its type. */
function foreignKeys(file: ModelsFile, model: Name, field: Field): Refactoring[] {
  if (field.foreignKey || isSerial(field.type) || isUnknownType(field.type)) return [];
  const fitting = likeliestTargets(file.schema, model, field.name, field.type).filter(
    ({ fits }) => fits,
  );
  const likely = fitting.filter(({ likeness }) => likeness > 0);
  const targets = likely.length > 0 ? likely : fitting.filter(({ target }) => target.isPrimary);
  return targets.slice(0, MOST_TARGETS).map(({ target }) => ({
    title: `Add a foreign key to ${targetText(file.document, target)}`,
    edit: {
      kind: "add-foreign-key",
      model,
      field: field.name,
      target: target.table.name,
      targetField: target.field.name,
    },
  }));
}
