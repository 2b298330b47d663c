// The classes of characters that the reader tells apart, by character code.

export const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const QUOTE = 34;
export const BACKSLASH = 92;

const BLANK = 1;
const DELIMITER = 2;
const ASCII = new Uint8Array(128);
for (const character of " \t\n\r\f,") ASCII[character.charCodeAt(0)] = BLANK;
for (const character of '[](){}";') ASCII[character.charCodeAt(0)] = DELIMITER;

export function isBlank(code: number): boolean {
  return ASCII[code] === BLANK;
}

/** Spaces that look like the plain one, or like nothing: they come with text pasted from the web. */
export function isOddSpace(code: number): boolean {
  return (
    code === 0xa0 ||
    (code >= 0x2000 && code <= 0x200b) ||
    code === 0x2028 ||
    code === 0x2029 ||
    code === 0x202f ||
    code === 0x2060 ||
    code === 0x3000 ||
    code === 0xfeff
  );
}

export function isCurlyQuote(code: number): boolean {
  return code >= 0x2018 && code <= 0x201f;
}

export function endsWord(code: number): boolean {
  return code < 128 ? ASCII[code] !== 0 : isOddSpace(code) || isCurlyQuote(code);
}

export function endOfWord(text: string, start: number): number {
  let end = start;
  while (end < text.length && !endsWord(text.charCodeAt(end))) end++;
  return end;
}

export function endOfLine(text: string, start: number): number {
  let end = start;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
  }
  return end;
}
