import type { ColumnType } from "./column-type";
import type { Expression } from "./expression";
import { cutName, sqlNameOf, sqlPathOf } from "./names";
import type { DomainType, Schema } from "./schema";

/** All checks of a domain, with their final names. */
export function domainChecksOf(domain: DomainType): { sqlName: string; check: Expression }[] {
  const { check, checkName = `${sqlPathOf(domain).name}_check`, moreChecks = [] } = domain;
  return [
    ...(check ? [{ sqlName: cutName(checkName), check }] : []),
    ...moreChecks.map((more) => ({ sqlName: sqlNameOf(more), check: more.check })),
  ];
}

/** Whether the type is a domain with a NOT NULL or a check, its own or an underlying domain's. */
export function hasRules(type: ColumnType, schema: Schema): boolean {
  const domain = type.kind === "domain" ? schema.types.get(type.name) : undefined;
  if (domain?.kind !== "domain") return false;
  return (
    domain.notNull === true || domainChecksOf(domain).length > 0 || hasRules(domain.type, schema)
  );
}
