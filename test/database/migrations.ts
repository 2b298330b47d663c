import type { Migration } from "../../src/database/migration";
import { checksumOf, sqlChecksum } from "../../src/database/sql/checksum";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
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

type Statements = (string | Partial<Statement>)[];

/** A migration as the planner would give it. */
export function generated(
  number: number,
  forward: Statements,
  backward: Statements = [],
  title = "auto",
): Migration {
  const complete = (statement: Statements[number]): Statement =>
    typeof statement === "string"
      ? { sql: statement, hazards: [] }
      : { sql: "", hazards: [], ...statement };
  return {
    name: nameOf(number, title),
    number,
    generated: true,
    checksum: () => checksumOf(JSON.stringify(forward)),
    script: (direction) => ({
      statements: (direction === "forward" ? forward : backward).map(complete),
    }),
  };
}
