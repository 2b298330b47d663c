// Sequences, functions and servers.
import { isCredential } from "../../schema/credentials";
import { sqlPathOf } from "../../schema/names";
import type { Parameters, Routine, Sequence, SequenceOptions } from "../../schema/schema";
import { fieldsOf } from "../../schema/table-parts";
import type { DeclarationPath } from "../finding";
import type { Owner } from "../model-edit";
import { checkFieldNames } from "./check-expression";
import { type Checker, contradictionsOf, report } from "./checker";
import { unknownName } from "./unknown-name";

const BITS: Readonly<Record<string, number>> = { smallint: 16, integer: 32 };

/** `defaultType` is the type of the numbers where the options give none. */
export function checkSequenceOptions(
  checker: Checker,
  pathOf: (option: string) => DeclarationPath,
  options: SequenceOptions,
  defaultType: string,
): void {
  const type = options.type ?? defaultType;
  const highest = 2n ** BigInt((BITS[type] ?? 64) - 1) - 1n;
  const lowest = -highest - 1n;
  const increment = BigInt(options.increment ?? 1);
  const min = BigInt(options.min ?? (increment < 0n ? lowest : 1));
  const max = BigInt(options.max ?? (increment < 0n ? -1 : highest));
  const start = options.start === undefined ? min : BigInt(options.start);
  const rule = (option: string, message: string): void =>
    report(checker, pathOf(option), "contradiction", message);

  if (increment === 0n) rule("increment", ":increment cannot be 0.");
  if (BigInt(options.cache ?? 1) < 1n) rule("cache", ":cache must be 1 or more.");
  if (min < lowest) rule("min", `:min cannot be below ${lowest} for :${type}.`);
  else if (max > highest) rule("max", `:max cannot be above ${highest} for :${type}.`);
  else if (min >= max)
    rule(
      options.min === undefined ? "max" : "min",
      `:min must be below :max, but they are ${min} and ${max}.`,
    );
  else if (start < min || start > max)
    rule("start", `:start must be from ${min} to ${max}. Change it, or set :min or :max.`);
}

export function checkSequence(checker: Checker, sequence: Sequence): void {
  const { schema } = checker;
  const owner: Owner = { kind: "sequence", name: sequence.name };
  checkSequenceOptions(checker, (option) => ({ owner, option }), sequence, "bigint");
  if (!sequence.ownedBy) return;
  const at = { owner, option: "owned-by" };
  const table = schema.tables.get(sequence.ownedBy.table);
  if (!table)
    return void checker.findings.push(unknownName(at, "model", sequence.ownedBy.table, schema));
  checkFieldNames(checker, at, [sequence.ownedBy.field], {
    model: table.name,
    fields: fieldsOf(schema, table),
  });
  if (sqlPathOf(table).schema !== sqlPathOf(sequence).schema) {
    report(
      checker,
      at,
      "contradiction",
      "A sequence must be in the schema of the table that owns it.",
    );
  }
}

export function checkRoutine(checker: Checker, routine: Routine): void {
  const owner: Owner = { kind: "function", name: routine.name };
  const contradiction = contradictionsOf(checker, owner);
  const option = routine.volatility
    ? "volatility"
    : routine.strict
      ? "strict"
      : routine.parallel && "parallel";
  if (option && routine.returns === undefined) {
    contradiction(
      option,
      `Without :returns this is a procedure, which cannot have :${option}. Add :returns, or remove it.`,
    );
  }
  if (routine.language !== "sql" && routine.standardBody) {
    contradiction("standard-body", ":standard-body needs :language :sql.");
  }
  if (routine.language === "sql" && routine.returns === "trigger") {
    contradiction("language", "A trigger's function cannot be plain SQL. Use :plpgsql.");
  }
}

/** Reports credentials among the options. The message never repeats the value. */
export function checkSecrets(
  checker: Checker,
  at: DeclarationPath,
  options: Parameters = {},
): void {
  for (const [name, value] of Object.entries(options)) {
    if (!isCredential(name, value)) continue;
    const message = `The option ${name} holds a credential, which must not enter the models or a migration. Remove it, and give it to CREATE USER MAPPING in the database.`;
    report(checker, at, "credential", message);
  }
}
