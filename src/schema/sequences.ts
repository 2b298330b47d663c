// How a sequence counts, whether it is declared or belongs to a serial or identity field.
import { isSerial, storedType } from "./column-type";
import type { Field, SequenceOptions } from "./schema";

export function descends({ increment }: SequenceOptions): boolean {
  return increment?.startsWith("-") ?? false;
}

/** Equal for sequences that run through the same numbers, from the same start. */
export function rangeOf(options: SequenceOptions): string {
  return [descends(options), options.start, options.min, options.max].join();
}

/** The type that PostgreSQL gives the field's sequence by default. */
export function ownedSequenceType({ type }: Field): SequenceOptions["type"] {
  const stored = storedType(type);
  return (
    (["smallint", "integer"] as const).find(
      (name) => stored.kind === "builtin" && stored.name === name,
    ) ?? "bigint"
  );
}

export function ownedSequenceOptions(field: Field): SequenceOptions {
  return {
    ...field.sequence,
    type: (isSerial(field.type) && field.sequence?.type) || ownedSequenceType(field),
  };
}
