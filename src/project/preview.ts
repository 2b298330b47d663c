// What a migration will run, as data and as text. Nothing here connects or writes.
import {
  type Direction,
  isInTransaction,
  isOneTransaction,
  type Script,
  type ScriptStatement,
} from "../database/migration";
import type { ProbeResult } from "../database/review/preflight";
import { purposeOf } from "../plan/safeguard";
import { type Stage, statementsIn, statementsOf } from "../plan/stage";
import type { Hazard, HazardKind } from "../plan/statement";

export interface Preview {
  /** Both are absent for changes that have no migration yet. */
  readonly fileName?: string;
  readonly path?: string;
  readonly direction: Direction;
  /** Such as `create table book`. A SQL migration has none. */
  readonly actions: readonly string[];
  readonly script: Script;
  /** The results of the pre-flight, if it ran. */
  readonly findings?: readonly ProbeResult[];
}

/** What stands for a safeguard in abridged SQL, before its purpose. */
export const ABRIDGED = "DO …; -- ";

const HAZARD_LABELS: Readonly<Record<HazardKind, string>> = {
  "loses-data": "Loses data",
  "can-fail": "Can fail",
  "rewrites-table": "Rewrites the table",
  "blocks-writes": "Blocks writes",
  "blocks-reads": "Blocks reads",
  "breaks-code": "Breaks running code",
  "assumes-time-zone": "Assumes a time zone",
};

export function hazardsOf(script: Script): Hazard[] {
  return statementsOf(script).flatMap((statement) => statement.hazards);
}

/** A statement's own hazards, after the latent ones that apply in the database. */
export function hazardsShown({ findings = [] }: Preview, statement: ScriptStatement): Hazard[] {
  const found = findings.filter((finding) => finding.statement === statement);
  const latent = found
    .map(({ hazard }) => hazard)
    .filter((one) => !statement.hazards.includes(one));
  return [...latent, ...statement.hazards];
}

export function findingFor({ findings }: Preview, hazard: Hazard): ProbeResult | undefined {
  return findings?.find((finding) => finding.hazard === hazard);
}

/** A hazard's message, then the pre-flight's result, then the advice. */
export function hazardLines(preview: Preview, hazard: Hazard): string[] {
  const finding = findingFor(preview, hazard);
  return [
    `${HAZARD_LABELS[hazard.kind]}: ${hazard.message}`,
    ...(finding ? [`  In this database: ${finding.message}`] : []),
    ...(hazard.advice ? [`  Safer: ${hazard.advice}`] : []),
  ];
}

/**
 * SQL that can be run as it stands, with each hazard as a comment above its statement. An abridged
 * one cannot: it has only the purpose of each safeguard.
 */
export function previewSql(preview: Preview, isAbridged = false): string {
  const { script } = preview;
  if (script.absent)
    return sqlComment("It has no backward part: reverting only removes its record.");
  const print = (statement: ScriptStatement): string[] => [
    ...hazardsShown(preview, statement)
      .flatMap((hazard) => hazardLines(preview, hazard))
      .map(sqlComment),
    statementSql(statement.sql, isAbridged && !script.byHand),
  ];
  const level = isOneTransaction(script) ? script.isolation : undefined;
  const begin = level ? `BEGIN ISOLATION LEVEL ${level.toUpperCase()};` : "BEGIN;";
  const linesOf = (stage: Stage): string[] => {
    switch (stage.kind) {
      case "transaction":
        return [begin, ...stage.statements.flatMap(print), "COMMIT;"];
      case "statement":
        return print(stage.statement);
    }
  };
  const stages = script.stages.filter((stage) => statementsIn(stage).length > 0);
  if (stages.length === 0) return `${begin}\nCOMMIT;`;
  const isOutside = (stage?: Stage): boolean => !!stage && !isInTransaction(script, stage);
  const heading = (index: number): string[] =>
    isOutside(stages[index]) && !isOutside(stages[index - 1])
      ? [sqlComment("Outside a transaction:")]
      : [];
  return stages.flatMap((stage, index) => [...heading(index), ...linesOf(stage)]).join("\n");
}

function statementSql(sql: string, isAbridged: boolean): string {
  const purpose = isAbridged ? purposeOf(sql) : undefined;
  if (purpose !== undefined) return `${ABRIDGED}${purpose}`;
  // A semicolon after a line comment would be a part of it.
  return /--[^\n]*$/.test(sql) ? `${sql}\n;` : `${sql};`;
}

/** Every line is marked, since names and enum values may hold line breaks. */
export function sqlComment(text: string): string {
  return `-- ${text.replace(/\r\n?|\n/g, "\n-- ")}`;
}
