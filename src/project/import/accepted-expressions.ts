// The models reject some expressions that PostgreSQL accepts, such as the default 0 for text. On
// import they are written as raw SQL, which is not checked.
import { PROPERTIES } from "../../migrations/kind-table";
import { type AnyProperties, EXPRESSION } from "../../migrations/property";
import { checkSchema } from "../../models/check/check-schema";
import type { Expression } from "../../schema/expression";
import { NO_HINTS } from "../../schema/hints";
import { type ObjectKind, withMembers } from "../../schema/kinds";
import type { Name, Named } from "../../schema/names";
import type { Schema, Table } from "../../schema/schema";
import { expressionSql } from "../../schema/sql-text";

const ABOUT_EXPRESSIONS = ["default-mismatch", "value-mismatch", "bad-expression"];

export function isAboutExpression({ code }: { readonly code: string }): boolean {
  return ABOUT_EXPRESSIONS.includes(code);
}

/** Everything that the models accept as it is stays the very same object. */
export function withAcceptedExpressions(schema: Schema): Schema {
  const findings = checkSchema(schema, NO_HINTS, new Set()).filter(isAboutExpression);
  if (findings.length === 0) return schema;
  const refused = new Set(
    findings.flatMap(({ at: { owner, option } }) => {
      const top = "model" in owner ? owner.model : owner.name;
      return [top, `${top} ${owner.kind} ${owner.name} ${option}`];
    }),
  );

  const asRaw = <Object extends object>(
    kind: ObjectKind,
    object: Object,
    isRefused: (option: string) => boolean,
    table?: Table,
  ): Object => {
    const properties: AnyProperties = PROPERTIES[kind];
    const changes = Object.entries(object)
      .filter(([key]) => properties[key] === EXPRESSION && isRefused(key))
      .map(([key, value]) => [
        key,
        { kind: "raw", sql: expressionSql(value as Expression, schema, table) },
      ]);
    return changes.length === 0 ? object : { ...object, ...Object.fromEntries(changes) };
  };
  const revised = <Object extends Named>(
    objects: ReadonlyMap<Name, Object>,
    revise: (object: Object) => Object,
  ): Map<Name, Object> =>
    new Map(
      [...objects].map(([name, object]) => [name, refused.has(name) ? revise(object) : object]),
    );

  const tables = revised(schema.tables, (table) => {
    const overridesAreRefused = refused.has(`${table.name} model ${table.name} overrides`);
    return {
      ...withMembers(table, (kind, members) =>
        members.map((member) =>
          asRaw(
            kind,
            member,
            (option) => refused.has(`${table.name} ${kind} ${member.name} ${option}`),
            table,
          ),
        ),
      ),
      ...(overridesAreRefused && {
        overrides: table.overrides?.map((one) => asRaw("field", one, () => true, table)),
      }),
    };
  });
  const types = revised(schema.types, (type) => {
    const isRefused = (option: string): boolean =>
      refused.has(`${type.name} type ${type.name} ${option}`);
    const moreChecks = type.kind === "domain" && isRefused("more-checks") && type.moreChecks;
    return {
      ...asRaw("type", type, isRefused),
      ...(moreChecks && { moreChecks: moreChecks.map((one) => asRaw("type", one, () => true)) }),
    };
  });
  return { ...schema, tables, types };
}
