import type { Trigger } from "../../schema/schema";
import { DEFERRABLE, FIELDS, FLAG, FORMULA, MIGRATE, SQL_NAME, STRING } from "./common-options";
import { covering, option, words } from "./option";

export const TRIGGER_TIMINGS = words({
  before: "Runs before the change, and may alter or skip the row.",
  after: "Runs after the change.",
  "instead-of": "Runs in place of the change. Only a view has these.",
});

const EVENTS = words({
  insert: "When rows are inserted.",
  update: "When rows are updated.",
  delete: "When rows are deleted.",
  truncate: "When the table is truncated. It needs `:for-each :statement`.",
});

const LEVELS = words({ row: "Once for each row.", statement: "Once for the whole statement." });

export const TRIGGER_OPTIONS = covering<Omit<Trigger, "timing">>()([
  option(
    "on",
    { kind: "choices", choices: EVENTS },
    "[:insert :update]",
    "The events that fire it.",
    { required: true, property: "events" },
  ),
  option("fields", FIELDS, "[:title]", "An update fires it only when it sets one of these fields."),
  option(
    "execute",
    { kind: "name", of: "function" },
    ":shout",
    "A function under `:db/functions`, or one that the database already has.",
    { required: true },
  ),
  option("args", { kind: "strings" }, '["title"]', "Strings that the function finds in `TG_ARGV`."),
  option(
    "for-each",
    { kind: "choice", choices: LEVELS, implied: "row" },
    ":statement",
    "How often it runs. Without it, for each row.",
  ),
  option(
    "when",
    FORMULA,
    "[:<> :new.title :old.title]",
    "It runs only if this holds. Fields are written `:new.title` and `:old.title`.",
  ),
  option(
    "old-table",
    STRING,
    '"old_rows"',
    "The name under which the function sees all the old rows.",
  ),
  option(
    "new-table",
    STRING,
    '"new_rows"',
    "The name under which the function sees all the new rows.",
  ),
  option("constraint", FLAG, "true", "Makes it a constraint trigger, which can be deferred."),
  DEFERRABLE,
  SQL_NAME,
  MIGRATE,
]);
