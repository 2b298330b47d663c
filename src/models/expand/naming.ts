// `:db/naming`. These rules name tables in users' databases, so they must never change.
import { type Named, splitName, type TopLevel } from "../../schema/names";
import type { Field, Table, View } from "../../schema/schema";
import type { NameCase, NamingRules } from "../read/source";

export interface Namer {
  readonly field: (field: Field) => Field;
  /** Applies the rules to a table and its fields. */
  readonly table: (table: Table) => Table;
  readonly view: (view: View) => View;
}

const IRREGULAR = new Map(
  Object.entries({
    person: "people",
    child: "children",
    man: "men",
    woman: "women",
    mouse: "mice",
    foot: "feet",
    tooth: "teeth",
    datum: "data",
    medium: "media",
    criterion: "criteria",
    index: "indices",
    matrix: "matrices",
    vertex: "vertices",
    quiz: "quizzes",
    life: "lives",
    wife: "wives",
    knife: "knives",
    half: "halves",
    leaf: "leaves",
    shelf: "shelves",
    wolf: "wolves",
    hero: "heroes",
    potato: "potatoes",
    tomato: "tomatoes",
    axis: "axes",
  }),
);

const UNCOUNTABLE = new Set([
  ...IRREGULAR.values(),
  ..."equipment information money news series species fish sheep metadata".split(" "),
]);

/** The English plural of a name's last word. */
export function plural(name: string): string {
  const start = name.lastIndexOf("_") + 1;
  const word = name.slice(start);
  const irregular = IRREGULAR.get(word);
  if (irregular) return name.slice(0, start) + irregular;
  if (UNCOUNTABLE.has(word) || !/[a-z]$/.test(word)) return name;
  if (word.endsWith("sis")) return `${name.slice(0, -2)}es`;
  if (/(ss|us|ias|las|x|z|ch|sh)$/.test(word)) return `${name}es`;
  if (/[^aeiou]y$/.test(word)) return `${name.slice(0, -1)}ies`;
  return word.endsWith("s") ? name : `${name}s`;
}

function inCase(name: string, style: NameCase = "snake"): string {
  if (style === "snake") return name;
  if (style === "upper") return name.toUpperCase();
  const camel = name.replace(/(?<=[^_])_([^_])/gu, (_, letter: string) => letter.toUpperCase());
  return style === "camel" ? camel : camel.replace(/^./u, (letter) => letter.toUpperCase());
}

/** Sets `sqlName` by the rule, unless it is given. One that equals the default is dropped. */
function named<Item extends Named>(item: Item, local: string, byRule: string): Item {
  const sqlName = item.sqlName ?? byRule;
  if (sqlName !== local) return item.sqlName === undefined ? { ...item, sqlName } : item;
  if (item.sqlName === undefined) return item;
  const { sqlName: needless, ...rest } = item;
  return rest as Item;
}

export function namerFor(rules: NamingRules = {}): Namer {
  const field = (written: Field): Field =>
    named(written, written.name, (rules.fieldPrefix ?? "") + inCase(written.name, rules.fieldCase));
  const model = <Model extends Table | View>(written: Model, isPlural: boolean): Model => {
    const { local } = splitName(written.name);
    return named(
      written,
      local,
      (rules.tablePrefix ?? "") + inCase(isPlural ? plural(local) : local, rules.tableCase),
    );
  };
  const renamesFields = rules.fieldPrefix !== undefined || rules.fieldCase !== undefined;
  const table = (written: Table): Table => {
    const mayChange = renamesFields || written.fields.some(({ sqlName }) => sqlName !== undefined);
    return model(
      mayChange ? { ...written, fields: written.fields.map(field) } : written,
      rules.plural === true && !written.partitionOf,
    );
  };
  return { field, table, view: (written) => model(written, false) };
}

/** An object takes the `:sql-name` of its schema under `:db/schemas`, unless it says otherwise. */
export function schemaNamer(
  schemas: readonly Named[],
): <Item extends TopLevel>(item: Item) => Item {
  const exact = new Map(schemas.map(({ name, sqlName }) => [name, sqlName]));
  return (item) => {
    const sqlSchema =
      exact.size > 0 && !item.sqlSchema && exact.get(splitName(item.name).schema ?? "");
    return sqlSchema ? { ...item, sqlSchema } : item;
  };
}
