// Schemas to look at: a small one with every kind of mark, and a shop of 50 tables.

export const FIVE_TABLES = `{:author
 {:comment "Who writes the books"
  :fields [[:id :serial {:primary-key true}]
           [:name [:varchar 120] {:null false}]
           [:email :text {:unique true :comment "For the royalty statement"}]
           [:mentor-id :integer {:foreign-key :author/id}]]}

 :book
 {:fields [[:id :serial {:primary-key true}]
           [:author-id :integer {:null false :foreign-key :author/id :index true}]
           [:title :text {:null false}]
           [:state [:enum :book-state] {:default "draft"}]
           [:price [:numeric 8 2] {:check [:> :price 0]}]]
  :indexes [[:book-title-idx :btree {:fields [:title :state]}]]
  :types [[:book-state :enum {:choices ["draft" "live" "retired"]}]]
  :traits [:timestamps]}

 :cover [[:book-id :integer {:primary-key true :foreign-key :book/id}]
         [:image :bytea {:null false}]]

 :edition [[:book-id :integer {:primary-key true :foreign-key :book/id}]
           [:number :smallint {:primary-key true}]
           [:printed-on :date {:default [:now]}]]

 :copy
 {:fields [[:id :bigint {:primary-key true :identity :always}]
           [:book-id :integer {:null false}]
           [:edition :smallint {:null false}]
           [:tags :text {:array "[]"}]]
  :constraints [[:copy-edition-fkey :foreign-key
                 {:fields [:book-id :edition] :references [:edition [:book-id :number]]}]]}}
`;

/** Each line is a table and its columns. `>x` refers to the table x, and `?` makes that optional. */
const SHOP = `
account email name locale created-at
address >account >country street city postcode
country code name >currency
currency code name
session >account token expires-at
role name
account-role >account >role
permission >role name
api-key >account token created-at
audit-entry >account? action created-at
brand name website
category name >category?
product name description >brand? >category created-at
variant >product code price weight
image >product url position
attribute name
attribute-value >attribute >variant name
review >product >account rating body created-at
review-vote >review >account
wishlist >account name
wishlist-item >wishlist >variant
price-list name >currency
list-price >price-list >variant price
supplier name email >country
warehouse name >address
stock >warehouse >variant quantity
stock-move >stock quantity note created-at
supply >supplier >warehouse created-at
supply-line >supply >variant quantity price
cart >account? created-at
cart-item >cart >variant quantity
purchase >account >address >coupon? total note created-at
purchase-line >purchase >variant quantity price
coupon code amount expires-at >campaign?
campaign name description
invoice >purchase code total created-at
payment >invoice >payment-method amount created-at
payment-method >account name token
refund >payment amount note
tax-rate >country name amount
carrier name website
shipment >purchase >carrier >warehouse code created-at
parcel >shipment weight
tracking-event >parcel note created-at
return-request >purchase-line note created-at
ticket >account >purchase? title created-at
message >ticket >account body created-at
attachment >message url
newsletter title body >campaign
setting name body`;

function field(word: string): string {
  const [, target, optional] = /^>(.*?)(\?)?$/.exec(word) ?? [];
  if (target) {
    return `[:${target}-id :integer {:foreign-key :${target}/id${optional ? "" : " :null false"}}]`;
  }
  if (word.endsWith("-at")) return `[:${word} :timestamptz {:null false :default [:now]}]`;
  if (/price|total|amount|weight/.test(word)) return `[:${word} [:numeric 10 2] {:null false}]`;
  if (/quantity|rating|position/.test(word)) return `[:${word} :integer {:default 1}]`;
  if (/code|email|token/.test(word)) return `[:${word} [:varchar 80] {:null false :unique true}]`;
  return `[:${word} :text]`;
}

export const FIFTY_TABLES = `{${SHOP.trim()
  .split("\n")
  .map((line) => {
    const [name, ...columns] = line.split(" ");
    return `:${name}\n [${["[:id :serial {:primary-key true}]", ...columns.map(field)].join("\n  ")}]`;
  })
  .join("\n\n ")}}\n`;
