// Partitions, inheritance and foreign tables.
import { storedType } from "../../schema/column-type";
import type { MemberKind } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { ancestorsOf, columnsOf, fieldsOf, keyFieldsOf, parentsOf } from "../../schema/table-parts";
import { keyOf, type DeclarationPath } from "../finding";
import type { Owner } from "../model-edit";
import {
  checkDefault,
  checkExpression,
  checkFieldNames,
  checkSteady,
  fieldIn,
  type VisibleColumns,
} from "./check-expression";
import { checkSecrets } from "./check-top-level";
import { type Checker, contradictionsOf, report, typeText } from "./checker";
import { keyword, unknownName } from "./unknown-name";

const BOUNDS = { range: "from (…) to (…)", list: "in (…)", hash: "with (modulus …, remainder …)" };

export function checkFamily(checker: Checker, table: Table, visible: VisibleColumns): void {
  const owner: Owner = { kind: "model", name: table.name };
  if (table.partitionOf ?? table.inherits) checkParents(checker, owner, table);
  if (table.partitionBy) checkPartitioning(checker, owner, table, table.partitionBy, visible);
  if (table.foreign) checkForeign(checker, owner, table, table.foreign);
  if (!table.overrides) return;
  const at = { owner, option: "overrides" };
  const inherited = {
    ...visible,
    fields: ancestorsOf(checker.schema, table).flatMap(({ fields }) => fields),
  };
  if (parentsOf(table).length === 0) {
    return report(
      checker,
      at,
      "contradiction",
      ":overrides is for inherited fields. Put these options on the fields themselves.",
    );
  }
  for (const [item, { name, default: value }] of table.overrides.entries()) {
    const [field] = checkFieldNames(checker, { ...at, item }, [name], inherited);
    if (field && value) checkDefault(checker, { ...at, item }, value, field.type);
  }
}

function checkParents(checker: Checker, owner: Owner, table: Table): void {
  const { schema } = checker;
  const option = table.partitionOf ? "partition-of" : "inherits";
  if (table.inherits && (table.partitionOf ?? table.partitionBy)) {
    const message = "Partitions and :inherits do not mix. Remove one.";
    report(checker, { owner, option: "inherits" }, "contradiction", message);
  }
  if ([table, ...ancestorsOf(schema, table)].some((own) => parentsOf(own).includes(table.name))) {
    return report(
      checker,
      { owner, option },
      "ring",
      `${keyword(table.name)} would be its own parent. Remove one link of the ring.`,
    );
  }
  const types = new Map(table.fields.map(({ name, type }) => [name, typeText(storedType(type))]));
  for (const name of parentsOf(table)) {
    const parent = schema.tables.get(name);
    const at: DeclarationPath = { owner, option, use: { kind: "model", name } };
    if (!parent) {
      checker.findings.push(unknownName(at, "model", name, schema));
    } else if (table.partitionOf) {
      checkPartition(checker, at, table, parent);
    } else if (parent.partitionBy ?? parent.partitionOf) {
      report(
        checker,
        at,
        "contradiction",
        `${keyword(name)} is partitioned or a partition, so nothing can inherit from it. Use :partition-of.`,
      );
    } else {
      for (const field of fieldsOf(schema, parent)) {
        const [own, theirs] = [types.get(field.name), typeText(storedType(field.type))];
        types.set(field.name, own ?? theirs);
        if (own === undefined || own === theirs) continue;
        report(
          checker,
          at,
          "contradiction",
          `${keyword(field.name)} is ${theirs} in ${keyword(name)}, and ${own} here. Make them the same.`,
        );
      }
    }
  }
}

function checkPartition(checker: Checker, at: DeclarationPath, table: Table, parent: Table): void {
  const contradiction = contradictionsOf(checker, at.owner);
  const strategy = parent.partitionBy?.strategy;
  const bounds = table.partitionOf?.bounds;
  if (table.fields.length > 0) {
    contradiction(
      "fields",
      `A partition has the fields of ${keyword(parent.name)}. Move these there, or use :overrides.`,
    );
  }
  if (!strategy)
    return report(
      checker,
      at,
      "contradiction",
      `${keyword(parent.name)} is not partitioned. Give it :partition-by.`,
    );
  const [word] = BOUNDS[strategy].split(" ");
  const isRight =
    bounds === undefined
      ? strategy !== "hash"
      : new RegExp(`^\\s*${word}\\s*\\(`, "i").test(bounds);
  if (!isRight)
    contradiction("bounds", `The bounds of a :${strategy} partition are "${BOUNDS[strategy]}".`);
  if (bounds !== undefined) return;
  const first = [...checker.schema.tables.values()].find(
    ({ partitionOf }) => partitionOf?.table === parent.name && partitionOf.bounds === undefined,
  );
  if (first && first !== table) {
    contradiction(
      "bounds",
      `${keyword(first.name)} is the default partition already. Give this one bounds.`,
    );
  }
}

function checkPartitioning(
  checker: Checker,
  owner: Owner,
  table: Table,
  { strategy, keys }: NonNullable<Table["partitionBy"]>,
  visible: VisibleColumns,
): void {
  const at = { owner, option: "partition-by" };
  for (const key of keys) {
    checkExpression(checker, at, key, visible);
    checkSteady(checker, at, key, "A partition key");
    if (fieldIn(key, visible)?.generated)
      report(checker, at, "contradiction", "A generated field cannot be a partition key.");
  }
  if (strategy === "list" && keys.length > 1)
    report(checker, at, "contradiction", ":list takes one field. Use :range or :hash for several.");
  if (table.with) {
    const message = "A partitioned table stores nothing itself. Put :with on its partitions.";
    report(checker, { owner, option: "with" }, "contradiction", message);
  }
  if (keys.some((key) => key.kind === "column" && !fieldIn(key, visible))) return;

  for (const { path, fields } of uniqueKeysOf(table)) {
    const missing = keys.find((key) => key.kind !== "column" || !fields.includes(key.name));
    if (!missing) continue;
    const message =
      missing.kind === "column"
        ? `In a partitioned table, each primary or unique key must include ${keyword(missing.name)}. Add it to this one.`
        : "A table that is partitioned by an expression can have no primary or unique key. Put it on the partitions.";
    report(checker, path, "contradiction", message);
  }
}

function uniqueKeysOf(
  table: Table,
): { path: DeclarationPath; fields: readonly (Name | undefined)[] }[] {
  const member = (kind: MemberKind, name: Name, option: string): DeclarationPath => ({
    owner: { kind, model: table.name, name },
    option,
  });
  const primary = keyFieldsOf(table);
  return [
    ...primary
      .slice(0, 1)
      .map((name) => ({ path: member("field", name, "primary-key"), fields: primary })),
    ...table.fields.flatMap(({ name, unique }) =>
      unique ? { path: member("field", name, "unique"), fields: [name] } : [],
    ),
    ...table.constraints.flatMap((own) =>
      own.kind === "primary-key" || own.kind === "unique"
        ? { path: member("constraint", own.name, "fields"), fields: own.fields }
        : [],
    ),
    ...table.indexes.flatMap((own) =>
      own.unique ? { path: member("index", own.name, "unique"), fields: columnsOf(own) } : [],
    ),
  ];
}

function checkForeign(
  checker: Checker,
  owner: Owner,
  table: Table,
  { server, options }: NonNullable<Table["foreign"]>,
): void {
  const at = { owner, option: "foreign" };
  if (
    !checker.schema.servers.has(server) &&
    !checker.unread.has(keyOf({ kind: "server", name: server }))
  ) {
    checker.findings.push(unknownName(at, "server", server, checker.schema));
  }
  checkSecrets(checker, at, options);
  const refuse = (path: DeclarationPath, what: string): void =>
    report(
      checker,
      path,
      "contradiction",
      `The rows of a foreign table live elsewhere, so it cannot have ${what}. Remove it.`,
    );
  const model = table.name;
  for (const { name, primaryKey, unique, foreignKey } of table.fields) {
    const option = primaryKey ? "primary-key" : unique ? "unique" : foreignKey && "foreign-key";
    if (option) refuse({ owner: { kind: "field", model, name }, option }, "a key");
  }
  for (const { name } of table.indexes)
    refuse({ owner: { kind: "index", model, name } }, "an index");
  for (const { name, kind } of table.constraints) {
    if (kind !== "check")
      refuse({ owner: { kind: "constraint", model, name } }, "a constraint other than a check");
  }
  for (const { name, constraint, oldTable, newTable } of table.triggers) {
    const option = constraint ? "constraint" : oldTable ? "old-table" : newTable && "new-table";
    if (option)
      refuse({ owner: { kind: "trigger", model, name }, option }, `a trigger with :${option}`);
  }
  const option = table.partitionBy
    ? "partition-by"
    : table.unlogged
      ? "unlogged"
      : table.with && "with";
  if (option) refuse({ owner, option }, `:${option}`);
}
