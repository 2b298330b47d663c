import type { Variant, Word } from "./option";

export interface Size {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly example: number;
}

export type TypeGroup = "number" | "text" | "time" | "other" | "network" | "geometry" | "range";

/** A built-in type: its keyword alone, or `[keyword size…]`. Every size may be left out. */
export interface TypeSyntax extends Word {
  readonly group: TypeGroup;
  readonly sizes: readonly Size[];
}

const LENGTH = [{ name: "length", min: 1, max: 10_485_760, example: 255 }];
const BITS = [{ name: "length", min: 1, max: 83_886_080, example: 8 }];
const FRACTION = [{ name: "precision", min: 0, max: 6, example: 3 }];
const DIGITS = [
  { name: "precision", min: 1, max: 1000, example: 12 },
  { name: "scale", min: -1000, max: 1000, example: 2 },
];

function group(
  name: TypeGroup,
  rows: readonly (readonly [string, string, Size[]?])[],
): TypeSyntax[] {
  return rows.map(([type, doc, sizes = []]) => ({ name: type, doc, group: name, sizes }));
}

/** The names are spelled as Automigrate spells them. The most used of each group come first. */
export const COLUMN_TYPES: readonly TypeSyntax[] = [
  ...group("text", [
    ["text", "Text of any length."],
    ["varchar", "Text up to a length.", LENGTH],
    ["char", "Text padded with spaces to a length, which is 1 if left out.", LENGTH],
  ]),
  ...group("number", [
    ["integer", "A whole number, up to about 2 billion."],
    ["bigint", "A whole number of 8 bytes."],
    ["smallint", "A whole number, up to 32,767."],
    ["serial", "An `integer` that counts up by itself."],
    ["bigserial", "A `bigint` that counts up by itself."],
    ["smallserial", "A `smallint` that counts up by itself."],
    ["numeric", "An exact number: so many digits in all, so many after the point.", DIGITS],
    ["decimal", "The same as `:numeric`.", DIGITS],
    ["real", "An inexact number of about 6 digits."],
    ["double-precision", "An inexact number of about 15 digits."],
    [
      "float",
      "`:real` up to 24 bits of precision, else `:double-precision`.",
      [{ name: "precision", min: 1, max: 53, example: 53 }],
    ],
    ["money", "An amount in the currency of the server's locale."],
  ]),
  ...group("time", [
    ["timestamptz", "A moment in time, shown in the reader's time zone.", FRACTION],
    ["timestamp", "A date and time of day, without a time zone.", FRACTION],
    ["date", "A calendar day."],
    ["time", "A time of day.", FRACTION],
    ["timetz", "A time of day with an offset.", FRACTION],
    ["interval", "A length of time.", FRACTION],
  ]),
  ...group("other", [
    ["boolean", "True or false."],
    ["uuid", "A universally unique identifier."],
    ["jsonb", "JSON, parsed, so that it can be searched and indexed."],
    ["json", "JSON, kept as the text that was given."],
    ["bytea", "Bytes."],
    ["xml", "XML."],
    ["tsvector", "A document prepared for full-text search."],
    ["tsquery", "A query for full-text search."],
    ["bit", "A fixed number of bits, which is 1 if left out.", BITS],
    ["varbit", "Bits up to a length.", BITS],
    ["pg_lsn", "A position in the write-ahead log."],
    ["pg_snapshot", "A snapshot of running transactions."],
    ["txid_snapshot", "The older form of `:pg_snapshot`."],
  ]),
  ...group("network", [
    ["inet", "An IPv4 or IPv6 host address."],
    ["cidr", "An IPv4 or IPv6 network."],
    ["macaddr", "A MAC address of 6 bytes."],
    ["macaddr8", "A MAC address of 8 bytes."],
  ]),
  ...group("geometry", [
    ["point", "A point on a plane."],
    ["line", "An endless line."],
    ["lseg", "A line segment."],
    ["box", "A rectangle."],
    ["path", "An open or closed path."],
    ["polygon", "A polygon."],
    ["circle", "A circle."],
  ]),
  ...group("range", [
    ["int4range", "A range of `integer`."],
    ["int8range", "A range of `bigint`."],
    ["numrange", "A range of `numeric`."],
    ["daterange", "A range of `date`."],
    ["tsrange", "A range of `timestamp`."],
    ["tstzrange", "A range of `timestamptz`."],
    ["int4multirange", "Several ranges of `integer`."],
    ["int8multirange", "Several ranges of `bigint`."],
    ["nummultirange", "Several ranges of `numeric`."],
    ["datemultirange", "Several ranges of `date`."],
    ["tsmultirange", "Several ranges of `timestamp`."],
    ["tstzmultirange", "Several ranges of `timestamptz`."],
  ]),
];

/** The types that are written as a vector around something else. */
export const TYPE_FORMS: readonly Omit<Variant, "options">[] = [
  { name: "enum", doc: "An enum of the models.", example: "[:enum :book-state]" },
  { name: "domain", doc: "A domain of the models.", example: "[:domain :percent]" },
  { name: "raw", doc: "Any other type, as SQL.", example: '[:raw "vector(3)"]' },
  {
    name: "array",
    doc: 'An array, for a cast or a domain. A field can say `:array "[]"` instead.',
    example: "[:array :text]",
  },
];

/** What people write out of habit from SQL or other tools, and the type that they mean. */
export const TYPE_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    int: "integer",
    int2: "smallint",
    int4: "integer",
    int8: "bigint",
    long: "bigint",
    bool: "boolean",
    string: "text",
    character: "char",
    character_varying: "varchar",
    float4: "real",
    float8: "double-precision",
    double: "double-precision",
    datetime: "timestamptz",
    timestamp_with_time_zone: "timestamptz",
    timestamp_without_time_zone: "timestamp",
    blob: "bytea",
    binary: "bytea",
  }),
);

const BY_NAME = new Map(
  COLUMN_TYPES.flatMap((type) => [
    [type.name.replaceAll("-", "_"), type],
    [type.name.replaceAll("_", "-"), type],
  ]),
);

/** Finds a type by its keyword, or by its name in a `ColumnType`. */
export function builtinTypeNamed(name: string): TypeSyntax | undefined {
  return BY_NAME.get(name);
}
