// Text that looks right for a column's name.
import type { Faker } from "@faker-js/faker";

/** One for each row, so that a name and an email address agree. */
export interface Person {
  readonly first: string;
  readonly last: string;
}

export type TextSource =
  { readonly ofPerson: (person: Person) => string } | { readonly fresh: (faker: Faker) => string };

const PEOPLE =
  "user|person|people|author|customer|employee|member|staff|contact|actor|artist|student|teacher|patient|owner|director|client|account|profile|guest";
const LOCALES = "en de fr es it pt nl sv da fi nb pl cs tr el ja ko zh en-GB pt-BR".split(" ");

const handle = ({ first, last }: Person): string =>
  `${first}.${last}`.toLowerCase().replace(/[^a-z.]/g, "");
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const fresh = (make: (faker: Faker) => string): TextSource => ({ fresh: make });
const oneOf = (...choices: string[]): TextSource =>
  fresh((faker) => faker.helpers.arrayElement(choices));
const slug = (faker: Faker): string => faker.lorem.slug({ min: 2, max: 3 });

// Addresses are in the domain and number range that are reserved for examples.
const EMAIL: TextSource = { ofPerson: (person) => `${handle(person)}@example.com` };
const URL = fresh((faker) => `https://example.com/${slug(faker)}`);
const SLUG = fresh(slug);
const PHONE = fresh(
  (faker) => `+1${faker.number.int({ min: 201, max: 989 })}55501${faker.string.numeric(2)}`,
);
const COLOUR = fresh((faker) => faker.color.rgb());
const FULL_NAME: TextSource = { ofPerson: ({ first, last }) => `${first} ${last}` };
const CODE = fresh((faker) => faker.string.alphanumeric({ length: 8, casing: "upper" }));
const PHRASE = fresh((faker) => capitalised(`${faker.word.adjective()} ${faker.word.noun()}`));

/** What to try for a pattern, before text is made up from the pattern itself. */
export const COMMON_FORMS: readonly TextSource[] = [EMAIL, URL, SLUG, PHONE, COLOUR];

/** Each pattern is tested on "table: column", with spaces between words. The first that fits counts. */
const SOURCES: readonly (readonly [RegExp, TextSource])[] = [
  [/^locale: tag$|:.*\b(locale|language|lang)\b/, oneOf(...LOCALES)],
  [/:.*\be ?mail\b/, EMAIL],
  [/:.*\b(url|uri|link|website|homepage|avatar|image|photo|picture)\b/, URL],
  [/:.*\b(slug|permalink)\b/, SLUG],
  [/:.*\b(phone|telephone|mobile|fax)\b/, PHONE],
  [/:.*\b(first ?name|given name|forename)\b/, { ofPerson: ({ first }) => first }],
  [/:.*\b(last ?name|family name|second name|surname)\b/, { ofPerson: ({ last }) => last }],
  [/:.*\b(user ?name|login|handle|nickname)\b/, { ofPerson: handle }],
  [
    /:.*\b(password|hash|token|secret|digest|salt)\b/,
    fresh((faker) => faker.string.hexadecimal({ length: 32, prefix: "", casing: "lower" })),
  ],
  [/:.*\bip\b/, fresh((faker) => `192.0.2.${faker.number.int({ min: 1, max: 254 })}`)],
  [/:.*\b(zip|postcode|postal)\b/, fresh((faker) => faker.location.zipCode("#####"))],
  [/:.*\b(address\d?|street)\b/, fresh((faker) => faker.location.streetAddress())],
  [/:.*\b(city|town)\b(?! id)|^cit(y|ies): name/, fresh((faker) => faker.location.city())],
  [/:.*\bcountry code\b/, fresh((faker) => faker.location.countryCode())],
  [/:.*\bcountry\b(?! id)|^countr(y|ies): name/, fresh((faker) => faker.location.country())],
  [/:.*\bcurrency\b/, oneOf("USD", "EUR", "GBP", "JPY", "CHF", "CAD")],
  [/:.*\btime ?zone\b/, fresh((faker) => faker.location.timeZone())],
  [/:.*\bcolou?r\b/, COLOUR],
  [/:.*\bisbn\b/, fresh((faker) => faker.commerce.isbn({ separator: "" }))],
  [/:.*\b(id|code|sku|number|reference|ref|key|extension|abbr)$/, CODE],
  [
    /:.*\b(description|summary|notes?|comments?|bio|body|content|text|message|review|remarks?)\b/,
    fresh((faker) => faker.lorem.sentences({ min: 1, max: 2 })),
  ],
  [
    /:.*\b(billing state|region|province|district)\b|^[^:]*(address|customer|employee)[^:]*: state$/,
    fresh((faker) => faker.location.state()),
  ],
  [/:.*\b(status|state)\b/, oneOf("active", "pending", "closed")],
  [/:.*\brole\b/, oneOf("admin", "editor", "member")],
  [/:.*\b(courtesy|salutation)\b/, fresh((faker) => faker.person.prefix())],
  [
    /:.*\b(company|organi[sz]ation|publisher)\b|^(compan|organi[sz]|supplier|publisher|shipper|vendor|store|shop)[^:]*: name/,
    fresh((faker) => faker.company.name()),
  ],
  [
    /:.*\b(job|contact title)\b|^(employee|staff)[^:]*: title$/,
    fresh((faker) => faker.person.jobTitle()),
  ],
  [/^(venue|hall|theat(re|er))s?: name/, fresh((faker) => `${faker.person.lastName()} Hall`)],
  [/:.*\bgenre\b|^genres?: name/, fresh((faker) => faker.music.genre())],
  [
    /:.*\b(category|department)\b|^(categor|department)[^:]*: name/,
    fresh((faker) => faker.commerce.department()),
  ],
  [
    /:.*\bproduct\b|^(product|item)[^:]*: (name|title)/,
    fresh((faker) => faker.commerce.productName()),
  ],
  [/^(track|song|album)s?: (name|title)/, fresh((faker) => faker.music.songName())],
  [/^(book|film|movie)s?: (name|title)/, fresh((faker) => faker.book.title())],
  [
    new RegExp(`^(${PEOPLE})s?: (display )?name$|: (full name|composer|(${PEOPLE})( name)?)$`),
    FULL_NAME,
  ],
  [/:.*\b(file|filename|path)\b/, fresh((faker) => faker.system.commonFileName())],
  [/:.*\b(tags?|type|kind|keywords?)\b/, fresh((faker) => faker.word.noun())],
];

export function textSourceFor(table: string, column: string): TextSource | undefined {
  return SOURCES.find(([pattern]) => pattern.test(`${table}: ${column}`))?.[1];
}

export const ANY_TEXT = PHRASE;

/** Faker is slow, so after this many values a column reuses the earlier ones. */
const POOL_SIZE = 500;

export function pooled<Item>(faker: Faker, make: (faker: Faker) => Item): () => Item {
  const pool: Item[] = [];
  return () => {
    if (pool.length >= POOL_SIZE) return faker.helpers.arrayElement(pool);
    const item = make(faker);
    pool.push(item);
    return item;
  };
}
