// Contradictions that only the text shows, since `:null true`, `:default nil` and a wrong value
// leave no trace in the schema.
import { valueIn } from "../../edn/edit-insert";
import { type Node, type Problem, valueAt } from "../../edn/node";
import { type ColumnType, isSerial } from "../../schema/column-type";
import type { Values } from "../codec/read-options";
import { error } from "../problems";

export function checkWrittenField(options: Node, values: Values, problems: Problem[]): void {
  if (
    (values.onDelete ?? values.onUpdate) &&
    !values.foreignKey &&
    !valueIn(options, "foreign-key")
  ) {
    const option = values.onDelete ? "on-delete" : "on-update";
    problems.push(
      error(
        valueIn(options, option) ?? options,
        "contradiction",
        `:${option} needs a :foreign-key. Add one, or remove it.`,
      ),
    );
  }
  if (values.notNull) {
    const value = values.default === undefined ? valueAt(options, "default") : undefined;
    if (value?.kind !== "nil") return;
    problems.push(
      error(
        value,
        "contradiction",
        "A field with :null false cannot default to nil. Remove one of the two.",
      ),
    );
    return;
  }
  const isNumbered = values.identity !== undefined || isSerial(values.type as ColumnType);
  const nullable = values.primaryKey || isNumbered ? valueAt(options, "null") : undefined;
  if (nullable?.kind !== "boolean") return;
  const what = values.primaryKey ? "A primary key" : "A serial or identity field";
  problems.push(error(nullable, "contradiction", `${what} is never null. Remove :null true.`));
}
