// For each list of options in the language's table, the smallest models in which its examples work.

export type Demand = "created" | "added" | "imported" | "drift";

export interface Context {
  /** The models, with `%` where the map of options goes. */
  readonly models: string;
  /** What that map holds anyway. The option under test replaces its namesake here. */
  readonly given?: Readonly<Record<string, string>>;
  /** How import writes the example, where that is another spelling of it. */
  readonly importedAs?: string;
  /** The demands that the option cannot meet, and why. */
  readonly unmet?: { readonly demands: readonly Demand[]; readonly reason: string };
  /** Why PostgreSQL refuses the example in any models. */
  readonly refused?: string;
}

/** `options` has what a single option needs otherwise. */
type ListContext = Context & { readonly options?: Readonly<Record<string, Partial<Context>>> };

const AUTHOR = ":author [[:id :integer {:primary-key true}]]";
const SERVERS = `:db/extensions [:postgres-fdw]
  :db/servers [[:archive {:wrapper :postgres-fdw}] [:attic {:wrapper :postgres-fdw}]]`;
const VISIT = ":visit {:fields [[:day :date]] :partition-by [:range :day]}";
const PAYMENT = ":payment [[:amount :integer]]";
const TRIGGER_BODY = '"begin return null; end"';

const field = (type: string, others = "") => `:t [[:price ${type} %] ${others}]`;
const member = (list: string, declaration: string) =>
  `:t {:fields [[:shop :integer {:null false}] [:number :integer {:null false}] [:title :text]
                [:deleted-at :date] [:starts :date] [:ends :date]]
       :${list} [${declaration}]}`;
const trigger = (timing: string) => `${member("triggers", `[:it ${timing} %]`)}
  :db/functions [[:shout {:returns :trigger :language :plpgsql :body ${TRIGGER_BODY}}]
                 [:whisper {:returns :trigger :language :plpgsql :body ${TRIGGER_BODY}}]]`;
const exclusion = (options: string) => `:db/extensions [:btree-gist]
  :t {:fields [[:room :integer] [:stay :daterange] [:deleted-at :date] [:title :text] [:note :text]]
      :constraints [[:it :exclude ${options}]]}`;

const inSchema = (models: string) => ({ "sql-schema": { models } });
const REFERRING = {
  models: `${AUTHOR} ${field(":integer")}`,
  given: { "foreign-key": ":author/id" },
};
const AREA = field(":integer", "[:width :integer] [:height :integer]");
const KEY = { fields: "[:number :shop]" };
const FOREIGN_KEY = { fields: "[:shop :basket]", references: "[:cart [:shop :number]]" };
const EVERY_STATEMENT = { on: "[:update]", execute: ":shout", "for-each": ":statement" };
// 1 is the default of a sequence that counts up.
const COUNTING_DOWN = { min: { given: { increment: "-1", max: "100" } } };
const ELEMENT = {
  given: { field: ":deleted-at" },
  options: {
    // Alone, a field is imported without its map.
    field: { given: { field: ":deleted-at", order: ":desc" } },
    // Nulls come last anyway in ascending order.
    nulls: { given: { field: ":title", order: ":desc" } },
    opclass: { given: { field: ":title" } },
    collate: { given: { field: ":title" } },
  },
};

export const CONTEXTS: Readonly<Record<string, ListContext>> = {
  schema: { models: ":db/schemas [[:it %]]" },
  extension: {
    models: ":db/extensions [[:pg-trgm %]]",
    options: { "sql-name": { refused: "No extension has the example's name." } },
  },
  server: {
    models: ":db/extensions [:postgres-fdw :file-fdw] :db/servers [[:it %]]",
    given: { wrapper: ":postgres-fdw" },
    options: {
      wrapper: { given: { wrapper: ":file-fdw" } },
      options: { importedAs: ':options {:dbname "archive" :host "archive.example.com"}' },
    },
  },
  "type enum": {
    models: ":db/types [[:it :enum %]]",
    given: { choices: '["draft"]' },
    options: inSchema(":db/types [[:billing.it :enum %]]"),
  },
  "type domain": {
    models: ":db/types [[:it :domain %]]",
    given: { type: ":bigint" },
    options: {
      ...inSchema(":db/types [[:billing.it :domain %]]"),
      "check-name": { given: { type: ":bigint", check: "[:> :value 0]" } },
      // A domain's only check is imported as its `:check`.
      "more-checks": { given: { type: ":integer", check: "[:> :value 0]" } },
      collate: { given: { type: ":text" } },
    },
  },
  "type domain :more-checks": {
    models:
      ":db/types [[:it :domain {:type :integer :check [:> :value -9] :more-checks [[:more %]]}]]",
    given: { check: "[:< :value 9]" },
  },
  sequence: {
    models: ":invoice [[:number :bigint]] :db/sequences [[:it %]]",
    options: { ...COUNTING_DOWN, ...inSchema(":db/sequences [[:billing.it %]]") },
  },
  function: {
    models: ":db/functions [[:it %]]",
    given: { returns: ":integer", language: ":sql", body: '"return 1"' },
    options: {
      ...inSchema(":db/functions [[:billing.it %]]"),
      returns: { given: { returns: ":void", language: ":plpgsql", body: '"begin end"' } },
      body: { given: { returns: ":trigger", language: ":plpgsql", body: TRIGGER_BODY } },
    },
  },
  table: {
    models: ":t %",
    given: { fields: "[[:day :date]]" },
    options: {
      ...inSchema(":billing.t %"),
      "partition-of": {
        models: `${VISIT} :call {:fields [[:day :date]] :partition-by [:range :day]} :t %`,
        given: { "partition-of": ":call", bounds: ":default" },
      },
      bounds: {
        models: `${VISIT} :t %`,
        given: { "partition-of": ":visit", bounds: ":default" },
        importedAs: `:bounds "FROM ('2025-01-01') TO ('2026-01-01')"`,
      },
      inherits: { models: `${PAYMENT} :t %` },
      overrides: { models: `${PAYMENT} :t %`, given: { inherits: "[:payment]" } },
      foreign: { models: `${SERVERS} :t %` },
      "partition-by": {
        unmet: { demands: ["added"], reason: "PostgreSQL cannot partition a table that exists." },
      },
    },
  },
  "table :foreign": {
    models: `${SERVERS} :t {:fields [[:n :integer]] :foreign %}`,
    given: { server: ":attic" },
  },
  "table :overrides": { models: `${PAYMENT} :t {:inherits [:payment] :overrides [[:amount %]]}` },
  view: {
    models: ":book [[:title :text]] :it %",
    given: { view: `"select 'none'::text as title"` },
    options: {
      ...inSchema(":billing.it %"),
      view: { importedAs: ':view "SELECT title FROM book"' },
    },
  },
  field: {
    models: field(":integer"),
    options: {
      "foreign-key": { models: REFERRING.models },
      "on-delete": REFERRING,
      "on-update": REFERRING,
      default: { models: field(":timestamptz") },
      generated: { models: AREA },
      virtual: { models: AREA, given: { generated: "[:* :width :height]" } },
      collate: { models: field(":text") },
      sequence: { models: field(":serial") },
      options: { models: `${SERVERS} :t {:foreign {:server :archive} :fields [[:n :integer %]]}` },
    },
  },
  "field :sequence": {
    models: ":t [[:n :bigint {:identity :always :sequence %}]]",
    options: { ...COUNTING_DOWN, type: { models: ":t [[:n :bigserial {:sequence %}]]" } },
  },
  index: {
    models: member("indexes", "[:it :btree %]"),
    given: { fields: "[:shop]" },
    options: {
      "nulls-not-distinct": { given: { fields: "[:title]", unique: "true" } },
      concurrently: {
        unmet: {
          demands: ["created", "added", "imported", "drift"],
          reason:
            "It says only how an index is added to a table that exists. test/plan/pinned has that SQL.",
        },
      },
    },
  },
  "index :fields": { ...ELEMENT, models: member("indexes", "[:it :btree {:fields [%]}]") },
  "constraint primary-key": { models: member("constraints", "[:it :primary-key %]"), given: KEY },
  "constraint unique": { models: member("constraints", "[:it :unique %]"), given: KEY },
  "constraint foreign-key": {
    models: `:basket [[:shop :integer {:primary-key true}] [:number :integer {:primary-key true}]]
      :cart [[:shop :integer {:primary-key true}] [:number :integer {:primary-key true}]]
      :t {:fields [[:shop :integer] [:number :integer] [:basket :integer]]
          :constraints [[:it :foreign-key %]]}`,
    given: FOREIGN_KEY,
    options: { "on-delete-fields": { given: { ...FOREIGN_KEY, "on-delete": ":set-null" } } },
  },
  "constraint check": {
    models: member("constraints", "[:it :check %]"),
    given: { check: "[:< :shop :number]" },
  },
  "constraint exclude": {
    models: exclusion("%"),
    given: { elements: '[[:room "="]]' },
    options: { using: { given: { elements: '[[:room "="]]', using: ":btree" } } },
  },
  "constraint exclude :elements": {
    ...ELEMENT,
    models: exclusion('{:using :btree :elements [[% "="]]}'),
  },
  trigger: {
    models: trigger(":after"),
    given: { on: "[:update]", execute: ":whisper" },
    options: {
      "old-table": { given: EVERY_STATEMENT },
      "new-table": { given: EVERY_STATEMENT },
      deferrable: { given: { on: "[:update]", execute: ":shout", constraint: "true" } },
    },
  },
};
