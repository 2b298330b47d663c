// Models for the tests of sample rows and exports, and databases that have their tables.
import { expect } from "vitest";
import { COLUMN_TYPES } from "../../src/models/language/language";
import { readModels } from "../../src/models/read-models";
import { exportSchema } from "../../src/project/export/export";
import { scratchDatabase } from "./postgres";

export const KEY = "[:id :serial {:primary-key true}]";

export function schemaOf(models: string) {
  const { schema, problems } = readModels(models);
  expect(problems).toEqual([]);
  return schema;
}

export async function databaseFor(models: string) {
  const database = await scratchDatabase();
  await database.client.query(exportSchema(schemaOf(models), "sql", ""));
  return database;
}

const fieldsWith = (options: string, types = COLUMN_TYPES) =>
  types.map(({ name }) => `[:a-${name} :${name} {${options}}]`).join("\n");
const storable = COLUMN_TYPES.filter(({ name }) => !name.endsWith("serial"));

export const EVERY_TYPE = `
{:db/extensions [:citext :hstore :ltree]
 :db/types [[:mood :enum {:choices ["happy" "so \\"so\\""]}]
            [:score :domain {:type :integer :null false :check [:between :value 0 5]}]
            [:scores :domain {:type [:array :integer]}]]
 :plain [${fieldsWith(":null false")}]
 :optional [${fieldsWith("", storable)}]
 :arrays [${fieldsWith(
   ':null false :array "[]"',
   storable.filter(({ name }) => name !== "box"),
 )}]
 :sized [[:a [:char 3]] [:b [:varchar 2]] [:c [:numeric 2 2]] [:d [:numeric 3]] [:e [:numeric 3 -2]]
         [:f [:bit 4]] [:g [:varbit 3]] [:h [:time 0]] [:i [:numeric 30 20]] [:email [:varchar 12]]]
 :own [[:mood [:enum :mood] {:null false}]
       [:moods [:enum :mood] {:array "[]" :null false}]
       [:score [:domain :score]]
       [:many [:domain :score] {:array "[]" :null false}]
       [:scores [:domain :scores] {:null false}]
       [:grid :integer {:array "[][]" :null false}]
       [:boxes :box {:array "[]" :null false}]
       [:word [:raw "citext"] {:null false}]
       [:pairs [:raw "hstore"] {:null false}]
       [:branch [:raw "ltree"] {:null false}]
       [:number [:raw "int4"] {:null false}]
       [:object [:raw "oid"] {:null false}]
       [:made :bigint {:identity :always}]
       [:twice :integer {:generated [:* :score 2]}]]}`;

/** Text that would break out of any quoting that forgot about it. */
export const AWKWARD_TEXT =
  "it's \"so\" */ `x` \\ ''' <b>&amp; %%{init}%% ~a~ #1;\ndirection TB } 大";

export const AWKWARD = `
{:db/types [[:tables :enum {:choices ["a b" ${JSON.stringify(AWKWARD_TEXT.slice(0, 50))}] :comment ${JSON.stringify(AWKWARD_TEXT)}}]]
 :order {:comment ${JSON.stringify(AWKWARD_TEXT)}
         :fields [${KEY}
                  [:pk :text {:comment ${JSON.stringify(AWKWARD_TEXT)} :default ${JSON.stringify(AWKWARD_TEXT)}}]
                  [:odd [:numeric 8 2] {:sql-name "2 \\"odd\\"/{name}" :default -1.5 :check [:> :odd -2]}]
                  [:größe [:enum :tables] {:unique true}]
                  [:last-line :integer {:foreign-key :shop.order/id}]
                  [:parent :integer {:foreign-key :order/id :on-delete :set-null}]]
         :indexes [[:by-pk :btree {:fields [[:lower :pk] :id] :unique true}]
                   [:some :brin {:fields [:id] :where [:> :id 5]}]]}
 :shop.order [${KEY} [:order-id :integer {:null false :unique true :foreign-key :order/id}]]
 :shop-order {:sql-name "end of \\"class\\""
              :fields [[:a :integer {:primary-key true}] [:b :text {:primary-key true :sql-name "b c"}]]}
 :書 {:fields [[:a :integer] [:b :text] [:__proto__ :text] [:constructor :text]]
     :constraints [[:to-shop :foreign-key {:fields [:a :b] :references [:shop-order [:a :b]]}]]}
 :empty []
 :totals {:view "select count(*) from shop.order"}}`;
