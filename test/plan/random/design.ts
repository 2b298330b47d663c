// A schema for random changes. Its objects refer to each other by number, so that a change of
// name is one assignment, and the test knows which column became which without asking the product.

export type Options = Record<string, string | undefined>;

export interface Named {
  name: string;
  /** Its name in SQL by the naming rules. */
  ruled?: string;
  options?: Options;
}

export interface Column extends Named {
  id: number;
  /** EDN, or the number of an enum or domain. */
  type: string | number;
  array?: boolean;
  options: Options;
  target?: number;
  /** The column that its check or its generated value reads. */
  checks?: number;
  source?: number;
  recreate?: boolean;
  /** The model that `:extends` its table declares it. */
  inSubtype?: boolean;
  /** It leaves its type to its foreign key or example, where that gives the same. */
  infersType?: boolean;
  /** The value of an option for its wrapper. */
  remote?: string;
}

export interface Member extends Named {
  id: number;
  kind: string;
  columns: number[];
  targets?: number[];
}

export interface Model extends Named {
  id: number;
  columns: Column[];
  members: Member[];
  options: Options;
  traits: string[];
  other?: number;
  child?: Named & { variant: number; override?: number };
  partitionKey?: number;
  strategy?: string;
  subtype?: string;
  server?: number;
  remote?: string;
}

/** None is ever reached: there is no user mapping, and no file is read. */
export interface Server extends Named {
  id: number;
  wrapper: "file-fdw" | "postgres-fdw";
  options: Options;
  remote?: string;
}

export interface UserType extends Named {
  id: number;
  /** An enum always has "1", "2" and "3", which are the values in every column. */
  choices?: string[];
  base?: string;
  limit?: number;
  owner?: number;
  renamedChoices?: Record<string, string>;
}

export interface View extends Named {
  id: number;
  source: number;
  column?: number;
  materialized: boolean;
  /** An index if it is materialized, and else a trigger. */
  hasMember?: boolean;
}

export interface Design {
  models: Model[];
  types: UserType[];
  views: View[];
  functionVersion: number;
  routine: Named;
  sequence: Named & { increment: number; owner?: number };
  servers: Server[];
  /** The schema of each, beyond those that are there because something needs them. */
  extensions: Options;
  schemas: Options;
  naming: Options;
  nextId: number;
}

export const EMPTY_DESIGN: Design = {
  models: [],
  types: [],
  views: [],
  functionVersion: 0,
  sequence: { name: "tally", increment: 1 },
  routine: { name: "one" },
  servers: [],
  extensions: {},
  schemas: {},
  naming: {},
  nextId: 1,
};

export const byId = <Item extends { id: number }>(items: Item[] | undefined, id: unknown) =>
  items?.find((item) => item.id === id);

export const allColumns = (design: Design) => design.models.flatMap(({ columns }) => columns);

export const modelWith = (design: Design, column: number | undefined) =>
  design.models.find(({ columns }) => byId(columns, column));

export const hasDefault = (design: Design, kind: string) =>
  allColumns(design).some(({ options }) => options.default === kind);

export const ownsSequence = ({ type, options }: Column) =>
  /serial/.test(String(type)) || options.identity !== undefined;

export const isNumbered = (column: Column) =>
  ownsSequence(column) || column.options.default === "sequence";

export function familyOf(design: Design, column: Column) {
  const type = byId(design.types, column.type);
  if (type?.choices) return "enum";
  return /text|char/.test(type?.base ?? String(column.type)) ? "text" : "number";
}

export function sqlName({ name, ruled, options = {} }: Named) {
  const [local, schema] = name.replaceAll("-", "_").split(".").reverse();
  const parts = [
    options["sql-schema"] ? JSON.parse(options["sql-schema"]) : schema,
    options["sql-name"] ? JSON.parse(options["sql-name"]) : (ruled ?? local),
  ].filter(Boolean);
  return parts.map((part) => `"${part.replaceAll('"', '""')}"`).join(".");
}
