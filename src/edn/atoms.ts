// Reads the forms that hold no other forms. Each takes the offset at which its form starts.
import { BACKSLASH, endOfLine, endOfWord, isCurlyQuote, QUOTE } from "./characters";
import type { Node, Problem, StringNode } from "./node";
import { syntaxError } from "./syntax-error";

const NUMBER = /^[+-]?(0|[1-9]\d*)(N|(\.\d*)?([eE][+-]?\d+)?M?)$/;
const STARTS_AS_NUMBER = /^[+-]?\.?\d/;
const ESCAPES: Readonly<Record<string, string>> = {
  t: "\t",
  r: "\r",
  n: "\n",
  b: "\b",
  f: "\f",
  '"': '"',
  "\\": "\\",
};

export function readKeyword(text: string, start: number, problems: Problem[]): Node {
  const end = endOfWord(text, start + 1);
  const node: Node = { kind: "keyword", name: text.slice(start + 1, end), start, end };
  if (end === start + 1 && text[start - 1] === '"') {
    const message = "EDN has no colon between a key and its value. Remove it.";
    problems.push(
      syntaxError("invalid-keyword", node, message, { title: "Remove the colon", text: "" }),
    );
  } else if (end === start + 1 || text[start + 1] === ":") {
    const message = "A keyword is one colon and a name with no space between, such as :title.";
    problems.push(syntaxError("invalid-keyword", node, message));
  }
  return node;
}

export function readWord(text: string, start: number, problems: Problem[]): Node {
  const end = endOfWord(text, start + 1);
  const word = text.slice(start, end);
  if (word === "true" || word === "false") {
    return { kind: "boolean", value: word === "true", start, end };
  }
  if (word === "nil") return { kind: "nil", start, end };
  if (NUMBER.test(word)) return { kind: "number", text: word, start, end };
  if (STARTS_AS_NUMBER.test(word)) {
    const message = `${word} is not a number. Write one like 42, 0.5 or 19.99M, or put text in double quotes.`;
    problems.push(syntaxError("invalid-number", { start, end }, message));
    return { kind: "number", text: "0", start, end };
  }
  return { kind: "symbol", name: word, start, end };
}

/** The offset of the quote that ends the string, or -1. */
export function closingQuote(text: string, start: number): number {
  for (let offset = start + 1; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code === QUOTE) return offset;
    if (code === BACKSLASH) offset++;
  }
  return -1;
}

export function readString(
  text: string,
  start: number,
  quote: number,
  problems: Problem[],
): StringNode {
  const written = text.slice(start + 1, quote);
  const unescape = (escape: string, letter: string, at: number): string => {
    // A checkout may change line ends, which must not change what a string means.
    if (escape.startsWith("\r")) return "\n";
    if (letter.length > 1) return String.fromCharCode(Number.parseInt(letter.slice(1), 16));
    const meaning = ESCAPES[letter];
    if (meaning !== undefined) return meaning;
    const span = { start: start + 1 + at, end: start + 1 + at + escape.length };
    const message = `${escape} is not an escape. Write a backslash in a string as \\\\.`;
    const repair = { title: "Double the backslash", text: `\\${escape}` };
    problems.push(syntaxError("invalid-escape", span, message, repair));
    return escape;
  };
  const value = written.replace(/\r\n?|\\(u[0-9a-fA-F]{4}|[^])/g, unescape);
  const node: StringNode = { kind: "string", value, start, end: quote + 1 };
  if (/[\0\p{Surrogate}]/u.test(value)) {
    const message =
      "PostgreSQL cannot store a zero or half a character. Remove it from the string.";
    problems.push(syntaxError("invalid-character", node, message));
  }
  return node;
}

/** Takes the rest of the line as the string, but leaves the brackets at its end to the reader. */
export function readUnclosedString(text: string, start: number, problems: Problem[]): StringNode {
  let end = endOfLine(text, start);
  while (end > start + 1 && " \t])}".includes(text.charAt(end - 1))) end--;
  const node: StringNode = { kind: "string", value: text.slice(start + 1, end), start, end };
  const message = 'This string is never closed. End it with a double quote (").';
  const repair = { title: "Close the string", text: `${text.slice(start, end)}"` };
  problems.push(syntaxError("unclosed-string", node, message, repair));
  return node;
}

/** Reads text in curly or single quotes as the string that was meant. */
export function readMisquoted(text: string, start: number, problems: Problem[]): StringNode {
  const curly = isCurlyQuote(text.charCodeAt(start));
  const rest = text.slice(start + 1, Math.min(endOfLine(text, start), start + 1000));
  const length = rest.search(curly ? /["\u201c-\u201f]|[\u2018\u2019](?!\p{L})/u : /'/);
  const end = length < 0 ? endOfWord(text, start + 1) : start + length + 2;
  const value = length < 0 ? text.slice(start + 1, end) : rest.slice(0, length);
  const node: StringNode = { kind: "string", value, start, end };
  const message = curly
    ? 'These are curly quotes, as a word processor writes them. Use straight double quotes (").'
    : 'Strings take double quotes ("), not single ones.';
  const repair = { title: "Use straight double quotes", text: JSON.stringify(value) };
  problems.push(syntaxError(curly ? "curly-quote" : "single-quote", node, message, repair));
  return node;
}
