// Values of the types that are neither text nor numbers, moments or durations.
import type { Faker } from "@faker-js/faker";
import type { ColumnType } from "../../../schema/column-type";
import { scalarName } from "../../value-types";
import { DAY } from "../checks/value";

/** `serial` counts the column's values, and `size` is the number in its type, if any. */
type Make = (faker: Faker, serial: number, size: number | undefined) => string;

const whole = (faker: Faker, max = 100): number => faker.number.int({ min: 1, max });
const point = (faker: Faker): string => `(${whole(faker)},${whole(faker)})`;
const points = (faker: Faker, count: number): string =>
  Array.from({ length: count }, () => point(faker)).join(",");
const octets = (serial: number): string =>
  [16, 8, 0].map((shift) => (serial >> shift) & 255).join(".");
const day = (number: number): string =>
  new Date(Date.UTC(2024, 0, 1) + number * DAY).toISOString().slice(0, 10);
const json: Make = (faker) => JSON.stringify({ label: faker.word.noun(), count: whole(faker) });
const bits: Make = (faker, _, size) => faker.string.binary({ length: size ?? 8, prefix: "" });
const hex = (faker: Faker, digits: number): string =>
  faker.number
    .int(16 ** digits - 1)
    .toString(16)
    .padStart(digits, "0");
/** Faker's `uuid` draws a random number for each digit, which is slow for a large table. */
const uuid: Make = (faker) =>
  [hex(faker, 8), hex(faker, 4), `4${hex(faker, 3)}`, `a${hex(faker, 3)}`, hex(faker, 12)].join(
    "-",
  );
const snapshot: Make = (_, serial) => `${serial}:${serial}:`;

/** The ranges of a column never overlap, which is what an exclusion constraint most often asks. */
const numberRange: Make = (faker, serial) => `[${serial * 10},${serial * 10 + whole(faker, 9)})`;
const dayRange: Make = (faker, serial) =>
  `[${day(serial * 3)},${day(serial * 3 + whole(faker, 2))})`;
const RANGES = {
  int4: numberRange,
  int8: numberRange,
  num: numberRange,
  date: dayRange,
  ts: dayRange,
  tstz: dayRange,
};

const MAKERS: ReadonlyMap<string, Make> = new Map([
  ...Object.entries(RANGES).flatMap(([name, make]): [string, Make][] => [
    [`${name}range`, make],
    [`${name}multirange`, (...args) => `{${make(...args)}}`],
  ]),
  ...Object.entries<Make>({
    boolean: (faker) => String(faker.datatype.boolean()),
    uuid,
    json,
    jsonb: json,
    xml: (faker) => `<note>${faker.lorem.word()}</note>`,
    bit: bits,
    varbit: bits,
    inet: (_, serial) => `10.${octets(serial)}`,
    cidr: (_, serial) => `10.${octets(serial)}/32`,
    macaddr: (faker) => faker.internet.mac(),
    macaddr8: (faker) => `${faker.internet.mac()}:00:01`,
    point,
    line: (faker) => `{${whole(faker)},-1,${whole(faker)}}`,
    lseg: (faker) => `[${points(faker, 2)}]`,
    box: (faker) => points(faker, 2),
    path: (faker) => `[${points(faker, 3)}]`,
    polygon: (faker) => `(${points(faker, 3)})`,
    circle: (faker) => `<${point(faker)},${whole(faker, 10)}>`,
    tsvector: (faker) => faker.lorem.words(3),
    tsquery: (faker) => faker.lorem.word(),
    pg_lsn: (_, serial) => `0/${serial.toString(16)}`,
    pg_snapshot: snapshot,
    txid_snapshot: snapshot,
    hstore: (faker) => `label=>${faker.lorem.word()}`,
    ltree: (faker) => faker.lorem.words(3).replaceAll(" ", "."),
    vector: (faker, _, size) =>
      `[${Array.from({ length: size ?? 3 }, () => whole(faker) / 100).join()}]`,
  }),
]);

/** Undefined for a type that is not known here. */
export function otherDrawer(
  faker: Faker,
  type: ColumnType,
  firstSerial: number,
): (() => string) | undefined {
  const make = MAKERS.get(scalarName(type));
  const written = type.kind === "raw" ? /\((\d+)\)/.exec(type.sql)?.[1] : undefined;
  const size =
    type.kind === "builtin" ? type.sizes[0] : written === undefined ? undefined : Number(written);
  let serial = firstSerial;
  return make && (() => make(faker, ++serial, size));
}
