// Warnings about what PostgreSQL accepts, but is seldom meant.
import type { Problem } from "../../edn/node";
import type { ModelsFile } from "../models-file";
import { missingExtension, redundantIndex, unindexedForeignKey } from "./index-advice";
import type { AdviceRule } from "./rule";
import {
  frozenNow,
  longName,
  noPrimaryKey,
  requiredInSubtype,
  undeclaredFunction,
} from "./table-advice";

export const ADVICE_RULES: readonly AdviceRule[] = [
  noPrimaryKey,
  unindexedForeignKey,
  redundantIndex,
  frozenNow,
  longName,
  missingExtension,
  undeclaredFunction,
  requiredInSubtype,
];

/** Warnings in the order of the text. The code of each is its rule's id. */
export function advise(file: ModelsFile, disabled: Iterable<string> = []): Problem[] {
  const off = new Set(disabled);
  const warnings: Problem[] = [];
  for (const { id, find } of ADVICE_RULES) {
    for (const { at, message, fix } of off.has(id) ? [] : find(file)) {
      const { start, end } = file.sourceMap.spanOf(at);
      warnings.push({ start, end, code: id, message, severity: "warning", fix });
    }
  }
  return warnings.sort((left, right) => left.start - right.start);
}
