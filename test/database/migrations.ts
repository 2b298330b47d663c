import type { Migration } from "../../src/database/migration";
import { checksumOf, sqlChecksum } from "../../src/database/sql/checksum";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { type Stage, standalone, transaction } from "../../src/plan/stage";
import type { Statement } from "../../src/plan/statement";

const nameOf = (number: number, title: string) => `${String(number).padStart(4, "0")}_${title}`;

export function sqlMigration(number: number, text: string, title = "sql"): Migration {
  return {
    name: nameOf(number, title),
    number,
    checksum: () => sqlChecksum(text),
    script: async (direction) => {
      const read = await readSqlMigration(text);
      if (read.problems[0]) throw new Error(read.problems[0].message);
      return read[direction];
    },
  };
}

type Statements = (string | Partial<Statement> | Stage)[];

export const outside = (sql: string) => standalone({ sql, hazards: [] });

/** A transaction of the plain statements, and then the stages. */
export function stagesOf(all: Statements): Stage[] {
  const isStage = (one: Statements[number]) => typeof one !== "string" && "kind" in one;
  const statements = all
    .filter((one) => !isStage(one))
    .map((one) => ({ sql: "", hazards: [], ...(typeof one === "string" ? { sql: one } : one) }));
  return [transaction(statements), ...all.filter(isStage)];
}

/** A migration as the planner would give it. */
export function generated(
  number: number,
  forward: Statements,
  backward: Statements = [],
  title = "auto",
): Migration {
  return {
    name: nameOf(number, title),
    number,
    generated: true,
    checksum: () => checksumOf(JSON.stringify(forward)),
    script: (direction) => ({ stages: stagesOf(direction === "forward" ? forward : backward) }),
  };
}
