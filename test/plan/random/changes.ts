// The random changes. One that would leave the models with an error is passed over.
import { readModels } from "../../../src/models/read-models";
import {
  allColumns,
  byId,
  type Column,
  type Design,
  familyOf,
  type Model,
  modelWith,
  sqlName,
} from "./design";
import { printDesign } from "./print";

// Few names, so that they often pass from one object to another.
const LONG = "a-name-that-is-long-enough-to-be-cut";
const TABLES = ["a", "b", "a-b", "user", "größe", LONG, "x.a", "x.b", "y.a", "kind"];
const COLUMNS = ["id", "b", "c", "b-c", "order", "名前", `${LONG}-1`, `${LONG}-2`];
const MEMBERS = ["i", "j", "k", "a", "b-pkey", "a-id-seq", "a-b-c-key", "select"];
const TYPES = ["kind", "state", "a", "x.kind"];
const VIEWS = ["v", "w", "b", "x.v"];
const NUMBERS = [
  ":smallint",
  ":integer",
  ":bigint",
  ":serial",
  ":bigserial",
  ":numeric",
  "[:numeric 8 2]",
  ":real",
];
const TEXTS = [":text", "[:varchar 9]", "[:varchar 20]"];
const EXTRA_CHOICES = ["4", "it's", "a\\b", "é"];
const TRAITS = [
  "timestamps",
  "versioned",
  "actionstamps",
  "many-to-many",
  "searchable",
  "translatable",
  "schemaless",
];
const MEMBER_KINDS = [
  ...["plain", "unique", "partial", "expression", "concurrent"].map((kind) => `index ${kind}`),
  ...["unique", "primary", "check", "unchecked", "exclude"].map((kind) => `constraint ${kind}`),
  "trigger update",
];
const FLAGS = [
  ["null", "false"],
  ["unique", "true"],
  ["primary-key", "true"],
  ["primary-key", "true"],
  ["index", "true"],
  ["default", "literal"],
  ["comment", '"It\'s \\"text\\""'],
  ["on-delete", ":cascade"],
  ["sql-name", '"Odd \\"Name\\""'],
];
const NUMBER_FLAGS = [
  ["identity", ":always"],
  ["identity", ":by-default"],
  ["default", "call"],
  ["default", "sequence"],
];

interface Scene {
  design: Design;
  pick: <Item>(items: Item[]) => Item;
  model: Model;
  column: Column;
}

function toggle(options: Column["options"], [key, value]: string[]) {
  options[key] = options[key] === value ? undefined : value;
}

/** Takes a name, and gives its own to whichever sibling had that one. */
function rename(item: { name: string }, name: string, siblings: { name: string }[]) {
  const holder = siblings.find((sibling) => sibling.name === name);
  if (holder) holder.name = item.name;
  item.name = name;
}

const anyType = ({ design, pick }: Scene) =>
  pick([...NUMBERS, ...TEXTS, ...design.types.flatMap(({ id }) => [id, id])]);
const storedType = ({ type }: Column) =>
  ({ ":serial": ":integer", ":bigserial": ":bigint" })[type] ?? type;
const keysOf = (design: Design) =>
  allColumns(design).filter(({ options }) => options.unique ?? options["primary-key"]);

function newColumn(scene: Scene, options = {}): Column {
  return { id: scene.design.nextId++, name: scene.pick(COLUMNS), type: anyType(scene), options };
}

function addModel(scene: Scene) {
  const { design, pick } = scene;
  const columns = [newColumn(scene, { "primary-key": "true" }), newColumn(scene), newColumn(scene)];
  const distinct = [
    ...new Map(columns.toReversed().map((column) => [column.name, column])).values(),
  ];
  const model: Model = {
    id: design.nextId++,
    name: pick(TABLES),
    columns: distinct,
    members: [],
    options: {},
    traits: [],
  };
  if (pick([false, false, false, false, false, true])) {
    columns[0].type = ":integer";
    Object.assign(model, {
      partitionKey: columns[0].id,
      child: { name: `part-${model.id}`, variant: 0 },
    });
  }
  design.models.push(model);
}

function addForeignKey({ design, pick, column }: Scene) {
  const target = pick(keysOf(design).filter(({ id }) => id !== column.id));
  if (target)
    Object.assign(column, { target: target.id, type: storedType(target), array: target.array });
}

function retype(scene: Scene) {
  const { design, column, pick } = scene;
  Object.assign(column, { type: anyType(scene), array: pick([false, false, false, false, true]) });
  for (const other of allColumns(design).filter(({ target }) => target === column.id)) {
    Object.assign(other, { type: storedType(column), array: column.array });
  }
}

function addMember({ design, model, column, pick }: Scene) {
  const columns = [...new Set([column.id, pick(model.columns).id])];
  model.members.push({
    id: design.nextId++,
    name: pick(MEMBERS),
    kind: pick(MEMBER_KINDS),
    columns,
  });
}

function changeEnum({ design, pick }: Scene) {
  const type = pick(design.types.filter(({ choices }) => choices));
  if (!type?.choices) return;
  const [extra, other] = [pick(EXTRA_CHOICES), pick([...EXTRA_CHOICES, "1"])];
  const without = type.choices.filter((choice) => choice !== extra);
  const way = pick(["add", "add", "remove", "reorder", "rename", "swap"]);
  if (way === "add") type.choices = without.toSpliced(pick([0, 1, 9]), 0, extra);
  else if (way === "remove") type.choices = without;
  else if (way === "reorder") type.choices.reverse();
  else if (way === "swap") type.renamedChoices = { 1: "2", 2: "1" };
  else {
    type.choices = [...new Set(type.choices.map((choice) => (choice === extra ? other : choice)))];
    type.renamedChoices = { [extra]: other };
  }
}

const CHANGES: ((scene: Scene) => unknown)[] = [
  addModel,
  addForeignKey,
  addForeignKey,
  addForeignKey,
  retype,
  retype,
  retype,
  addMember,
  addMember,
  addMember,
  changeEnum,
  changeEnum,
  (scene) => scene.model.columns.splice(scene.pick([0, 9]), 0, newColumn(scene)),
  (scene) => scene.model.columns.push(newColumn(scene, { null: "false" })),
  ({ column, pick }) => toggle(column.options, pick(FLAGS)),
  ({ column, pick }) => toggle(column.options, pick(FLAGS)),
  ({ column, pick }) => toggle(column.options, pick(FLAGS)),
  ({ design, column, pick }) =>
    familyOf(design, column) === "number"
      ? column.array || toggle(column.options, pick(NUMBER_FLAGS))
      : toggle(column.options, ["collate", '"C"']),
  ({ model, column, pick }) =>
    (column.checks = pick([undefined, column.id, pick(model.columns).id])),
  ({ column }) => (column.target = undefined),
  ({ column }) => (column.recreate = true),
  ({ model, column, pick }) => rename(column, pick(COLUMNS), model.columns),
  ({ model, column, pick }) => rename(column, pick(COLUMNS), model.columns),
  ({ design, model, pick }) => rename(model, pick(TABLES), design.models),
  ({ model, column }) => (model.columns = model.columns.filter((one) => one !== column)),
  ({ design, model }) => (design.models = design.models.filter((one) => one !== model)),
  ({ model }) => model.columns.reverse(),
  ({ model, pick }) =>
    toggle(
      model.options,
      pick([
        ["comment", '"A table"'],
        ["sql-name", '"Odd Table"'],
      ]),
    ),
  ({ model }) => model.members.shift(),
  ({ design, model, pick }) =>
    model.members[0] &&
    rename(
      model.members[0],
      pick(MEMBERS),
      design.models.flatMap(({ members }) => members),
    ),
  ({ model, column }) => {
    // The primary key moves, and the old one stays unique for the foreign keys that lean on it.
    for (const { options } of model.columns.filter((one) => one.options["primary-key"])) {
      Object.assign(options, { "primary-key": undefined, unique: "true" });
    }
    column.options["primary-key"] = "true";
  },
  ({ design, model, pick }) => {
    const other = pick(design.models);
    const key = other.columns.filter(({ options }) => options["primary-key"]);
    const columns = model.columns.slice(0, key.length);
    if (key.length === 0 || columns.length < key.length) return;
    columns.forEach((one, index) =>
      Object.assign(one, { type: storedType(key[index]), array: key[index].array }),
    );
    const [ids, targets] = [columns, key].map((all) => all.map(({ id }) => id));
    model.members.push({
      id: design.nextId++,
      name: pick(MEMBERS),
      kind: "constraint foreign",
      columns: ids,
      targets,
    });
  },
  (scene) =>
    scene.model.columns.push({ ...newColumn(scene), type: ":numeric", source: scene.column.id }),
  ({ model, column, pick }) => (column.source = column.source ? undefined : pick(model.columns).id),
  ({ design, model, pick }) =>
    design.types.push({
      id: design.nextId++,
      name: pick(TYPES),
      choices: ["1", "2", "3"],
      owner: model.id,
    }),
  ({ design, pick }) =>
    design.types.push({ id: design.nextId++, name: pick(TYPES), base: ":integer", limit: 9 }),
  ({ design, pick }) => {
    const domain = pick(design.types.filter(({ base }) => base));
    const change = pick([
      { base: pick([":bigint", ":text", "[:varchar 9]"]) },
      { limit: pick([undefined, 8, 9]) },
    ]);
    if (domain) Object.assign(domain, change);
  },
  ({ design, pick }) => design.types[0] && rename(pick(design.types), pick(TYPES), design.types),
  ({ design, model, pick }) =>
    design.types[0]?.choices && (design.types[0].owner = pick([model.id, undefined])),
  ({ design }) => design.types.shift(),
  ({ design, model, column, pick }) => {
    const source = pick([
      { source: model.id },
      { source: model.id, column: column.id },
      ...design.views.map(({ id }) => ({ source: id })),
    ]);
    design.views.push({
      id: design.nextId++,
      name: pick(VIEWS),
      materialized: pick([false, true]),
      ...source,
    });
  },
  ({ design, pick }) => design.views[0] && rename(pick(design.views), pick(VIEWS), design.views),
  ({ design, pick }) => {
    design.functionVersion++;
    design.sequence = { name: pick(["tally", "j"]), increment: pick([1, 5]) };
  },
  ({ model, pick }) =>
    (model.child = { name: `${pick(["part", "piece"])}-${model.id}`, variant: pick([0, 1, 2, 3]) }),
  ({ design, model, pick }) => {
    const trait = pick(TRAITS);
    model.traits = model.traits.includes(trait)
      ? model.traits.filter((one) => one !== trait)
      : [...model.traits, trait];
    model.other ??= pick(design.models).id;
  },
];

/** Removes what refers to something that is gone, as a user would. */
function tidy(design: Design) {
  const has = (id: number | undefined) => modelWith(design, id) !== undefined;
  const isNumber = (column: Column | undefined) =>
    column && !column.array && !column.source && familyOf(design, column) === "number";
  for (const model of design.models) {
    model.members = model.members.filter(({ columns, targets = [] }) =>
      [...columns, ...targets].every(has),
    );
    // PostgreSQL's support for these depends on its version, and on the type.
    const isArray = (id: number) => byId(model.columns, id)?.array;
    model.members = model.members.filter(({ kind, columns }) =>
      kind === "constraint exclude"
        ? !model.partitionKey
        : kind !== "constraint foreign" || !columns.some(isArray),
    );
    for (const column of model.columns) {
      if (typeof column.type === "number" && !byId(design.types, column.type))
        column.type = ":text";
      if (!has(column.target) || column.array) column.target = undefined;
      const canBeGenerated = isNumber({ ...column, source: undefined });
      if (!canBeGenerated || !isNumber(byId(model.columns, column.source)))
        column.source = undefined;
      if (!isNumber(column) && column.options.default !== "literal")
        column.options.default = undefined;
    }
  }
  design.views = design.views.reduce((views, view) => {
    const isWhole =
      byId([...design.models, ...views], view.source) && (!view.column || has(view.column));
    return isWhole ? [...views, view] : views;
  }, []);
}

/** PostgreSQL cannot change a partition key, and `make` says so. */
function keepsPartitionKeys(before: Design, design: Design) {
  return design.models.every(({ partitionKey, columns }) => {
    const key = byId(columns, partitionKey);
    const old = byId(allColumns(before), partitionKey);
    return (
      !partitionKey ||
      (key?.type === ":integer" && !key.array && !key.source && !(old && key.recreate))
    );
  });
}

/** Something new with the name of something that goes would be the same thing, changed. */
function reusesName(olds: { id: number; name: string }[], nows: { id: number; name: string }[]) {
  const gone = olds.filter(({ id }) => !byId(nows, id));
  return nows.some(
    (now) =>
      !byId(olds, now.id) &&
      gone.some((old) => old.name === now.name || sqlName(old) === sqlName(now)),
  );
}

function keepsIdentities(before: Design, design: Design) {
  const reusesColumn = (old: Model) =>
    reusesName(old.columns, byId(design.models, old.id)?.columns ?? []);
  return (
    !reusesName(before.models, design.models) &&
    !reusesName(before.types, design.types) &&
    !before.models.some(reusesColumn)
  );
}

/** Each change is a list of numbers: the first picks its kind, and the rest what it works on. */
export function changed(before: Design, changes: number[][]) {
  let design = structuredClone(before);
  for (const column of allColumns(design)) column.recreate = undefined;
  for (const type of design.types) type.renamedChoices = undefined;

  for (const numbers of changes) {
    let turn = 0;
    const pick = <Item>(items: Item[]) =>
      items[(numbers[turn % numbers.length] + Math.floor(turn++ / numbers.length)) % items.length];
    const draft = structuredClone(design);
    const change = draft.models.length < 2 ? addModel : pick(CHANGES);
    const model = pick(draft.models);
    change({ design: draft, pick, model, column: pick(model?.columns ?? []) });
    tidy(draft);
    const hasTraits = draft.models.some(({ traits }) => traits.length > 0);
    // Traits make foreign keys, which PostgreSQL cannot check between some arrays.
    if (hasTraits && allColumns(draft).some(({ array }) => array)) continue;
    const isSound =
      draft.models.every(({ columns }) => columns.length > 0) &&
      keepsPartitionKeys(before, draft) &&
      keepsIdentities(before, draft);
    if (isSound && readModels(printDesign(before, draft)).problems.length === 0) design = draft;
  }
  return design;
}
