import { baseType, INTEGER_TYPES, isOneOf, TEXT_TYPES } from "../../schema/casts";
import { type ColumnType, isSerial, storedType } from "../../schema/column-type";
import { partsOf } from "../../schema/expression";
import { sqlNameOf } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { ownsSequence } from "../../schema/table-parts";
import type { Owner } from "../model-edit";
import { isUnknownType } from "../read/source";
import {
  checkCondition,
  checkDefault,
  checkExpression,
  checkSteady,
  checkTypeUse,
  fieldIn,
  type VisibleColumns,
} from "./check-expression";
import { checkForeignKey } from "./check-foreign-key";
import { checkIndexable } from "./check-index";
import { checkSequenceOptions, checkSecrets } from "./check-top-level";
import { type Checker, contradictionsOf, report, typeText } from "./checker";
import { keyword } from "./unknown-name";

const SYSTEM_COLUMNS = new Set(["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"]);

export function checkField(
  checker: Checker,
  table: Table,
  field: Field,
  visible: VisibleColumns,
): void {
  const owner: Owner = { kind: "field", model: table.name, name: field.name };
  const { type, foreignKey } = field;
  if (SYSTEM_COLUMNS.has(field.sqlName ?? field.name)) {
    report(
      checker,
      { owner },
      "bad-name",
      `PostgreSQL keeps the name ${sqlNameOf(field)} for a column of its own. Choose another.`,
    );
  }
  if (type.kind !== "builtin") checkTypeUse(checker, { owner, second: true }, type);
  if (field.default) checkDefault(checker, { owner, option: "default" }, field.default, type);
  if (field.check) checkCondition(checker, { owner, option: "check" }, field.check, visible);
  if (field.collate) checkCollation(checker, owner, type);
  if (field.primaryKey || field.unique) {
    checkIndexable(
      checker,
      { owner, option: field.primaryKey ? "primary-key" : "unique" },
      field,
      "btree",
    );
  }
  if (foreignKey) {
    const references = { table: foreignKey.table, fields: [foreignKey.field] };
    checkForeignKey(checker, { owner, option: "foreign-key" }, table, [field], references);
  }
  if (field.onDelete || field.onUpdate) checkActions(checker, owner, field);
  if (field.generated || field.virtual) checkGenerated(checker, owner, field, visible);
  if (field.sequence || ownsSequence(field)) checkNumbering(checker, owner, field);
  if (field.options) {
    checkSecrets(checker, { owner, option: "options" }, field.options);
    if (!table.foreign) {
      const message = ":options is for a field of a foreign table. Remove it.";
      report(checker, { owner, option: "options" }, "contradiction", message);
    }
  }
}

export function checkCollation(checker: Checker, owner: Owner, type: ColumnType): void {
  const base = baseType(type, checker.schema);
  if (base.kind === "raw" || isOneOf(base, TEXT_TYPES)) return;
  const message = `Only text has a collation, and this is ${typeText(type)}. Remove :collate.`;
  report(checker, { owner, option: "collate" }, "contradiction", message);
}

function checkActions(checker: Checker, owner: Owner, field: Field): void {
  const contradiction = contradictionsOf(checker, owner);
  for (const [option, action] of [
    ["on-delete", field.onDelete],
    ["on-update", field.onUpdate],
  ] as const) {
    if (!action) continue;
    const writes = action.startsWith("set-") || (action === "cascade" && option === "on-update");
    if (action === "set-null" && field.notNull) {
      contradiction(
        option,
        `:set-null cannot work on a field with :null false. Remove that, or use :cascade or :restrict.`,
      );
    } else if (writes && field.generated) {
      contradiction(option, `:${action} cannot change a generated field. Use :restrict.`);
    }
  }
}

function checkGenerated(
  checker: Checker,
  owner: Owner,
  field: Field,
  visible: VisibleColumns,
): void {
  const contradiction = contradictionsOf(checker, owner);
  const { generated } = field;
  if (!generated)
    return contradiction("virtual", ":virtual needs :generated. Add the expression, or remove it.");
  const at = { owner, option: "generated" };
  checkExpression(checker, at, generated, visible);
  checkSteady(checker, at, generated, "A generated field");
  if (field.default)
    contradiction("default", "A generated field has no default. Remove :default or :generated.");
  if (ownsSequence(field))
    contradiction("generated", "A serial or identity field cannot be generated too. Remove one.");
  if (field.virtual && (field.primaryKey || field.unique || field.foreignKey)) {
    contradiction(
      "virtual",
      "A virtual field cannot be a key. Remove :virtual, so that it is stored.",
    );
  }
  const source = partsOf(generated)
    .map((part) => fieldIn(part, visible))
    .find((used) => used?.generated);
  if (!source) return;
  const message = `A generated field cannot use ${keyword(source.name)}, which is generated too. Repeat its expression instead.`;
  report(checker, { ...at, use: { kind: "field", name: source.name } }, "bad-expression", message);
}

function checkNumbering(checker: Checker, owner: Owner, field: Field): void {
  const contradiction = contradictionsOf(checker, owner);
  const { type, identity, sequence } = field;
  if (!ownsSequence(field)) {
    return contradiction(
      "sequence",
      ":sequence is for a serial or identity field. Add :identity, or remove it.",
    );
  }
  if (field.default) {
    contradiction(
      "default",
      "A serial or identity field gets its values from a sequence. Remove :default.",
    );
  }
  if (isSerial(type) && type.array !== undefined) {
    contradiction("array", "There are no arrays of serials. Use :integer or :bigint.");
  } else if (
    identity &&
    (!isOneOf(type, INTEGER_TYPES) || type.array !== undefined) &&
    !isUnknownType(type)
  ) {
    checker.findings.push({
      at: { owner, second: true },
      code: "contradiction",
      message: `An identity field is :smallint, :integer or :bigint, not ${typeText(type)}. Change the type, or remove :identity.`,
      changeTo: isSerial(type) ? typeText(storedType(type)) : undefined,
    });
  }
  const stored = storedType(type);
  if (sequence && stored.kind === "builtin") {
    checkSequenceOptions(checker, () => ({ owner, option: "sequence" }), sequence, stored.name);
  }
}
