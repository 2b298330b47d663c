import type { Faker } from "@faker-js/faker";
import RandExp from "randexp";
import { memoize } from "../../../schema/memoize";
import type { ValueRules } from "../checks/value-rules";
import { ANY_TEXT, COMMON_FORMS, type Person, pooled, type TextSource } from "./believable-text";
import { stepsWithin } from "./scales";

/** `clashes` counts the values for this row that were taken already. */
export type Draw = (rules: ValueRules, clashes: number, person: () => Person) => string;

/** Text shorter than this has no room for a number that tells it from the others. */
const ROOM_FOR_NUMBER = 8;

export function textDrawer(
  faker: Faker,
  source: TextSource = ANY_TEXT,
  maxLength = Infinity,
): Draw {
  const drawFrom = memoize((one: TextSource) => {
    const make = "fresh" in one ? pooled(faker, one.fresh) : undefined;
    return (person: () => Person): string =>
      "ofPerson" in one ? one.ofPerson(person()) : (make?.() ?? "");
  });
  let serial = 1;

  return ({ bounds, lengths, patterns, letterCase }, clashes, person) => {
    if (bounds.some(({ value }) => typeof value === "number")) {
      // A check casts the text to a number.
      const [min, high] = stepsWithin(bounds, [0, 10 ** Math.min(maxLength, 9) - 1], 1, "number");
      return String(faker.number.int({ min, max: Math.max(min, high) })).slice(0, maxLength);
    }
    const [min, max] = stepsWithin(lengths, [0, maxLength], 1, "number");
    const fitted = (from: TextSource): string => {
      let text = drawFrom(from)(person);
      for (let again = 0; again < 3 && text.length > max; again++) text = drawFrom(from)(person);
      while (text.length < Math.min(min, maxLength)) text += ` ${faker.lorem.word()}`;
      if (clashes < 2) text = cut(text, max, min);
      else if (max >= ROOM_FOR_NUMBER) text = numbered(text, ++serial, max);
      else text = faker.string.alphanumeric({ length: Math.max(max, 0), casing: "upper" });
      if (!letterCase) return text;
      return letterCase === "lower" ? text.toLowerCase() : text.toUpperCase();
    };
    if (patterns.length === 0) return fitted(source);
    for (const form of [source, ...COMMON_FORMS]) {
      const text = fitted(form);
      if (patterns.every((pattern) => pattern.test(text))) return text;
    }
    return textMatching(faker, faker.helpers.arrayElement(patterns), min).slice(0, maxLength);
  };
}

/** Shortens text at the end of a word, unless that leaves too little. */
function cut(text: string, max: number, min = 0): string {
  if (text.length <= max) return text;
  const characters = [...text].slice(0, Math.max(max, 0)).join("");
  const space = characters.lastIndexOf(" ");
  return space >= Math.max(min, max / 2)
    ? characters.slice(0, space)
    : characters.replace(/ $/, "x");
}

/** Adds a number to make text unique. An email address or a slug stays valid. */
function numbered(text: string, number: number, max: number): string {
  const at = text.indexOf("@");
  const [head, tail] =
    at > 0 && max >= text.length ? [text.slice(0, at), text.slice(at)] : [text, ""];
  const ending = `${text.includes(" ") ? " " : ""}${number}${tail}`;
  return cut(cut(head, max - ending.length) + ending, max);
}

/** Narrows `.`, `\S` and `[^@]` in a pattern to letters, so that generated text is readable. */
function withPlainCharacters(source: string): string {
  return source.replace(/\\.|\[(?:\\.|[^\]])*\]|\./g, (piece) => {
    if (!/^(\.$|\\S|\[\^)/.test(piece)) return piece;
    const letters = "abcdefghijklmnopqrstuvwxyz".match(new RegExp(piece, "g"));
    return letters ? `[${letters.join("")}]` : piece;
  });
}

function textMatching(faker: Faker, pattern: RegExp, minLength: number): string {
  try {
    const generator = new RandExp(withPlainCharacters(pattern.source));
    generator.randInt = (min, max) => faker.number.int({ min, max });
    generator.max = Math.max(8, minLength * 2);
    return generator.gen();
  } catch {
    // The generator does not support the pattern. The check is then reported as not met.
    return "";
  }
}
