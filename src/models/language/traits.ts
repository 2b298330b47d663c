import { FIELDS, STRING } from "./common-options";
import { option, type Variant } from "./option";

/** A trait is written as its keyword, or as `[keyword options]`. */
export const TRAITS: readonly Variant[] = [
  {
    name: "timestamps",
    doc: "Adds `created_at` and `updated_at`, kept by a trigger.",
    example: ":timestamps",
    options: [],
  },
  {
    name: "actionstamps",
    doc: "Adds the foreign keys `created_by` and `updated_by`. A trigger fills them from the setting `app.actor_id`, with null where that is unset.",
    example: "[:actionstamps {:by :account}]",
    options: [
      option("by", { kind: "name", of: "model" }, ":account", "The model of those who act.", {
        required: true,
      }),
    ],
  },
  {
    name: "versioned",
    doc: "Keeps each replaced or deleted row in `<table>_version`, with `version_id` and `replaced_at`. That table follows the model's changes.",
    example: ":versioned",
    options: [],
  },
  {
    name: "translatable",
    doc: "Puts fields into `<table>_translation`, with one row for each locale of the shared table `locale`.",
    example: "[:translatable {:fields [[:name :text]]}]",
    options: [
      option(
        "fields",
        { kind: "declarations", of: "field" },
        "[[:name :text]]",
        "The translated fields, each `[name type options]`.",
        { required: true },
      ),
    ],
  },
  {
    name: "schemaless",
    doc: "Adds `body`, a `jsonb` for values that need no column of their own.",
    example: "[:schemaless {:index [:email]}]",
    options: [
      option(
        "index",
        { kind: "keys" },
        "[:email]",
        "Keys of the body that get an index each. A key is taken to the letter.",
      ),
    ],
  },
  {
    name: "searchable",
    doc: "Adds `search`, a generated `tsvector` with a GIN index, for full-text search.",
    example: '[:searchable {:fields [:title] :language "english"}]',
    options: [
      option("fields", FIELDS, "[:title]", "The fields to search, the weightiest first.", {
        required: true,
      }),
      option(
        "language",
        STRING,
        '"english"',
        'PostgreSQL\'s text search configuration. Without it, `"english"`.',
      ),
    ],
  },
  {
    name: "many-to-many",
    doc: "Adds the join table `<table>_<other>`.",
    example: "[:many-to-many {:with :tag}]",
    options: [
      option("with", { kind: "name", of: "model" }, ":tag", "The model on the other side.", {
        required: true,
      }),
    ],
  },
];
