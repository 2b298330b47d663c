import { describe, expect, it } from "vitest";
import type { WorkspaceEdit } from "vscode-languageserver";
import { editOf, quickFixes, refactorings } from "../../src/language/features/code-actions";
import { modelsLenses } from "../../src/language/features/code-lenses";
import { diagnosticOf } from "../../src/language/features/diagnostics";
import { prepareRename, rename } from "../../src/language/features/rename";
import { pendingOf } from "../../src/language/pending";
import { UserError } from "../../src/language/refusal";
import { advise } from "../../src/models/advice/advise";
import {
  check,
  edited,
  type Fixture,
  fixtureOf,
  including,
  lacking,
  saying,
  underlined,
} from "./check";

const applied = (at: Fixture, edit: WorkspaceEdit) => edited(at, edit.changes![at.source.uri]!);
const renamedTo = (name: string) => (at: Fixture) =>
  applied(at, rename(at, at.offset, name, at.migrated));

const problems = ({ file, migrated }: Fixture) => [
  ...file.problems,
  ...advise(file),
  ...(file.problems.length === 0 ? pendingOf(file, migrated).marks : []),
];
const marked = (code: string) => (at: Fixture) => {
  const found = problems(at).filter((problem) => problem.code === code);
  return underlined(
    at,
    found.map((problem) => diagnosticOf(at.source, problem).range),
  );
};
const actions = (at: Fixture) => [
  ...quickFixes(at.source, problems(at), { start: at.offset, end: at.offset }),
  ...refactorings(at, at.offset),
];
const titles = (at: Fixture) => actions(at).map(({ title }) => title);
const picking = (title: string) => (at: Fixture) => {
  expect(titles(at)).toEqual(including(saying(title)));
  const { edit, data } = actions(at).find((action) => action.title.includes(title))!;
  return applied(at, edit ?? editOf(at, data!.edit, at.migrated));
};

const ID = "[:id :serial {:primary-key true}]";

describe("renaming", () => {
  it("reaches every use of a model, a field, an index or a type", () => {
    check(
      renamedTo("writer"),
      `{:author$0 [${ID}] :b [[:by {:foreign-key :author/id}]]}`,
      `{:writer [${ID}] :b [[:by {:foreign-key :writer/id}]]}`,
    );
    check(
      renamedTo(":no"),
      `{:a [${ID}] :b [[:by {:foreign-key :a/i$0d}]]}`,
      "{:a [[:no :serial {:primary-key true}]] :b [[:by {:foreign-key :a/no}]]}",
    );
    check(
      renamedTo("j"),
      `{:a {:fields [${ID}] :indexes [[:i$0 :btree {:fields [:id]}]]}}`,
      saying("[[:j :btree"),
    );
    check(
      renamedTo("feel"),
      '{:db/types [[:mood :enum {:choices ["up"]}]] :a [[:b [:enum :mood$0]]]}',
      '{:db/types [[:feel :enum {:choices ["up"]}]] :a [[:b [:enum :feel]]]}',
    );
  });

  it("records the migrated name once, and takes it back", () => {
    const migrated = "{:a [[:b :text]]}";
    const hinted = (name: string) => `{:a [[:${name} :text {:migrate {:renamed-from :b}}]]}`;
    check(renamedTo("c"), [migrated, "{:a [[:b$0 :text]]}"], hinted("c"));
    check(renamedTo("d"), [migrated, hinted("c$0")], hinted("d"));
    check(renamedTo("b"), [migrated, hinted("d$0")], migrated);
  });

  it("renames an enum's choice, with the defaults that use it", () => {
    const models = (choice: string, mark = "") =>
      `{:db/types [[:m :enum {:choices ["${choice}${mark}"]}]] :a [[:b [:enum :m] {:default "${choice}"}]]}`;
    check(renamedTo("high"), models("up", "$0"), models("high"));
  });

  it("works while brackets are open", () => {
    check(
      renamedTo("c"),
      `{:a$0 [${ID}]\n :b [[:by {:foreign-key :a/id}]\n     [:x `,
      `{:c [${ID}]\n :b [[:by {:foreign-key :c/id}]\n     [:x `,
    );
  });

  it("offers the name without its colon", () => {
    check(
      (at) => prepareRename(at, at.offset).placeholder,
      "{:a [[:first-na$0me :text]]}",
      "first-name",
    );
  });

  it.each([
    ["{:a [[:b :te$0xt]]}", "x"],
    ["{:a [[:b$0 :text] [:c :text]]}", "c"],
    ["{:a [[:b$0 :text]]}", "two words"],
    ["{:a {:traits [:timestamps] :fields [[:b :date {:check [:> :b :created-at$0]}]]}}", "x"],
  ])("refuses in %s the name %s, with a reason", (models, name) => {
    expect(() => renamedTo(name)(fixtureOf(models))).toThrow(UserError);
  });
});

describe("quick fixes", () => {
  it.each([
    [`{:a [${ID} [:b :txet$0]]}`, ":text", `{:a [${ID} [:b :text]]}`],
    [`{:a [${ID} [:b :text {:nul$0 false}]]}`, ":null", `{:a [${ID} [:b :text {:null false}]]}`],
    [
      `{:a [${ID}\n     $0[:b :text\n     [:c :text]]}`,
      "Add ]",
      `{:a [${ID}\n     [:b :text]\n     [:c :text]]}`,
    ],
    [
      `{:book [${ID} [:b {:foreign-key :bok$0/id}]]}`,
      "book",
      `{:book [${ID} [:b {:foreign-key :book/id}]]}`,
    ],
    [
      `{:a [${ID} [:b :timestamp {:default "NOW()$0"}]]}`,
      "[:now]",
      `{:a [${ID} [:b :timestamp {:default [:now]}]]}`,
    ],
  ])("repairs %j", (models, title, after) => check(picking(title), models, after));

  it("offers none away from the mistake", () => {
    check(titles, `{:a [${ID} [:b :txet]]\n :c {:comment$0 "x" :fields [${ID}]}}`, []);
  });
});

describe("refactorings", () => {
  it("adds an index, of the kind that suits the type", () => {
    check(
      picking("Add an index"),
      `{:a [${ID} [:b$0 :text]]}`,
      saying(":indexes [[:a-b-idx :btree {:fields [:b]}]]"),
    );
    check(picking("Add an index"), `{:a [${ID} [:b$0 :jsonb]]}`, saying(":gin"));
    check(titles, "{:a [[:b$0 :text {:unique true}]]}", lacking(saying("Add an index")));
  });

  it("adds a foreign key to what the name suggests", () => {
    const models = `{:shop [${ID}] :author [${ID}] :b [${ID} [:author-id$0 :integer]]}`;
    check(titles, models, lacking(saying(":shop/id")));
    check(
      picking("Add a foreign key to :author/id"),
      models,
      saying("[:author-id :integer {:foreign-key :author/id"),
    );
  });

  it("turns a field vector into a model map", () => {
    check(picking("model map"), `{:a$0 [${ID}]}`, `{:a {:fields [${ID}]}}`);
  });

  it("expands a trait", () => {
    check(
      picking("Expand trait"),
      `{:a {:fields [${ID}] :traits [:time$0stamps]}}`,
      saying("[:created-at :timestamptz"),
    );
  });
});

describe("pending changes", () => {
  const migrated = `{:a [${ID} [:title :text] [:n :integer]] :b [${ID}]}`;
  const lenses = ({ source, file, migrated }: Fixture) =>
    modelsLenses(source.uri, { kind: "pending", pending: pendingOf(file, migrated) }).map(
      ({ command }) => command?.title,
    );

  it("counts them in the lens", () => {
    check(lenses, [migrated, migrated], ["No changes"]);
    check(lenses, `{:a [${ID}] :b [${ID}] :c [${ID}]}`, ["3 changes: Preview", "Generate"]);
  });

  it("marks a dropped field on its model, and a dropped model on the first line", () => {
    check(
      marked("loses-data"),
      [migrated, `{:a [${ID} [:title :text]] :b [${ID}]}`],
      saying("{«:a» ["),
    );
    check(
      marked("loses-data"),
      [migrated, `{:a [${ID} [:title :text] [:n :integer]]}`],
      saying("«{»:a"),
    );
  });

  it("marks a field that is made anew, and nothing that is safe", () => {
    const withN = (field: string) => migrated.replace("[:n :integer]", () => field);
    check(
      marked("loses-data"),
      [migrated, withN("[:n :integer {:migrate {:recreate true}}]")],
      saying("«:n»"),
    );
    check(marked("loses-data"), [migrated, withN("[:n :bigint]")], withN("[:n :bigint]"));
  });

  it("marks a name that was typed over, and offers to record the rename", () => {
    const retyped = migrated.replace(":title", () => ":heading$0");
    check(marked("loses-data"), [migrated, retyped], saying("«:heading»"));
    check(
      picking("Keep the data"),
      [migrated, retyped],
      saying("[:heading :text {:migrate {:renamed-from :title}}]"),
    );
  });
});
