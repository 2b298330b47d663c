import {
  closingQuote,
  readKeyword,
  readMisquoted,
  readString,
  readUnclosedString,
  readWord,
} from "./atoms";
import { endOfLine, endOfWord, isBlank, isCurlyQuote, isOddSpace, LINE_FEED } from "./characters";
import type { Document, Node, Problem } from "./node";
import { ranIntoNextString, type Recovery } from "./recovery";
import { syntaxError } from "./syntax-error";
import { TreeBuilder } from "./tree-builder";

/** Far above real use, and low enough that no walk of the tree overflows the stack. */
export const MAX_DEPTH = 200;
/** A text with more problems than this is not EDN at all, and reading on only costs time. */
const MAX_PROBLEMS = 1000;

const CONFLICT_MARKER = /^(<{7}|={7}|>{7}|\|{7})(\s|$)/;

interface Reading {
  readonly tree: TreeBuilder;
  /** The string that most likely lacks its closing quote, if one ran to the end of the text. */
  readonly unclosedString?: number;
  readonly refusal?: Problem;
}

/**
 * Reads any text, and never throws. A broken text gives the tree that the writer most likely
 * meant, with its problems. Whether a map's keys are paired and distinct is left to the caller.
 */
export function parse(text: string): Document {
  let reading = read(text, {});
  // A broken text is read again, guided by what the first reading found.
  const { unclosedString } = reading;
  if (unclosedString !== undefined) reading = read(text, { unclosedString });
  const { balance, firstMismatch } = reading.tree;
  if (firstMismatch !== undefined && !reading.refusal) {
    reading = read(text, { unclosedString, missing: balance, from: firstMismatch });
  }
  if (reading.refusal) return { text, forms: [], trivia: [], problems: [reading.refusal] };

  const { forms, trivia, problems } = reading.tree;
  // A merge conflict usually unbalances the brackets, so only its markers are reported.
  const markers = problems.filter(({ code }) => code === "merge-conflict");
  const shown = markers.length > 0 ? markers : problems;
  return { text, forms, trivia, problems: shown.toSorted((a, b) => a.start - b.start) };
}

function read(text: string, recovery: Recovery): Reading {
  const tree = new TreeBuilder(text, recovery);
  const { problems } = tree;
  let suspectString: number | undefined;
  let unclosedString: number | undefined;
  let offset = text.startsWith("\ufeff") ? 1 : 0;
  let lineStart = offset;
  let atLineStart = true;

  const stringAt = (start: number): Node => {
    const quote = start === recovery.unclosedString ? -1 : closingQuote(text, start);
    if (quote < 0) {
      unclosedString = suspectString ?? start;
      return readUnclosedString(text, start, problems);
    }
    if (suspectString === undefined && ranIntoNextString(text, start, quote)) suspectString = start;
    return readString(text, start, quote, problems);
  };
  const add = (form: Node): number => {
    tree.add(form);
    return form.end;
  };

  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (isBlank(code)) {
      offset++;
      if (code === LINE_FEED) {
        lineStart = offset;
        atLineStart = true;
      }
      continue;
    }

    const character = text[offset];
    if (atLineStart && recovery.missing && character !== ";") {
      // A closing bracket may stand right below the one that it closes.
      const isCloser = character === "]" || character === "}" || character === ")";
      tree.startLine(offset - lineStart + (isCloser ? 1 : 0), lineStart - 1);
    }
    atLineStart = false;

    switch (character) {
      case ":":
        offset = add(readKeyword(text, offset, problems));
        continue;
      case "]":
      case "}":
      case ")":
        tree.close(character, offset++);
        break;
      case "[":
        tree.open("vector", "]", offset++);
        break;
      case "{":
        tree.open("map", "}", offset++);
        break;
      case "(":
        tree.open("list", ")", offset++);
        break;
      case '"':
        offset = add(stringAt(offset));
        break;
      case "#":
        offset = readDispatch(text, offset, tree);
        break;
      case ";": {
        const end = endOfLine(text, offset);
        tree.trivia.push({ kind: "comment", start: offset, end });
        offset = end;
        break;
      }
      default:
        if (character === "'" || isCurlyQuote(code)) {
          offset = add(readMisquoted(text, offset, problems));
        } else {
          const junk = readJunk(text, offset, lineStart);
          if (junk) problems.push(junk);
          offset = junk ? junk.end : add(readWord(text, offset, problems));
        }
    }

    if (tree.depth > MAX_DEPTH) {
      const message = `Forms are nested more than ${MAX_DEPTH} deep here. Look for brackets that are not closed.`;
      return {
        tree,
        refusal: syntaxError("too-deep", { start: offset - 1, end: offset }, message),
      };
    }
    if (problems.length > MAX_PROBLEMS) break;
  }
  tree.end();
  return { tree, unclosedString };
}

/** Reads what starts with `#`, and gives the offset after it. */
function readDispatch(text: string, start: number, tree: TreeBuilder): number {
  if (text[start + 1] === "{") {
    tree.open("set", "}", start);
    return start + 2;
  }
  if (text[start + 1] === "_") {
    tree.prefix({ start, end: start + 2 });
    return start + 2;
  }
  const end = endOfWord(text, start + 1);
  const tag = text.slice(start + 1, end);
  if (/^\p{L}/u.test(tag)) {
    tree.prefix({ start, end, tag });
    return end;
  }
  const span = { start, end: start + 1 };
  const looksLikeComment = /^#+$/.test(text.slice(start, end));
  const message =
    "# starts a tag such as #inst, or #_ which discards a form. Comments start with ;";
  const repair = looksLikeComment ? { title: "Start the comment with ;", text: ";" } : undefined;
  tree.problems.push(syntaxError("invalid-dispatch", span, message, repair));
  return looksLikeComment ? endOfLine(text, start) : end;
}

/** Text that belongs to no form. */
function readJunk(text: string, start: number, lineStart: number): Problem | undefined {
  const code = text.charCodeAt(start);
  if (isOddSpace(code)) {
    const name = code === 0xa0 ? "a no-break space" : "an invisible character";
    const point = code.toString(16).toUpperCase().padStart(4, "0");
    const message = `This is ${name} (U+${point}), which EDN does not take as a space. Replace it with a plain one.`;
    const repair = { title: "Replace with a space", text: " " };
    return syntaxError("odd-space", { start, end: start + 1 }, message, repair);
  }
  const foreignComment = /^(\/\/|--|\/\*)/.exec(text.slice(start, start + 2))?.[0];
  if (foreignComment) {
    const message = `Comments start with a semicolon, not ${foreignComment}.`;
    const span = { start, end: endOfLine(text, start) };
    const repair = {
      title: "Start the comment with ;",
      text: `;${text.slice(start + 2, span.end)}`,
    };
    return syntaxError("foreign-comment", span, message, repair);
  }
  if (start === lineStart && CONFLICT_MARKER.test(text.slice(start, start + 8))) {
    const message = "This is a merge-conflict marker. Keep the lines that you want, and remove it.";
    return syntaxError("merge-conflict", { start, end: endOfLine(text, start) }, message);
  }
  return undefined;
}
