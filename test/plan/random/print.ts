// Writes a design as a models file, with the hints that lead to it from the one before.
import {
  allColumns,
  byId,
  type Column,
  type Design,
  familyOf,
  type Member,
  type Model,
  modelWith,
  sqlName,
  type UserType,
} from "./design";

type Options = Record<string, string | false | undefined>;

function map(options: Options) {
  const entries = Object.entries(options).filter(([, value]) => value);
  return `{${entries.map(([key, value]) => `:${key} ${value}`).join(" ")}}`;
}

function hint(old: { name: string } | undefined, now: { name: string }, more: Options = {}) {
  const text = map({ "renamed-from": old && old.name !== now.name && `:${old.name}`, ...more });
  return text !== "{}" && text;
}

const vector = (items: string[]) => items.length > 0 && `[${items.join("\n  ")}]`;
const asText = (column: Column) => `[:cast :${column.name} :text]`;
const asDigit = (column: Column) =>
  `[:cast [:cast [:cast ${asText(column)} :numeric] :integer] :text]`;

/** Three different values for three rows. */
const ROW_NUMBER = "((ctid::text::point)[1]::integer % 3 + 1)::text";

function condition(design: Design, column: Column) {
  if (column.array) return `[:< [:cardinality :${column.name}] 9]`;
  if (familyOf(design, column) === "number") return `[:> :${column.name} 0]`;
  return `[:in :${column.name} ["1" "2" "3"]]`;
}

function needsUsing(before: Design, old: Column, design: Design, column: Column) {
  const families = [familyOf(before, old), familyOf(design, column)];
  // As text, 1.00 would no longer meet a check or a foreign key that says "1".
  const hasZeros = old.source !== undefined || [old.type, column.type].includes("[:numeric 8 2]");
  const keepsZeros = hasZeros && families.includes("text");
  return keepsZeros || (families.includes("enum") && families.includes("number"));
}

export function isRecreated(before: Design, old: Column, design: Design, column: Column) {
  const isArray = old.array || column.array;
  return Boolean(column.recreate || (isArray && needsUsing(before, old, design, column)));
}

function columnHint(before: Design, design: Design, model: Model, column: Column) {
  const oldModel = byId(before.models, model.id);
  const old = byId(oldModel?.columns, column.id);
  if (!oldModel || column.source) return hint(old, column);
  const recreate = old && isRecreated(before, old, design, column);
  if (old && !recreate) {
    const using = needsUsing(before, old, design, column) && asDigit(column);
    return hint(old, column, { using, "using-back": using });
  }
  const isFree =
    Object.values(column.options).every((value) => !value) &&
    !column.target &&
    !model.members.some(({ columns }) => columns.includes(column.id)) &&
    !allColumns(design).some(({ target }) => target === column.id);
  const dropped = oldModel.columns.find(
    ({ id, name, array }) =>
      !array && !model.columns.some((one) => one.id === id || one.name === name),
  );
  const value = dropped ? asDigit(dropped) : `[:raw "${ROW_NUMBER}"]`;
  const backfill = !isFree && (column.array ? `[:array [${value}]]` : value);
  return hint(old, column, { recreate: recreate && "true", backfill });
}

function printColumn(before: Design, design: Design, model: Model, column: Column) {
  const type = byId(design.types, column.type);
  const [checked, source] = [column.checks, column.source].map((id) => byId(model.columns, id));
  const targetModel = modelWith(design, column.target);
  const literal = column.array ? '"{1}"' : familyOf(design, column) === "number" ? "1" : '"1"';
  const defaults = { literal, call: "[:one]", sequence: `[:nextval "${design.sequence.name}"]` };
  const options = map({
    ...column.options,
    default: defaults[column.options.default],
    array: column.array && '"[]"',
    "foreign-key":
      targetModel && `:${targetModel.name}/${byId(targetModel.columns, column.target)!.name}`,
    "on-delete": targetModel && column.options["on-delete"],
    check: checked && condition(design, checked),
    generated: source && `[:+ :${source.name} 0]`,
    migrate: columnHint(before, design, model, column),
  });
  return `[:${column.name} ${type ? `[:${type.choices ? "enum" : "domain"} :${type.name}]` : column.type} ${options}]`;
}

function printMember(design: Design, model: Model, member: Member) {
  const columns = member.columns.map((id) => byId(model.columns, id)!);
  const fields = `[${columns.map(({ name }) => `:${name}`).join(" ")}]`;
  const where = condition(design, columns[0]);
  const target = modelWith(design, member.targets?.[0]);
  const references =
    target &&
    `[:${target.name} [${member.targets!.map((id) => `:${byId(target.columns, id)!.name}`).join(" ")}]]`;
  const rest = {
    "index plain": `:btree {:fields ${fields} :comment "An index"}`,
    "index unique": `:btree {:fields ${fields} :unique true}`,
    "index partial": `:btree {:fields ${fields} :where ${where}}`,
    "index expression": `:btree {:fields [${where} {:field :${columns[0].name} :order :desc}]}`,
    "index concurrent": `:btree {:fields ${fields} :concurrently true}`,
    "constraint unique": `:unique {:fields ${fields}}`,
    "constraint primary": `:primary-key {:fields ${fields}}`,
    "constraint check": `:check {:check ${where} :comment "A check"}`,
    "constraint unchecked": `:check {:check ${where} :not-valid true}`,
    "constraint exclude": `:exclude {:using :btree :elements [[:${columns[0].name} "="]]}`,
    "constraint foreign": `:foreign-key {:fields ${fields} :references ${references} :deferrable :deferred}`,
    "trigger update": `:before {:on [:update] :fields ${fields} :execute :pass}`,
  }[member.kind];
  return `[:${member.name} ${rest}]`;
}

function printType(before: Design, type: UserType) {
  const old = byId(before.types, type.id);
  const renamed = Object.entries(type.renamedChoices ?? {}).filter(
    ([from, to]) => old?.choices?.includes(from) && type.choices?.includes(to),
  );
  const choices =
    renamed.length > 0 &&
    `{${renamed
      .flat()
      .map((value) => JSON.stringify(value))
      .join(" ")}}`;
  const migrate = hint(old, type, { choices });
  if (type.choices) {
    return `[:${type.name} :enum ${map({ choices: `[${type.choices.map((value) => JSON.stringify(value)).join(" ")}]`, migrate })}]`;
  }
  const check = type.limit !== undefined && `[:< [:length [:cast :value :text]] ${type.limit}]`;
  return `[:${type.name} :domain ${map({ type: type.base, check, migrate })}]`;
}

function printModel(before: Design, design: Design, model: Model) {
  const members = (prefix: string) =>
    vector(
      model.members
        .filter(({ kind }) => kind.startsWith(prefix))
        .map((member) => printMember(design, model, member)),
    );
  const other = byId(design.models, model.other) ?? model;
  const text = model.columns.find(
    (column) => /text|char/.test(String(column.type)) && !column.array && !column.source,
  );
  const traits = model.traits.flatMap(
    (trait) =>
      ({
        actionstamps: `[:actionstamps {:by :${other.name}}]`,
        "many-to-many": `[:many-to-many {:with :${other.name}}]`,
        searchable: text ? `[:searchable {:fields [:${text.name}] :language "english"}]` : [],
        translatable: "[:translatable {:fields [[:label :text]]}]",
        schemaless: "[:schemaless {:index [:key]}]",
      })[trait] ?? `:${trait}`,
  );
  const key = byId(model.columns, model.partitionKey);
  const own = `:${model.name} ${map({
    fields: vector(model.columns.map((column) => printColumn(before, design, model, column))),
    indexes: members("index"),
    constraints: members("constraint"),
    triggers: members("trigger"),
    types: vector(
      design.types.filter(({ owner }) => owner === model.id).map((type) => printType(before, type)),
    ),
    traits: vector(traits),
    "partition-by": key && `[:list :${key.name}]`,
    ...model.options,
    migrate: hint(byId(before.models, model.id), model),
  })}`;
  if (!model.child) return own;
  const migrate = hint(byId(before.models, model.id)?.child, model.child);
  const bounds =
    model.child.variant % 2 === 0 ? ":default" : `"in (1, 2, 3, ${model.child.variant + 3})"`;
  const child = key
    ? map({ "partition-of": `:${model.name}`, bounds, migrate })
    : map({
        inherits: `[:${model.name}]`,
        fields: "[[:extra :integer]]",
        migrate,
      });
  return `${own}\n :${model.child.name} ${child}`;
}

export function printDesign(before: Design, design: Design) {
  const views = design.views.map((view) => {
    const source = byId(design.models, view.source) ?? byId(design.views, view.source)!;
    const column = byId(allColumns(design), view.column);
    const query = `select ${column ? `${sqlName(column)} as shown` : "*"} from ${sqlName(source)}`;
    const migrate = hint(byId(before.views, view.id), view);
    return `:${view.name} ${map({ view: JSON.stringify(query), materialized: view.materialized && "true", migrate })}`;
  });
  const free = design.types.filter(({ owner }) => !byId(design.models, owner));
  const { functionVersion: version, sequence } = design;
  const usesCall = allColumns(design).some(({ options }) => options.default === "call");
  const usesSequence = allColumns(design).some(({ options }) => options.default === "sequence");
  const usesTrigger = design.models.some(({ members }) =>
    members.some(({ kind }) => kind.startsWith("trigger")),
  );
  const functions = [
    usesCall &&
      `[:one {:returns ${version % 2 ? ":bigint" : ":integer"} :language :sql :body "select 1 + ${version} * 0"}]`,
    usesTrigger &&
      `[:pass {:returns :trigger :language :plpgsql :body "begin return new; end -- ${version}"}]`,
  ];
  const top = map({
    "db/types": vector(free.map((type) => printType(before, type))),
    "db/functions": vector(functions.filter((one) => one !== false)),
    "db/sequences": usesSequence && `[[:${sequence.name} {:increment ${sequence.increment}}]]`,
  }).slice(1, -1);
  return `{${[top, ...design.models.map((model) => printModel(before, design, model)), ...views].join("\n ")}}`;
}
