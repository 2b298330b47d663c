import type { Word } from "./option";

/** What can stand first in an expression's vector. Any other keyword calls that SQL function. */
export interface Operator extends Word {
  readonly example: string;
  /** How many arguments it takes. Without `max`, any number from `min`. */
  readonly min: number;
  readonly max?: number;
  /** Automigrate cannot write it as SQL. */
  readonly addition?: true;
  /** Its result can differ from call to call, so no index or generated field may use it. */
  readonly varies?: true;
}

type Row = readonly [example: string, doc: string];

/** Each row is named by the keyword that its example starts with. */
function rows(traits: Omit<Operator, "name" | "doc" | "example">, ...list: Row[]): Operator[] {
  return list.map(([example, doc]) => {
    const name = example.replace(/^\[?:/, "").replace(/[ \]].*/, "");
    return { name, doc, example, ...traits };
  });
}

const NONE = { min: 0, max: 0 };
const ONE = { min: 1, max: 1 };
const TWO = { min: 2, max: 2 };

export const OPERATORS: readonly Operator[] = [
  ...rows(
    TWO,
    ['[:= :state "live"]', "Equal. With `nil`, `IS NULL`."],
    ["[:<> :amount 0]", "Not equal, also written `:not=` or `:!=`. With `nil`, `IS NOT NULL`."],
    ["[:< :starts :ends]", "Less than."],
    ["[:<= :month 12]", "At most."],
    ["[:> :price 0]", "Greater than."],
    ["[:>= :stock 0]", "At least."],
    ["[:is :deleted-at nil]", "`IS NULL`, `IS TRUE` or `IS FALSE`."],
    ["[:is-not :email nil]", "`IS NOT NULL`, `IS NOT TRUE` or `IS NOT FALSE`."],
    ['[:in :size ["s" "m"]]', "One of the values."],
    ['[:not-in :size ["s" "m"]]', "None of the values."],
    ['[:like :email "%@%"]', "Matches the pattern."],
    ['[:not-like :name "tmp%"]', "Does not match the pattern."],
    ['[:ilike :name "a%"]', "Matches the pattern, in any case."],
    ['[:not-ilike :name "tmp%"]', "Does not match the pattern, in any case."],
    ['[:similar-to :code "[A-Z]+"]', "Matches SQL's kind of regular expression."],
    ['[:not-similar-to :code "[0-9]+"]', "Does not match SQL's kind of regular expression."],
  ),
  ...rows({ min: 3, max: 3 }, [
    "[:between :month 1 12]",
    "Within the two limits, which count too.",
  ]),
  ...rows(
    { min: 1 },
    ["[:and [:> :month 0] [:<= :month 12]]", "All hold."],
    ["[:or [:is :ends nil] [:< :starts :ends]]", "At least one holds."],
    ["[:+ :net :tax]", "Adds."],
    ["[:- :gross :tax]", "Subtracts, or negates one value."],
    ["[:* :width :height]", "Multiplies."],
    ["[:/ :cents 100.0]", "Divides. Whole numbers give a whole number."],
    ["[:% :number 2]", "The remainder."],
    ['[:|| :first-name " " :last-name]', "Joins text or arrays."],
    ["[:& :flags 4]", "Bitwise and."],
    ["[:| :flags 4]", "Bitwise or."],
    ["[:&& :stay :closed]", "Overlaps."],
  ),
  ...rows({ min: 3, max: 3, addition: true }, [
    "[:not-between :age 13 19]",
    "Outside the two limits.",
  ]),
  ...rows(ONE, ["[:not :archived]", "Does not hold."]),
  ...rows(
    { ...TWO, addition: true },
    ["[:is-distinct-from :new.title :old.title]", "Not equal, where null counts as a value."],
    ["[:is-not-distinct-from :new.title :old.title]", "Equal, where null counts as a value."],
    ['[:regex :code "^[A-Z]+$"]', "Matches a regular expression: SQL's `~`."],
    ['[:iregex :code "^[a-z]+$"]', "Matches a regular expression, in any case: SQL's `~*`."],
    ['[:at-time-zone :created-at "UTC"]', "A moment as the time in that zone, or the reverse."],
    ["[:mod :number 2]", "The same as `:%`."],
    ['[:-> :body "address"]', "A part of JSON, as JSON."],
    ['[:->> :body "email"]', "A part of JSON, as text."],
  ),
  ...rows({ min: 2 }, [
    '[:case [:> :stock 0] "yes" :else "no"]',
    "The value after the first condition that holds.",
  ]),
  ...rows(TWO, ["[:cast :code :integer]", "Converts to a type."]),
  ...rows({ min: 1, max: 2 }, [
    '[:array ["a" "b"]]',
    "An array. The type of its elements may follow them.",
  ]),
  ...rows(
    ONE,
    ['[:interval "1 day"]', "A length of time."],
    ["[:inline 3]", "The value itself."],
    [
      '[:raw "price > 0"]',
      "SQL as written, with the names in SQL. It is not checked, and a rename does not reach into it.",
    ],
  ),
];

/** Common functions, for completion. */
export const FUNCTIONS: readonly Operator[] = [
  ...rows(
    { ...NONE, varies: true },
    ["[:now]", "The moment at which the transaction began."],
    ["[:clock_timestamp]", "This very moment."],
    ["[:gen_random_uuid]", "A random UUID."],
    [":current_date", "Today."],
    [":current_user", "The database role."],
  ),
  ...rows(
    { min: 0, varies: true },
    [":current_timestamp", "The same as `[:now]`."],
    ["[:random]", "A random number from 0 to 1."],
    ["[:uuidv7]", "A UUID that sorts by time. It needs PostgreSQL 18."],
    ['[:nextval "invoice_number"]', "The next number of a sequence, given by its name in SQL."],
    ['[:current_setting "app.tenant"]', "The value of a setting."],
    ['[:concat :first-name " " :last-name]', "Joins values as text, skipping nulls."],
  ),
  ...rows(
    { min: 1 },
    ['[:coalesce :nickname ""]', "The first value that is not null."],
    ['[:nullif :nickname ""]', "Null if the two are equal, else the first."],
    ["[:greatest :stock 0]", "The largest value."],
    ["[:least :stock 100]", "The smallest value."],
    ["[:lower :email]", "Text in lower case, or the start of a range."],
    ["[:upper :code]", "Text in upper case, or the end of a range."],
    ["[:trim :name]", "Text without spaces at its ends."],
    ["[:length :name]", "The number of characters."],
    ["[:left :name 10]", "The first characters."],
    ['[:replace :name " " "-"]', "Text with one part replaced by another."],
    ['[:regexp_like :code "^[A-Z]+$"]', "Matches a regular expression. It needs PostgreSQL 15."],
    ["[:md5 :body]", "The MD5 hash, as text."],
    ["[:abs :amount]", "The number without its sign."],
    ["[:round :amount 2]", "Rounds to so many decimals."],
    ['[:date_trunc "day" :created-at]', "A time cut down to a unit."],
    ["[:daterange :starts :ends]", "The range between two days."],
    ["[:tstzrange :starts :ends]", "The range between two moments."],
    ["[:cardinality :tags]", "The number of elements in an array."],
    ["[:num_nonnulls :post-id :comment-id]", "How many of the values are not null."],
    ["[:jsonb_typeof :body]", "The kind of a JSON value."],
    ['[:to_tsvector "english" :title]', "Text prepared for full-text search."],
  ),
];

const BY_NAME = new Map(
  [...OPERATORS, ...FUNCTIONS].map((operator) => [callName(operator.name), operator]),
);

export function isSymbolic(name: string): boolean {
  return /^[-+*/<>=~!@#%^&|`?]+$/.test(name);
}

/** The name that a call has in an `Expression`, from its keyword. */
export function callName(keyword: string): string {
  if (keyword === "not=" || keyword === "!=") return "<>";
  if (isSymbolic(keyword)) return keyword;
  return keyword.replaceAll("-", "_").replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** Finds an operator or a common function by its keyword, or by its name in an `Expression`. */
export function operatorNamed(name: string): Operator | undefined {
  return BY_NAME.get(name) ?? BY_NAME.get(callName(name));
}
