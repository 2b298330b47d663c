import type { Extension, Namespace, Routine, Schema, Sequence, Server } from "../../schema/schema";
import {
  COMMENT,
  SEQUENCE_PARAMETERS,
  FLAG,
  MIGRATE,
  PARAMETERS,
  SQL_NAME,
  SQL_SCHEMA,
  STRING,
} from "./common-options";
import { choice, covering, type Option, option, words } from "./option";

export const SEQUENCE_OPTIONS = covering<Sequence>()([
  ...SEQUENCE_PARAMETERS,
  option(
    "owned-by",
    { kind: "foreign-key" },
    ":invoice/number",
    "The field that it belongs to, in the same schema.",
  ),
  COMMENT,
  SQL_NAME,
  SQL_SCHEMA,
  MIGRATE,
]);

const LANGUAGES = words({
  plpgsql: "PostgreSQL's procedural language.",
  sql: "Plain SQL statements.",
});

const RESULTS = words({
  trigger: "It is run by a trigger.",
  void: "It returns nothing.",
  boolean: "True or false.",
  integer: "A whole number.",
  numeric: "An exact number.",
  text: "Text.",
});

export const FUNCTION_OPTIONS = covering<Routine>()([
  option(
    "args",
    { kind: "string", sql: true, mayBeEmpty: true },
    '"amount numeric"',
    "The SQL between the parentheses.",
  ),
  option(
    "returns",
    { kind: "word", choices: RESULTS, open: true },
    ":trigger",
    "The result's type: a keyword, or a string of SQL. Without it, this is a procedure.",
  ),
  option(
    "language",
    { kind: "word", choices: LANGUAGES, open: true },
    ":plpgsql",
    "The language of the body.",
    { required: true },
  ),
  option(
    "volatility",
    choice({
      immutable: "The same arguments always give the same result. Indexes need this.",
      stable: "It reads the database, and changes nothing.",
      volatile: "It may do anything. This is PostgreSQL's default.",
    }),
    ":immutable",
    "What the planner may assume about it.",
  ),
  option("strict", FLAG, "true", "A null argument gives null, without running it."),
  option("security-definer", FLAG, "true", "It runs with its owner's rights."),
  option(
    "parallel",
    choice({
      safe: "It may run in a parallel worker.",
      restricted: "It may run only in the leader of a parallel query.",
      unsafe: "It rules out a parallel query. This is PostgreSQL's default.",
    }),
    ":safe",
    "Whether a parallel query may use it.",
  ),
  option(
    "set",
    PARAMETERS,
    '{:search-path "public"}',
    "Settings that hold while it runs, each value as SQL.",
  ),
  COMMENT,
  { ...SQL_NAME, doc: `${SQL_NAME.doc} Overloads have different keywords and the same name here.` },
  SQL_SCHEMA,
  option(
    "standard-body",
    FLAG,
    "true",
    "The body is `BEGIN ATOMIC … END` or `RETURN …`, which PostgreSQL parses and tracks.",
  ),
  option(
    "body",
    { kind: "string", sql: true, mayBeEmpty: true },
    '"begin return new; end"',
    "The code, without quotes or dollar signs around it.",
    { required: true },
  ),
  MIGRATE,
]);

export const EXTENSION_OPTIONS = covering<Extension>()([
  option("schema", STRING, '"extensions"', "The schema that gets its objects."),
  SQL_NAME,
]);

export const SCHEMA_OPTIONS = covering<Namespace>()([COMMENT, SQL_NAME]);

/** Common extensions, for completion. Any other may be named too. */
export const EXTENSIONS = words({
  "btree-gin": "Plain types in GIN indexes.",
  "btree-gist": "Plain types in GiST indexes and exclusion constraints.",
  citext: "Text that compares without case.",
  "file-fdw": "Files on the server as foreign tables.",
  hstore: "Keys and values in one field.",
  ltree: "Paths in a tree.",
  "pg-trgm": "Similarity of text, and indexes for `LIKE`.",
  pgcrypto: "Hashes and encryption.",
  postgis: "Geographic types and functions.",
  "postgres-fdw": "Tables of another PostgreSQL database as foreign tables.",
  unaccent: "Removes accents from text.",
  "uuid-ossp": "More ways to make UUIDs.",
  vector: "Vectors, and search for the nearest.",
});

const WRAPPERS = words({
  "postgres-fdw": "Another PostgreSQL database.",
  "file-fdw": "Files on the database's server.",
});

export const SERVER_OPTIONS = covering<Server>()([
  option(
    "wrapper",
    { kind: "word", choices: WRAPPERS, open: true },
    ":postgres-fdw",
    "The foreign-data wrapper. List its extension under `:db/extensions`.",
    { required: true },
  ),
  option(
    "options",
    PARAMETERS,
    '{:host "archive.example.com" :dbname "archive"}',
    "Where the data is. A user or password is refused: those belong in a user mapping.",
  ),
  SQL_NAME,
]);

const CASES = choice({
  snake: "`order_line`, as without a rule.",
  camel: "`orderLine`.",
  pascal: "`OrderLine`.",
  upper: "`ORDER_LINE`.",
});

export const NAMING_OPTIONS: readonly Option[] = [
  option(
    "plural",
    FLAG,
    "true",
    "Tables get the English plural: `:category` is `categories`. Views and partitions do not.",
  ),
  option("table-case", CASES, ":pascal", "How the names of tables and views are written."),
  option("table-prefix", STRING, '"app_"', "Text before the name of each table and view."),
  option("field-case", CASES, ":camel", "How the names of columns are written."),
  option("field-prefix", STRING, '"f_"', "Text before the name of each column."),
];

/** The keys of the file's map that are not models. */
export const TOP_LEVEL_OPTIONS = covering<Omit<Schema, "tables" | "views">>()([
  option(
    "db/naming",
    { kind: "map", options: NAMING_OPTIONS },
    "{:plural true}",
    "Rules that give every table and column its `:sql-name`, unless it has one.",
    { property: "naming" },
  ),
  option(
    "db/schemas",
    { kind: "declarations", of: "schema" },
    "[:archive]",
    "Schemas that exist even while empty, each a keyword or `[name options]`.",
    { property: "schemas" },
  ),
  option(
    "db/extensions",
    { kind: "declarations", of: "extension" },
    "[:pg-trgm]",
    "Extensions, each a keyword or `[name options]`.",
    { property: "extensions" },
  ),
  option(
    "db/types",
    { kind: "declarations", of: "type" },
    '[[:mood :enum {:choices ["up" "down"]}]]',
    "Enums and domains, each `[name kind options]`.",
    { property: "types" },
  ),
  option(
    "db/sequences",
    { kind: "declarations", of: "sequence" },
    "[[:invoice-number {:start 1000}]]",
    "Sequences of their own, each a keyword or `[name options]`.",
    { property: "sequences" },
  ),
  option(
    "db/functions",
    { kind: "declarations", of: "function" },
    '[[:shout {:returns :trigger :language :plpgsql :body "begin return new; end"}]]',
    "Functions and procedures, each `[name options]`.",
    { property: "functions" },
  ),
  option(
    "db/servers",
    { kind: "declarations", of: "server" },
    '[[:archive {:wrapper :postgres-fdw :options {:dbname "archive"}}]]',
    "Where foreign tables get their rows, each `[name options]`.",
    { property: "servers" },
  ),
]);
