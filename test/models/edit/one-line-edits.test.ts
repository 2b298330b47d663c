import { expect, test } from "vitest";
import { addModelFromWords, applyOneLineEdits } from "../../../src/models/edit/one-line-edits";
import { readModels } from "../../../src/models/read-models";
import { lines, reasonOf, textAfter } from "./support";

const BLOG = lines(
  '{:db/types [[:state :enum {:choices ["draft" "live"]}]]',
  " :author [[:id :uuid {:primary-key true}]]",
  " :post [[:id :serial {:primary-key true}]",
  '        [:title [:varchar 80] {:null false :default "none"}]',
  "        [:owner :uuid {:index true}]]}",
);
const run = (...edits: string[]) =>
  applyOneLineEdits(readModels(BLOG), edits, readModels(BLOG).schema);
const after = (...edits: string[]) => textAfter(BLOG, run(...edits)).replace(/\s+/g, " ");

test.each([
  ["add-column post body text", "[:body :text]"],
  [
    "add-column post price numeric(8, 2) not null default=0",
    "[:price [:numeric 8 2] {:null false :default 0}]",
  ],
  [
    "add-column post code string(3) default=007 unique",
    '[:code [:varchar 3] {:default "007" :unique true}]',
  ],
  ["add-column post tags text[] default={}", '[:tags :text {:array "[]" :default "{}"}]'],
  ["add-column post at datetime default=now()", "[:at :timestamptz {:default [:now]}]"],
  ["add-column post state state default=draft", '[:state [:enum :state] {:default "draft"}]'],
  [
    "add-column post n int check=[:> :n 0] comment='it''s \"so\"'",
    '{:check [:> :n 0] :comment "it\'s \\"so\\""}',
  ],
  [
    "add-column post slug text required backfill=[:lower :title]",
    "{:null false :migrate {:backfill [:lower :title]}}",
  ],
  [
    "add-column post author references on-delete=cascade",
    "[:author-id :uuid {:foreign-key :author/id :index true :on-delete :cascade}]",
  ],
  [
    "add_field post editor_id references(author) no-index",
    "[:editor_id :uuid {:foreign-key :author/id}]",
  ],
  ["alter-column post title text optional", '[:title :text {:default "none"}]'],
  [
    "alter-column post title no-default unique",
    "[:title [:varchar 80] {:null false :unique true}]",
  ],
  ["rename-column post title name", ":migrate {:renamed-from :title}"],
  ["rename-table author writer", ":writer {:migrate {:renamed-from :author}"],
  ["add-index post title", ":indexes [[:post-title-idx :btree {:fields [:title]}]]"],
  [
    "add-index post title,owner unique name=once",
    "[:once :btree {:fields [:title :owner] :unique true}]",
  ],
  ["add-index post title using=hash", "[:post-title-idx :hash"],
  ["drop-index post owner", "[:owner :uuid]"],
  [
    "add-foreign-key post owner author on-delete=set-null",
    ":foreign-key :author/id :on-delete :set-null}",
  ],
  ["add-enum mood happy 'so so'", '[:mood :enum {:choices ["happy" "so so"]}]'],
  ["add-choice state gone", '["draft" "live" "gone"]'],
  ["drop-choice state draft", '{:choices ["live"]}'],
  ["rename-choice state live out", '{:choices {"live" "out"}}'],
  ["rename-enum state stage", "[:stage :enum"],
  ["add-trait post many-to-many with=author", ":traits [[:many-to-many {:with :author}]]"],
])("%s writes %s", (edit, written) => expect(after(edit)).toContain(written));

test.each([
  ["add-column post body text", "drop-column post body"],
  ["add-table tag name", "drop-table tag"],
  ["add-enum mood happy", "drop-enum mood"],
  ["add-foreign-key post owner author/id", "drop-foreign-key post owner"],
])("%s is undone by %s", (...edits) => expect(textAfter(BLOG, run(...edits))).toBe(BLOG));

test("each edit sees the one before", () => {
  const text = after(
    "add-column post body text",
    "add-index post body",
    "rename-index post post-body-idx i",
    "add-trait post timestamps",
    "drop-trait post timestamps",
  );
  expect(text).toContain("[:body :text]] :indexes [[:i :btree {:fields [:body]}]]}}");
  expect(after("add-index post title id", "drop-index post title id")).not.toContain(":indexes");
});

test("only the last edit must leave the file without errors", () => {
  const link = "add-foreign-key post owner author";
  expect(reasonOf(run(link, "alter-column author id bigint"))).toMatch(/bigint/);
  expect(after(link, "alter-column author id bigint", "alter-column post owner bigint")).toContain(
    "[:owner :bigint",
  );
});

test.each([
  ["add-colum post a text", "There is no such edit. Did you mean add-column?"],
  ["", "Start with add-table"],
  ["add-column post body", "Write it as: add-column TABLE COLUMN TYPE [OPTION...]"],
  ["drop-column post title owner", "Write it as: drop-column TABLE COLUMN"],
  ["add-column psot body text", "There is no model psot. Did you mean post?"],
  ["add-column post body txt", "There is no type txt. Did you mean text?"],
  ["add-column post title text", "exists already"],
  ["add-column post body text requird", "There is no option requird. Did you mean required?"],
  ["add-column post body text default", "default needs a value"],
  ["add-column post body varchar(0)", "must be a whole number"],
  ["add-column post body varchar(8", "brackets do not match"],
  ['add-column post body text default="a', "A quote is not closed"],
  ["add-column post n integer default=many", "many"],
  ["add-column post editor references", "There is no model editor."],
  ["add-index post titel", "Did you mean :title?"],
  ["drop-index post title", "There is no index title."],
  ["drop-foreign-key post title", "has no foreign key"],
])("%j is refused: %s", (edit, reason) => {
  const refusal = reasonOf(run("add-column author name text", edit));
  expect(refusal).toContain(reason);
});

test("a model is made from words", () => {
  const made = (...columns: string[]) =>
    textAfter(BLOG, addModelFromWords(readModels(BLOG), "note", columns)).slice(BLOG.length);
  expect(made("title:text:required", "body", "author:references", "parent:references(note)")).toBe(
    lines(
      " :note [[:id :serial {:primary-key true}]",
      "        [:title :text {:null false}]",
      "        [:body :text]",
      "        [:author-id :uuid {:foreign-key :author/id :index true}]",
      "        [:parent-id :integer {:foreign-key :note/id :index true}]]}",
    ),
  );
  expect(made("id:uuid")).toBe(" :note [[:id :uuid {:primary-key true}]]}");
  expect(made("code:char(3):primary-key")).toBe(" :note [[:code [:char 3] {:primary-key true}]]}");
});
