/** Valid models that use every kind of form in the language. */
export const WHOLE_LANGUAGE = `;; A shop.
{:db/naming {:table-prefix "app_"}
 :db/extensions [:btree-gist [:pg-trgm {:schema "public"}]]
 :db/types [[:percent :domain {:type :integer :check [:between :value 0 100]}]]
 :db/sequences [[:ticket {:start 1000}]]
 :db/functions [[:shout {:returns :trigger :language :plpgsql :body "begin return new; end"}]]
 :db/servers [[:archive {:wrapper :postgres-fdw :options {:dbname "old"}}]]

 :author [[:id :bigint {:primary-key true :identity :always}]
          [:name {:example "Ada" :unique true}] ; inferred
          #_[:age :integer]
          [:born {:example #inst "1815-12-10T00:00:00Z"}]]

 :book {:fields [[:id :serial {:primary-key true}]
                 [:author-id {:foreign-key :author/id :on-delete :cascade :index true}]
                 [:title [:varchar 80] {:null false :collate "C" :sql-name "Title"}]
                 [:state [:enum :book-state] {:default "draft"}]
                 [:price [:numeric 8 2] {:check [:and [:> :price 0] [:in :state ["live"]]]}]
                 [:off [:domain :percent] {:migrate {:backfill 0}}]
                 [:cents :integer {:generated [:cast [:* :price 100] :integer]}]
                 [:tags :text {:array "[]"}]]
        :traits [:timestamps :versioned [:searchable {:fields [:title]}] [:many-to-many {:with :author}]]
        :indexes [[:book-idx :btree {:fields [[:lower :title] {:field :price :order :desc}]
                                     :where [:= :state "live"]}]]
        :triggers [[:book-shout :before {:on [:update] :execute :shout :when [:<> :new.title :old.title]}]]
        :types [[:book-state :enum {:choices ["draft" "live"]}]]}

 :e-book {:extends :book :fields [[:bytes :integer]]}

 :billing.loan {:fields [[:book :integer] [:starts :date] [:ends :date]]
                :constraints [[:loan-pkey :primary-key {:fields [:book :starts]}]
                              [:loan-fkey :foreign-key {:fields [:book] :references [:book [:id]]}]
                              [:loan-once :exclude {:elements [[:book "="] [[:daterange :starts :ends] "&&"]]}]]
                :traits [[:translatable {:fields [[:note :text]]}]]}

 :visit {:fields [[:day :date]] :partition-by [:range :day]}
 :visit-rest {:partition-of :visit :bounds :default}
 :old-visit {:fields [[:day :date]] :foreign {:server :archive}}
 :total {:view "select count(*) as n from app_book" :materialized true}}
`;
