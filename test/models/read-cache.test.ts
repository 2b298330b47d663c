import fc from "fast-check";
import { expect, test } from "vitest";
import { advise } from "../../src/models/advice/advise";
import type { ModelsFile } from "../../src/models/models-file";
import { ReadCache } from "../../src/models/read-cache";
import { readModels } from "../../src/models/read-models";
import { type Hints, NO_HINTS } from "../../src/schema/hints";
import { type Pick, picks } from "./edit/random-models";

/** Each «a|b» is a choice. Most of them change what another model expands to, or its problems. */
const MODELS = `;; «models|the models of a shop»
{«|:db/naming {:plural true}|:db/naming {:field-case :camel :table-prefix "t_"}»
 :db/schemas [«:shop|[:shop {:sql-name "Shop"}]»]
 :db/types [[:state :enum {:choices [«"new"|"old"» "done"]}]]
 :locale [[:code «:text|[:varchar 5]» {:primary-key true}]]
 :«author|writer|Author» {:fields [[:id «:serial|:uuid|:text» {«:primary-key true|:unique true|»}]
            [:full-name :text {«|:index true|:migrate {:renamed-from :name}|:nul false»}]]
   :traits [«:timestamps||:versioned|:timestamps :versioned»]}
 «|; a comment|#_[:old []]|:author []|:draft»
 :book {:fields [«|[:note :text] |[:created-at :date] »[:id :serial {:primary-key true}]
                 [:author-id «|:integer» {:foreign-key :author/id}]
                 [:state [:enum :state] {:default "new"}]
                 [:title :text]]
        :with {«:fillfactor 70 :parallel-workers 2|:parallel-workers 2 :fillfactor 70»}
        :traits [«:timestamps|[:many-to-many {:with :author}]|[:searchable {:fields [:title]}]»
                 «|[:translatable {:fields [[:blurb :text]]}]|[:actionstamps {:by :author}]»]}
 :novel {«:extends :book|:extends :author|»
         :fields [«|[:plot :text] »[:hero-id {:foreign-key :author/id}] [:«genre|title» :text]]
         :indexes [[:genre-idx :btree {:fields [:genre] :with {«:fillfactor 80 :deduplicate-items false|:deduplicate-items false :fillfactor 80»}}]]}
 :shop.order [«|  |[:total :integer] »[:book-id :integer {:foreign-key :«book|novel»/id}]
              [:placed :timestamp {:default "now"}]]
 :titles {:view "select «title|id» from book"}}
`.split(/[«»]/);

const TYPED = ["", "x", " ", "\n", "\n ", ";", '"', "[", "]", "{", "}", "#_", ":", "[[", "]]"];
const ANSWERS: Hints = {
  ...NO_HINTS,
  renames: [{ kind: "field", table: "book", from: "name", to: "title" }],
};

/** Each text has one choice made anew, or some typing at one place, which the next may undo. */
function* versions(pick: Pick): Generator<string> {
  const choices = MODELS.map((part, index) => (index % 2 === 1 ? part.split("|") : [part]));
  const open = choices.filter(({ length }) => length > 1);
  const chosen = new Map(open.map((own) => [own, pick(own)]));
  let text = "";
  for (let step = 0; step < 12; step++) {
    if (step > 0 && pick([false, false, true])) {
      const lines = text.split("\n");
      const index = pick([...lines.keys()]);
      const line = lines[index]!;
      const at = pick([...Array(line.length + 1).keys()]);
      const typed = line.slice(0, at) + pick(TYPED) + line.slice(at + pick([0, 1, 5]));
      text = lines.with(index, typed).join("\n");
    } else {
      const choice = pick(open);
      chosen.set(choice, pick(choice));
      text = choices.map((own) => chosen.get(own) ?? own[0]).join("");
    }
    yield text;
  }
}

/** As JSON, since the order of a map's keys is the order in the SQL. */
function contentsOf(file: ModelsFile): string {
  const { document, schema, hints, problems, declarations, references } = file;
  const advice = advise(file);
  const all = { document, schema, hints, problems, advice, declarations, references };
  const plain = (_key: string, value: unknown) => {
    if (value instanceof Map) return [...value];
    // The properties of a node come in another order once it has been moved.
    return value instanceof Object && "start" in value ? Object.entries(value).sort() : value;
  };
  return JSON.stringify(all, plain, 1);
}

function expectWarmEqualsCold(
  padding: string,
  runs: number,
  isCompared: (cold: ModelsFile) => boolean,
): void {
  fc.assert(
    fc.property(picks, (pick) => {
      const cache = new ReadCache();
      const warm = [...versions(pick)].map((text) => {
        const answers = pick([NO_HINTS, NO_HINTS, ANSWERS]);
        const file = readModels(text + padding, { cache, answers });
        // Problems and advice are worked out on demand, which may be after later reads.
        return { file, answers, contents: pick([true, false]) && contentsOf(file) };
      });
      for (const { file, answers, contents } of warm) {
        const cold = readModels(file.document.text, { answers });
        if (isCompared(cold)) expect(contents || contentsOf(file)).toBe(contentsOf(cold));
      }
    }),
    { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? runs), endOnFailure: true },
  );
}

test("after any series of edits, a read with the cache equals one without", () => {
  expectWarmEqualsCold("", 100, () => true);
}, 600_000);

// There, recovery from a syntax error stays within the edited models, and so may guess otherwise.
test("in a large file it does once the syntax is whole again", () => {
  expectWarmEqualsCold(";".repeat(50_000), 20, ({ document }) => document.problems.length === 0);
}, 600_000);
