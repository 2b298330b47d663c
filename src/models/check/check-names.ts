// Different keywords that become the same name in SQL: by `:sql-name`, by a naming rule, by being
// cut, or because PostgreSQL keeps tables, indexes and types in one namespace.
import { type MemberKind, objectsOf } from "../../schema/kinds";
import { type Name, type Named, sqlNameOf, sqlPathOf, type TopLevel } from "../../schema/names";
import { type Derivable, extensionSqlName, type Table, type View } from "../../schema/schema";
import { normalizeSql } from "../../schema/sql-tokens";
import { KINDS_IN_SCHEMAS } from "../language/language";
import { type DeclaredKind, NON_MODEL_KINDS, type Owner } from "../model-edit";
import { type Checker, report } from "./checker";
import { keyword } from "./unknown-name";

interface Claim {
  readonly owner: Owner;
  readonly derivedFrom: string | undefined;
}

type Namespace = Map<string, Claim>;

function describe({ owner }: Claim): string {
  return `the ${owner.kind} ${keyword(owner.name)}${"model" in owner ? ` of ${keyword(owner.model)}` : ""}`;
}

function claim(
  checker: Checker,
  namespace: Namespace,
  sqlName: string,
  owner: Owner,
  { derivedFrom }: Derivable & Named,
): void {
  const holder = namespace.get(sqlName);
  if (holder) reportCollision(checker, holder, { owner, derivedFrom }, sqlName);
  else namespace.set(sqlName, { owner, derivedFrom });
}

function reportCollision(checker: Checker, first: Claim, second: Claim, sqlName: string): void {
  const [blamed, other] =
    first.derivedFrom && !second.derivedFrom ? [first, second] : [second, first];
  const clash = `${describe(blamed)} is called ${sqlName} in SQL, and so is ${describe(other)}.`;
  const message = blamed.derivedFrom
    ? `From :${blamed.derivedFrom}, ${clash} Rename the other one.`
    : `T${clash.slice(1)} Rename one, or give it another :sql-name.`;
  report(
    checker,
    { owner: blamed.owner },
    blamed.derivedFrom ? "trait-clash" : "sql-name-collision",
    message,
  );
}

/** The kinds whose objects collide by their name alone, and only with each other. */
const WITH_OWN_NAMESPACE = NON_MODEL_KINDS.filter(
  (kind) => kind !== "type" && kind !== "sequence" && kind !== "function",
);

export function checkNames(checker: Checker): void {
  const { tables, views, types, sequences, functions } = checker.schema;
  const namespaces = new Map<string, Namespace>();
  const namespaceOf = (what: string, schema = "public"): Namespace => {
    const key = `${what} ${schema}`;
    return namespaces.get(key) ?? (namespaces.set(key, new Map()).get(key) as Namespace);
  };
  const claimTop = (what: string, kind: DeclaredKind, object: TopLevel, ending = ""): void => {
    const { schema, name } = sqlPathOf(object);
    const owner = { kind, name: object.name };
    if (schema?.startsWith("pg_"))
      report(
        checker,
        { owner },
        "bad-name",
        "PostgreSQL keeps schemas that start with pg_ for itself. Choose another.",
      );
    claim(checker, namespaceOf(what, schema), name + ending, owner, object);
  };

  const models = [...tables.values(), ...views.values()];
  for (const model of models) claimTop("relation", "model", model);
  // Each table and view is a type too, but a type may share its name with an index.
  for (const type of types.values()) {
    const { schema, name } = sqlPathOf(type);
    const model = namespaceOf("relation", schema).get(name);
    if (model)
      reportCollision(
        checker,
        model,
        { owner: { kind: "type", name: type.name }, derivedFrom: undefined },
        name,
      );
    claimTop("type", "type", type);
  }
  for (const sequence of sequences.values()) claimTop("relation", "sequence", sequence);
  for (const model of models)
    claimRelations(checker, namespaceOf("relation", sqlPathOf(model).schema), model);
  for (const routine of functions.values())
    claimTop("function", "function", routine, `(${normalizeSql(routine.args ?? "")})`);
  for (const kind of WITH_OWN_NAMESPACE) {
    for (const own of objectsOf(checker.schema, kind).values()) {
      const sqlName = kind === "extension" ? extensionSqlName(own) : sqlNameOf(own);
      if (KINDS_IN_SCHEMAS.includes(kind)) claimTop(kind, kind, own);
      else claim(checker, namespaceOf(kind), sqlName, { kind, name: own.name }, own);
    }
  }
}

function claimRelations(checker: Checker, relations: Namespace, model: Table | View): void {
  const member = (kind: MemberKind, name: Name): Owner => ({ kind, model: model.name, name });
  for (const index of model.indexes)
    claim(checker, relations, sqlNameOf(index), member("index", index.name), index);
  if ("query" in model) return;
  for (const own of model.constraints) {
    if (own.kind !== "check" && own.kind !== "foreign-key")
      claim(checker, relations, sqlNameOf(own), member("constraint", own.name), own);
  }
  for (const field of model.fields) {
    if (field.sequence?.sqlName)
      claim(checker, relations, field.sequence.sqlName, member("field", field.name), field);
  }
}

/** Checks only SQL names, since duplicate keywords are reported when they are read. */
export function checkMemberNames(
  checker: Checker,
  kind: MemberKind,
  model: Name,
  members: readonly (Named & Derivable)[],
): void {
  if (members.every((member) => sqlNameOf(member) === member.name)) return;
  const namespace: Namespace = new Map();
  for (const member of members)
    claim(checker, namespace, sqlNameOf(member), { kind, model, name: member.name }, member);
}

/** A constraint trigger is among its table's constraints too. */
export function checkConstraintTriggerNames(checker: Checker, table: Table): void {
  const claimOf = (kind: MemberKind, { name, derivedFrom }: Named & Derivable): Claim => ({
    owner: { kind, model: table.name, name },
    derivedFrom,
  });
  for (const trigger of table.triggers.filter(({ constraint }) => constraint)) {
    const sqlName = sqlNameOf(trigger);
    const rival = table.constraints.find((own) => sqlNameOf(own) === sqlName);
    if (rival)
      reportCollision(checker, claimOf("constraint", rival), claimOf("trigger", trigger), sqlName);
  }
}
