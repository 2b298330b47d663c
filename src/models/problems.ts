import { distance } from "fastest-levenshtein";
import type { Node, Problem, Span } from "../edn/node";
import { printFlat } from "../edn/print";

export function error(at: Span, code: string, message: string, fix?: Problem["fix"]): Problem {
  return { start: at.start, end: at.end, code, message, severity: "error", ...(fix && { fix }) };
}

export function changeTo(at: Span, text: string): Problem["fix"] {
  return { title: `Change to ${text}`, edits: [{ start: at.start, end: at.end, text }] };
}

/** The candidate that a mistyped word most likely stands for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll("_", "-");
  const typed = plain(word);
  let best: string | undefined;
  // Two swapped letters count as two edits, and are too common to miss in a short word.
  let bestDistance = (typed.length < 4 ? 1 : Math.max(2, Math.floor(typed.length / 3))) + 1;
  let completion: string | undefined;
  for (const candidate of candidates) {
    const known = plain(candidate);
    if (typed.length >= 3 && known.startsWith(typed)) completion ??= candidate;
    if (Math.abs(known.length - typed.length) >= bestDistance) continue;
    const apart = distance(typed, known);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best ?? completion;
}

const MOST_LISTED = 12;

export function listWords(words: readonly string[]): string {
  if (words.length <= 1) return words.join("");
  if (words.length > MOST_LISTED) return `${words.slice(0, MOST_LISTED).join(", ")} and others`;
  return `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** A keyword that is none of the known ones, with the nearest as its fix. */
export function unknownKeyword(
  node: Span & { readonly name: string },
  code: string,
  what: string,
  known: readonly string[],
  meant: string | undefined = nearest(node.name, known),
): Problem {
  const cause = `Unknown ${what} :${node.name}.`;
  if (meant !== undefined) {
    return error(node, code, `${cause} Did you mean :${meant}?`, changeTo(node, `:${meant}`));
  }
  const wayOut =
    known.length > 0 ? `Use ${listWords(known.map((name) => `:${name}`))}.` : "Remove it.";
  return error(node, code, `${cause} ${wayOut}`);
}

const MOST_SHOWN = 40;

/** A node, short enough for a message. */
export function shown(node: Node): string {
  const text = printFlat(node);
  return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN - 1)}…` : text;
}

/** Reports a node of the wrong shape. It returns undefined, so that a reader can return it. */
export function expected(node: Node, what: string, problems: Problem[], fix?: string): undefined {
  const message = `Expected ${what}, but found ${shown(node)}.`;
  problems.push(error(node, "bad-value", message, fix === undefined ? fix : changeTo(node, fix)));
  return undefined;
}

/** Reports a node that should be a keyword. Where only the colon is missing, that is the fix. */
export function expectedKeyword(node: Node, what: string, problems: Problem[]): undefined {
  const name = keywordMeantBy(node);
  if (name === undefined || node.kind !== "symbol" || !node.name.endsWith(":"))
    return expected(node, what, problems, name && `:${name}`);
  problems.push(
    error(node, "bad-value", `The colon goes first. Write :${name}.`, changeTo(node, `:${name}`)),
  );
  return undefined;
}

/** The name in `book`, `book:` or `"book"`. */
export function keywordMeantBy(node: Node): string | undefined {
  const text =
    node.kind === "symbol" ? node.name.replace(/:$/, "") : node.kind === "string" ? node.value : "";
  return /^[\p{L}_][\p{L}\p{N}_./-]*$/u.test(text) ? text : undefined;
}

/** Such as `1 migration` or `3 migrations`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
