// Gives the objects of a database the names that they go by in the models.
import { BARE_FUNCTIONS } from "../../../schema/expression";
import { type Name, type TopLevel, splitName } from "../../../schema/names";

const NATURAL = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

/** The name that a person would choose: `cust_num` for `CustNum`, `post_id` for `Post ID`. */
export function naturalName(sqlName: string): Name {
  if (NATURAL.test(sqlName) && !/[A-Z]/.test(sqlName)) return sqlName;
  const words = sqlName
    .replace(/([\p{Ll}\p{N}])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1$3_$2$4")
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter((word) => word !== "");
  const name = words.join("_") || "unnamed";
  return NATURAL.test(name) ? name : `_${name}`;
}

export interface NameRequest {
  /** The name in SQL, without a schema. */
  readonly sqlName: string;
  /** What to call it if that is free. Without one it gets its natural name. */
  readonly preferred?: Name;
  /** The object of the models that it is. */
  readonly known?: TopLevel;
  /** Its schema, unless that is the default one. */
  readonly schema?: { readonly name: Name; readonly sqlName: string };
}

/** Names that differ from each other. Known ones choose first, then those that need no change. */
export function assignNames(requests: readonly NameRequest[]): TopLevel[] {
  const taken = new Set(requests.flatMap(({ known }) => (known ? [known.name] : [])));
  const names = requests.map(({ known }) => known && identityOf(known));
  const candidates = requests.map(({ sqlName, preferred }) => preferred ?? naturalName(sqlName));
  for (const exact of [true, false]) {
    requests.forEach((request, index) => {
      const preferred = candidates[index] ?? "";
      if (names[index] || (exact && preferred !== request.sqlName)) return;
      // A name cannot say `public`, which in the models means the default schema.
      const { schema } = request;
      const prefix = schema === undefined || schema.name === "public" ? "" : `${schema.name}.`;
      let name = prefix + preferred;
      for (let count = 2; taken.has(name); count++) name = `${prefix}${preferred}_${count}`;
      taken.add(name);
      names[index] = withSqlPath(name, request);
    });
  }
  return names.flatMap((name) => name ?? []);
}

/** As a keyword, a field named like one of SQL's bare functions would be read as the function. */
export function preferredFieldName(sqlName: string): Name {
  const name = naturalName(sqlName);
  return BARE_FUNCTIONS.has(name) ? `${name}_field` : name;
}

function withSqlPath(name: Name, { sqlName, schema }: NameRequest): TopLevel {
  const parts = splitName(name);
  return {
    name,
    ...(parts.local !== sqlName && { sqlName }),
    ...(schema && parts.schema !== schema.sqlName && { sqlSchema: schema.sqlName }),
  };
}

function identityOf({ name, sqlName, sqlSchema, spelling }: TopLevel): TopLevel {
  return {
    name,
    ...(sqlName !== undefined && { sqlName }),
    ...(sqlSchema !== undefined && { sqlSchema }),
    ...(spelling !== undefined && { spelling }),
  };
}
