import { isSerial } from "../../schema/column-type";
import { byteLength, MAX_NAME_BYTES, type Name, sqlPathOf } from "../../schema/names";
import type { DomainType, EnumType, UserType } from "../../schema/schema";
import { builtinTypeNamed } from "../language/language";
import type { Owner } from "../model-edit";
import { checkCondition, checkDefault, checkTypeUse } from "./check-expression";
import { checkCollation } from "./check-field";
import { type Checker, report } from "./checker";
import { keyword } from "./unknown-name";

/** Types of pg_catalog and SQL's own words for them, beyond those that the language has. */
const OTHER_BUILTINS = new Set(
  `aclitem any anyarray anyelement anyenum anyrange bool bpchar cid cstring event_trigger float4 float8 int2 int2vector
  int4 int8 internal jsonpath name oid oidvector record refcursor regclass regcollation regconfig regdictionary
  regnamespace regoper regoperator regproc regprocedure regrole regtype serial2 serial4 serial8 tid trigger unknown void xid xid8`.split(
    /\s+/,
  ),
);

export function checkType(checker: Checker, type: UserType): void {
  const owner: Owner = { kind: "type", name: type.name };
  const { schema, name } = sqlPathOf(type);
  if (schema === undefined && (builtinTypeNamed(name) || OTHER_BUILTINS.has(name))) {
    const message = `PostgreSQL has a type called ${name}, which fields would get instead of this one. Choose another name.`;
    report(checker, { owner }, "bad-name", message);
  }
  if (type.kind === "enum") checkEnum(checker, owner, type);
  else checkDomain(checker, owner, type);
}

function checkEnum(checker: Checker, owner: Owner, { choices }: EnumType): void {
  const seen = new Set<string>();
  for (const choice of choices) {
    const at = { owner, option: "choices", atom: JSON.stringify(choice) };
    if (seen.has(choice))
      report(checker, at, "duplicate", `${at.atom} is listed twice. Remove one.`);
    if (byteLength(choice) > MAX_NAME_BYTES)
      report(
        checker,
        at,
        "bad-value",
        `A choice may have ${MAX_NAME_BYTES} bytes at most. Shorten it.`,
      );
    seen.add(choice);
  }
}

function checkDomain(checker: Checker, owner: Owner, domain: DomainType): void {
  const { type } = domain;
  checkTypeUse(checker, { owner, option: "type" }, type);
  if (isSerial(type)) {
    const message = "A domain cannot be a serial. Use :integer or :bigint.";
    report(checker, { owner, option: "type" }, "contradiction", message);
  }
  if (isBuiltOnItself(checker, domain)) {
    return report(
      checker,
      { owner, option: "type" },
      "ring",
      `${keyword(domain.name)} is built on itself. Give it another :type.`,
    );
  }
  const scope = { model: domain.name, fields: [{ name: "value", type }] };
  if (domain.default) checkDefault(checker, { owner, option: "default" }, domain.default, type);
  if (domain.check) checkCondition(checker, { owner, option: "check" }, domain.check, scope);
  if (domain.collate) checkCollation(checker, owner, type);
  for (const [item, { check }] of (domain.moreChecks ?? []).entries()) {
    checkCondition(checker, { owner, option: "more-checks", item }, check, scope);
  }
}

function isBuiltOnItself({ schema }: Checker, domain: DomainType): boolean {
  const seen = new Set<Name>();
  let current: UserType | undefined = domain;
  while (current?.kind === "domain" && current.type.kind === "domain" && !seen.has(current.name)) {
    seen.add(current.name);
    current = schema.types.get(current.type.name);
  }
  return current === domain && seen.size > 0;
}
