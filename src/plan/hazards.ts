import { dottedName, sqlNameOf } from "../schema/names";
import type { Field, Table } from "../schema/schema";
import type { Hazard, Probe } from "./statement";

export function columnLabel(table: Table, field: Field): string {
  return `${dottedName(table)}.${sqlNameOf(field)}`;
}

export function losesData(message: string, advice: string, probe?: Probe): Hazard {
  return { kind: "loses-data", message, advice, ...(probe && { probe }) };
}

export function canFail(message: string, advice: string, probe?: Probe): Hazard {
  return { kind: "can-fail", message, advice, ...(probe && { probe }) };
}

export function breaksCode(message: string, advice: string): Hazard {
  return { kind: "breaks-code", message, advice };
}

const WRITES = "Writes to";
const READS = "Reads and writes of";

export function alsoBlocksReads(hazard: Hazard): Hazard {
  if (hazard.kind !== "blocks-writes") return hazard;
  return { ...hazard, kind: "blocks-reads", message: hazard.message.replace(WRITES, READS) };
}

export function blocksWrites(table: Table, during: string, advice?: string): Hazard {
  const message = `${WRITES} ${dottedName(table)} wait while ${during}.`;
  return { kind: "blocks-writes", message, ...(advice && { advice }) };
}

export function blocksReads(table: Table, during: string, advice?: string): Hazard {
  const message = `${READS} ${dottedName(table)} wait while ${during}.`;
  return { kind: "blocks-reads", message, ...(advice && { advice }) };
}

export function rewritesTable(table: Table, advice: string): Hazard[] {
  const message = `Rewrites every row of ${dottedName(table)}, and its indexes.`;
  return [{ kind: "rewrites-table", message, advice }, blocksReads(table, "it is rewritten")];
}
