import { expect } from "vitest";
import type { Problem } from "../../src/edn/node";
import { readModels } from "../../src/models/read-models";

/** Reads a text that must have no errors. */
export function sound(text: string) {
  const file = readModels(text);
  expect(file.problems.map(({ message }) => message)).toEqual([]);
  return file;
}

export function unmarked(text: string) {
  return text.replace(/[«»]/g, "");
}

/** The text with «» around each problem. */
export function marked(text: string, problems: readonly Problem[]) {
  return problems.reduceRight(
    (result, { start, end }) =>
      `${result.slice(0, start)}«${result.slice(start, end)}»${result.slice(end)}`,
    text,
  );
}

/** A file that uses every option of the language, and that PostgreSQL 18 accepts. */
export const EVERYTHING = `
{:db/schemas [:archive [:Legacy {:sql-name "Old Stuff" :comment "Kept"}]]
 :db/extensions [:btree-gist :postgres-fdw [:pg-trgm {:schema "public"}]]
 :db/types [[:percent :domain {:type [:numeric 5 2] :null false :default 0 :check [:between :value 0 100]
                               :check-name "in_range" :more-checks [[:not-13 {:check [:<> :value 13]}]]}]
            [:tags :domain {:type [:array :text] :collate "C" :comment "Labels"}]]
 :db/sequences [:ticket [:receipt {:type :integer :start 10 :increment 5 :min 5 :max 999 :cache 2 :cycle true
                                   :owned-by :shop/receipt}]]
 :db/functions [[:shout {:returns :trigger :language :plpgsql :security-definer true :set {:search-path "public"}
                         :body "begin\n  return new; -- \\"as is\\"\nend"}]
                [:twice {:args "n integer" :returns :integer :language :sql :volatility :immutable :strict true
                         :parallel :safe :standard-body true :body "RETURN n * 2" :sql-name "Twice"}]]
 :db/servers [[:remote {:wrapper :postgres-fdw :options {:dbname "other" :fetch-size 50}}]]
 :shop {:comment "A shop" :with {:fillfactor 70}
        :fields [[:id :bigint {:primary-key true :identity :always :sequence {:start 100 :sql-name "shop_ids"}}]
                 [:name [:varchar 80] {:null false :unique true :collate "C" :sql-name "Shop Name" :example "Acme"}]
                 [:state [:enum :shop-state] {:default "open" :comment "It's \\"on\\""}]
                 [:share [:domain :percent]]
                 [:receipt :integer {:check [:case [:is :receipt nil] true :else [:in :receipt [1 2 :id]]]}]
                 [:double :integer {:generated [:twice :receipt]}]
                 [:shown :text {:generated "upper(\\"Shop Name\\")" :virtual true}]
                 [:grid :integer {:array "[3][2]" :default [:array [] :integer]}]
                 [:oid-ref [:raw "regclass"]]
                 [:opened :date {:default :current-date}]]
        :indexes [[:shop-name-idx :btree {:fields [{:field [:lower :name] :order :desc :nulls :last :collate "C"} :opened]
                                          :unique true :include [:state] :nulls-not-distinct true :with {:fillfactor 80}
                                          :where [:not-in :state ["shut"]] :comment "By name"}]
                  [:shop-like-idx :gin {:fields [{:field :name :opclass :gin-trgm-ops}]}]]
        :triggers [[:on-name :before {:on [:update] :fields [:name] :execute :shout :args ["a"]
                                      :when [:is-distinct-from :new.name :old.name]}]
                   [:all :after {:on [:update] :for-each :statement :execute :shout :old-table "was" :new-table "is"}]
                   [:late :after {:on [:insert] :execute :shout :constraint true :deferrable :deferred}]]
        :types [[:shop-state :enum {:choices ["open" "shut"]}]]}
 :billing.basket {:fields [[:shop :bigint {:foreign-key :shop/id :on-delete :cascade :on-update :restrict}]
                           [:number :integer] [:starts :date] [:ends :date]]
                  :constraints [[:basket-key :primary-key {:fields [:number :shop] :include [:ends]}]
                                [:once :unique {:fields [:starts] :deferrable :immediate}]
                                [:order :check {:check [:< :starts [:+ :ends [:interval "1 day"]]] :no-inherit true}]
                                [:apart :exclude {:elements [[:shop "="] [[:daterange :starts :ends] "&&"]]
                                                  :where [:> [:cast :number :bigint] 0]}]]}
 :line {:unlogged true :fields [[:shop :bigint] [:basket :integer]]
        :constraints [[:to-basket :foreign-key {:fields [:basket :shop] :references [:billing.basket [:number :shop]]
                                                :on-delete :set-null :on-delete-fields [:basket] :match-full true :not-valid true}]]}
 :visit {:fields [[:day :date] [:hits :integer {:default 1}]] :partition-by [:range :day]}
 :visit-old {:partition-of :visit :bounds "from (minvalue) to ('2020-01-01')" :overrides [[:hits {:default nil :null false}]]}
 :visit-rest {:partition-of :visit :bounds :default}
 :legacy.note [[:body :text]]
 :memo {:inherits [:legacy.note] :sql-name "Memo"}
 :far {:foreign {:server :remote :options {:table-name "near"}} :fields [[:x :integer {:options {:column-name "y"}}]]}
 :names {:view "select id\nfrom shop" :with {:security-barrier true}}
 :totals {:view "select count(*) as n from shop" :materialized true :indexes [[:totals-idx :btree {:fields [:n]}]]}}`;
