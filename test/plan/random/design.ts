// A schema for random changes. Its objects refer to each other by number, so that a change of
// name is one assignment, and the test knows which column became which without asking the product.

export interface Column {
  id: number;
  name: string;
  /** EDN, or the number of an enum or domain. */
  type: string | number;
  array?: boolean;
  options: Record<string, string | undefined>;
  target?: number;
  /** The column that its check or its generated value reads. */
  checks?: number;
  source?: number;
  recreate?: boolean;
}

export interface Member {
  id: number;
  name: string;
  kind: string;
  columns: number[];
  targets?: number[];
}

export interface Model {
  id: number;
  name: string;
  columns: Column[];
  members: Member[];
  options: Record<string, string | undefined>;
  traits: string[];
  other?: number;
  child?: { name: string; variant: number };
  partitionKey?: number;
}

export interface UserType {
  id: number;
  name: string;
  /** An enum always has "1", "2" and "3", which are the values in every column. */
  choices?: string[];
  base?: string;
  limit?: number;
  owner?: number;
  renamedChoices?: Record<string, string>;
}

export interface View {
  id: number;
  name: string;
  source: number;
  column?: number;
  materialized: boolean;
}

export interface Design {
  models: Model[];
  types: UserType[];
  views: View[];
  functionVersion: number;
  sequence: { name: string; increment: number };
  nextId: number;
}

export const EMPTY_DESIGN: Design = {
  models: [],
  types: [],
  views: [],
  functionVersion: 0,
  sequence: { name: "tally", increment: 1 },
  nextId: 1,
};

export const byId = <Item extends { id: number }>(items: Item[] | undefined, id: unknown) =>
  items?.find((item) => item.id === id);

export const allColumns = (design: Design) => design.models.flatMap(({ columns }) => columns);

export const modelWith = (design: Design, column: number | undefined) =>
  design.models.find(({ columns }) => byId(columns, column));

export function familyOf(design: Design, column: Column) {
  const type = byId(design.types, column.type);
  if (type?.choices) return "enum";
  return /text|char/.test(type?.base ?? String(column.type)) ? "text" : "number";
}

export function sqlName({ name, options }: { name: string; options?: Column["options"] }) {
  const parts = name.replaceAll("-", "_").split(".");
  if (options?.["sql-name"]) parts.splice(-1, 1, JSON.parse(options["sql-name"]));
  return parts.map((part) => `"${part.replaceAll('"', '""')}"`).join(".");
}
