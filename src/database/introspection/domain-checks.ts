import type { Expression } from "../../schema/expression";
import { cutName, sqlNameOf, sqlPathOf } from "../../schema/names";
import type { DomainType } from "../../schema/schema";

export function domainChecksOf(domain: DomainType): { sqlName: string; check: Expression }[] {
  const { check, checkName = `${sqlPathOf(domain).name}_check`, moreChecks = [] } = domain;
  return [
    ...(check ? [{ sqlName: cutName(checkName), check }] : []),
    ...moreChecks.map((more) => ({ sqlName: sqlNameOf(more), check: more.check })),
  ];
}
