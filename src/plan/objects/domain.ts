import { domainChecksOf } from "../../schema/domains";
import type { Expression } from "../../schema/expression";
import { sqlPathOf } from "../../schema/names";
import type { DomainType } from "../../schema/schema";
import { quoteName, quotePath } from "../../schema/sql-quote";
import { renderExpression, renderOperand, typeSql } from "../../schema/sql-text";
import { traceType } from "../column-traces";
import { canFail } from "../hazards";
import { safeguard } from "../safeguard";
import type { Side } from "../side";
import type { Hazard } from "../statement";
import { sqlWriter, trace, type Writer } from "../writer";
import { withComment } from "./comment";
import { type Build, clauses, type DatabaseObject, statement } from "./database-object";
import { memberIds } from "./relation";

interface Rule {
  readonly write: (writer: Writer) => string;
  readonly undo: string;
  readonly checkName?: string;
  readonly limitsValues?: true;
}

export function domainObjects(side: Side, domain: DomainType): DatabaseObject[] {
  const id = side.of("type", domain.name);
  const path = sqlPathOf(domain);
  const name = quotePath(path);
  const collation = domain.collate && `COLLATE ${quoteName(domain.collate)}`;
  const object: DatabaseObject = {
    kind: "type",
    id,
    role: "support",
    needs: traceType(side, domain).objects,
    catalogName: { label: "DOMAIN", path, namespaces: ["type"] },
    options: [...(domain.default ? ["DEFAULT"] : []), ...(domain.notNull ? ["NOT NULL"] : [])],
    create: () => [
      statement(
        clauses(`CREATE DOMAIN ${name} AS ${typeSql(domain.type, side.schema)}`, collation),
      ),
      // A domain copies its base's default, which may or may not be set yet, so that is dropped.
      ...(domain.type.kind === "domain" ? [statement(`ALTER DOMAIN ${name} DROP DEFAULT`)] : []),
    ],
    drop: (locate) => [statement(`DROP DOMAIN ${quotePath(locate(id))}`)],
  };

  const hazards = (build: Build): Hazard[] =>
    build.creates(id)
      ? []
      : [
          canFail(
            `Fails if a stored value of ${name} breaks the new rule.`,
            "Change those rows first.",
          ),
          {
            kind: "blocks-writes",
            message: `Writes to the tables that use ${name} wait while they are checked.`,
          },
        ];
  const memberId = memberIds(id);
  const rules = rulesOf(domain).map(({ write, undo, checkName, limitsValues }): DatabaseObject => {
    const { definition, objects } = trace(side, undefined, write);
    const prefix = checkName !== undefined && `ADD CONSTRAINT ${quoteName(checkName)}`;
    return {
      kind: "domain-rule",
      id: memberId("rule", definition),
      owner: id,
      needs: [id, ...objects],
      ...(checkName !== undefined && {
        catalogName: {
          label: "CONSTRAINT",
          path: { name: checkName },
          namespaces: ["member"],
          parent: { id, label: "DOMAIN" },
        },
      }),
      create: (build) => [
        statement(clauses(`ALTER DOMAIN ${name}`, prefix, write(sqlWriter(side.schema))), {
          hazards: limitsValues ? hazards(build) : [],
        }),
      ],
      drop: (locate) => [
        statement(`ALTER DOMAIN ${quotePath(locate(id))} ${undo}`),
        ...(checkName === undefined ? [] : [SETTLE]),
      ],
    };
  });
  return [...withComment(object, domain.comment), ...rules];
}

/**
 * After DROP CONSTRAINT on a domain, PostgreSQL 18 has "unprocessed inval messages" and fails in
 * the next EXCEPTION block, unless a command that could write has run. This one locks no row.
 */
const SETTLE = safeguard(
  "Lets PostgreSQL take note of the dropped check.",
  "BEGIN PERFORM FROM (SELECT 1 OFFSET 0) AS nothing FOR SHARE; END",
);

function rulesOf(domain: DomainType): Rule[] {
  const checkRule = (check: Expression, checkName: string): Rule => ({
    write: (writer) => `CHECK (${renderExpression(check, writer)})`,
    undo: `DROP CONSTRAINT ${quoteName(checkName)}`,
    checkName,
    limitsValues: true,
  });
  const { default: value, notNull } = domain;
  const rules: Rule[] = [];
  if (value)
    rules.push({
      write: (writer) => `SET DEFAULT ${renderOperand(value, writer)}`,
      undo: "DROP DEFAULT",
    });
  if (notNull)
    rules.push({ write: () => "SET NOT NULL", undo: "DROP NOT NULL", limitsValues: true });
  return [
    ...rules,
    ...domainChecksOf(domain).map(({ check, sqlName }) => checkRule(check, sqlName)),
  ];
}
