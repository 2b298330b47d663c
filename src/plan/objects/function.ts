import { sqlPathOf } from "../../schema/names";
import type { Routine } from "../../schema/schema";
import { quoteBody, quoteName, quotePath } from "../../schema/sql-quote";
import { trimSql } from "../../schema/sql-tokens";
import type { Change } from "../change";
import { breaksCode } from "../hazards";
import { objectsMentioned, queryUse, rowTypesMentioned } from "../mentions";
import { findById, type Side } from "../side";
import type { Statement } from "../statement";
import { trace } from "../writer";
import { withComment } from "./comment";
import { type Build, clauses, type DatabaseObject, statement } from "./database-object";
import { countDefaults, withoutDefaults } from "./function-arguments";

export function functionObjects(change: Change, side: Side, routine: Routine): DatabaseObject[] {
  const id = side.of("function", routine.name);
  const path = sqlPathOf(routine);
  const label = routine.returns === undefined ? "PROCEDURE" : "FUNCTION";
  const signature = `(${withoutDefaults(routine.args ?? "")})`;
  const header = `${routine.args ?? ""}\n, ${routine.returns ?? ""}`;
  const traced = trace(side, undefined, (writer) => writer.raw(header));
  const rowTypes = rowTypesMentioned(side, header);
  const fixed = trace(side, undefined, (writer) =>
    writer.raw(`${signature}\n, ${routine.returns ?? ""}`),
  );
  const kept = [label, fixed.definition, ...rowTypes].join();
  // PostgreSQL tracks what a standard body uses, and nothing inside a quoted one.
  const body = routine.standardBody ? queryUse(side, routine.body) : undefined;
  const used = body ? [...body.relations, ...objectsMentioned(side, routine.body)] : [];

  const define = (verb: string, build: Build): Statement[] => [
    // Functions come before the tables that their bodies use, so those cannot be checked yet.
    ...build.once("SET LOCAL check_function_bodies = off"),
    statement(`${verb} ${label} ${quotePath(path)}${definitionSql(routine)}`),
  ];
  const old = (): Routine | undefined => findById(change.before, "function", id);
  const stays = (): boolean => findById(change.after, "function", id) !== undefined;
  // The same text may have come to mean other objects.
  const definition = [kept, traced.definition, body?.definition].join("\n");
  const isReplaced = (before: DatabaseObject): boolean =>
    before.definition !== definition || definitionSql(old() ?? routine) !== definitionSql(routine);
  const object: DatabaseObject = {
    kind: "function",
    id,
    needs: [...traced.objects, ...rowTypes, ...used].filter((need) => need !== id),
    reads: body?.columns,
    definition,
    // CREATE OR REPLACE takes anything but another signature, or fewer defaults.
    canAlter: (before) =>
      before.definition?.startsWith(`${kept}\n`) === true &&
      countDefaults(old()?.args ?? "") <= countDefaults(routine.args ?? ""),
    options: optionsOf(routine),
    catalogName: { label, path, signature, namespaces: ["function"], isQueried: true },
    create: (build) => define("CREATE", build),
    isReplaced,
    alter: (before, build) => (isReplaced(before) ? define("CREATE OR REPLACE", build) : []),
    drop: (locate) => [
      statement(`DROP ${label} ${quotePath(locate(id))}${signature}`, {
        hazards: stays()
          ? []
          : [
              breaksCode(
                `Code that calls ${path.name} fails.`,
                "Deploy code that does without it first.",
              ),
            ],
      }),
    ],
  };
  return withComment(object, routine.comment);
}

function definitionSql(routine: Routine): string {
  const settings = Object.entries(routine.set ?? {})
    .map(([name, value]) => `SET ${name.split(".").map(quoteName).join(".")} TO ${trimSql(value)}`)
    .sort();
  const head = clauses(
    `(${trimSql(routine.args ?? "")})`,
    routine.returns !== undefined && `RETURNS ${trimSql(routine.returns)}`,
    `LANGUAGE ${quoteName(routine.language)}`,
    routine.volatility?.toUpperCase(),
    routine.strict && "STRICT",
    routine.securityDefiner && "SECURITY DEFINER",
    routine.parallel && `PARALLEL ${routine.parallel.toUpperCase()}`,
    ...settings,
  );
  return `${head}\n${routine.standardBody ? trimSql(routine.body) : `AS ${quoteBody(routine.body)}`}`;
}

/** The attributes that the models set, by the names that carried-queries.ts uses. */
function optionsOf({ securityDefiner, strict, volatility, parallel, set = {} }: Routine): string[] {
  const given = {
    SECURITY: securityDefiner,
    STRICT: strict,
    VOLATILITY: volatility,
    PARALLEL: parallel,
  };
  return [
    ...Object.entries(given).flatMap(([word, value]) => (value ? word : [])),
    ...Object.keys(set).map((name) => name.toLowerCase()),
  ];
}
