// Unmodelled objects and properties survive a change, or else stop it with their name.
import { baseType, isOneOf, TEXT_TYPES } from "../../schema/casts";
import type { Change } from "../change";
import type { Id } from "../identity";
import type { Column } from "../side";
import type { Statement } from "../statement";
import { carrying } from "./carry";
import { dependantHazards } from "./dependants";
import { droppedColumnsGuard } from "./dropped-columns";
import { expressionHazards } from "./expressions";
import { generatedColumnsGuard } from "./generated-columns";
import { type PlannedObjects, successorsIn } from "./rebuilt";
import { storedResults } from "./stored-results";

export interface PlannedChange extends PlannedObjects {
  readonly converted: readonly Column[];
  /** The functions whose results may change. */
  readonly functions: ReadonlySet<Id>;
  /** What is created only once the transaction has committed. */
  readonly deferred: ReadonlySet<Id>;
}

/** `statements` are those of the transaction. */
export function withUnmodelledKept(
  planned: PlannedChange,
  statements: readonly Statement[],
): Statement[] {
  const { change, before, after, dropped, converted, functions, deferred } = planned;
  const replaced = [...after.values()].filter(({ id, isReplaced }) => {
    const old = isReplaced && !dropped.has(id) ? before.get(id) : undefined;
    return old !== undefined && isReplaced?.(old);
  });
  const successors = new Map([
    ...[...successorsIn(planned)].filter(([, { id }]) => !deferred.has(id)),
    ...[
      ...replaced,
      ...converted
        .filter((column) => staysCompressible(change, column))
        .flatMap(({ id }) => after.get(id) ?? []),
    ].map((object) => [object.id, object] as const),
  ]);
  // A function gets its attributes back before anything computes values with it.
  const ofFunctions = new Map([...successors].filter(([, { kind }]) => kind === "function"));
  const ofOthers = new Map([...successors].filter(([id]) => !ofFunctions.has(id)));
  const early = carrying(planned, ofFunctions, "tablewright.functions");
  const carried = carrying(planned, ofOthers, "tablewright.carried");
  const results = storedResults(planned, functions);

  const defined = statements.findLastIndex(({ sql }) => DEFINES_FUNCTION.test(sql)) + 1;
  return [
    ...droppedColumnsGuard(planned),
    ...generatedColumnsGuard(planned),
    ...results.find,
    ...early.note,
    ...carried.note,
    ...statements.toSpliced(defined, 0, ...early.give),
    ...carried.give,
    ...results.rebuild,
  ];
}

/** Latent hazards concern the whole plan, so they are attached to its first statement. */
export function withLatentHazards(
  planned: PlannedChange,
  statements: readonly Statement[],
): Statement[] {
  const [first, ...rest] = statements;
  if (!first) return [];
  const { converted } = planned;
  const latentHazards = [
    ...dependantHazards(
      planned,
      converted.map(({ id }) => id),
    ),
    ...expressionHazards(planned, converted),
    ...(first.latentHazards ?? []),
  ];
  return [latentHazards.length > 0 ? { ...first, latentHazards } : first, ...rest];
}

const DEFINES_FUNCTION = /^CREATE (OR REPLACE )?(FUNCTION|PROCEDURE) /;
const LARGE_TYPES = [...TEXT_TYPES, "bytea", "json", "jsonb", "xml"];

/** Only a column of large values has a storage and a compression to choose. */
function staysCompressible({ before, after }: Change, { id }: Column): boolean {
  return [before, after].every(({ schema, columns }) => {
    const column = columns.get(id);
    const type = column && !column.table.foreign && baseType(column.field.type, schema);
    return type && (type.array !== undefined || isOneOf(type, LARGE_TYPES));
  });
}
