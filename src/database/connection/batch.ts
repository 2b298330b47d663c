// Sends several statements as one message, and traces an error back to its statement.

/** PostgreSQL parses a whole message before it runs any of it, and logs all of it on an error. */
const MESSAGE_CHARACTERS = 32_000;

/** On a line of its own, since a statement may end in a comment. */
export const SEPARATOR = "\n;";

export function intoMessages(statements: readonly string[]): string[][] {
  const messages: string[][] = [];
  let room = 0;
  for (const statement of statements) {
    if (statement.length > room) {
      messages.push([]);
      room = MESSAGE_CHARACTERS;
    }
    messages.at(-1)?.push(statement);
    room -= statement.length;
  }
  return messages;
}

/** PostgreSQL counts code points, and JavaScript counts UTF-16 units. */
export function offsetOfCharacter(text: string, characters: number): number {
  let offset = 0;
  for (let seen = 0; seen < characters && offset < text.length; seen++) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

/** Finds the statement of an error by its position, or else by how many had completed. */
export function locateError(
  statements: readonly string[],
  completed: number,
  position: string | undefined,
): { index: number; offset?: number } {
  const last = statements.length - 1;
  if (position === undefined) return { index: Math.min(completed, last) };
  let offset = offsetOfCharacter(statements.join(SEPARATOR), Number(position) - 1);
  for (const [index, statement] of statements.entries()) {
    if (offset < statement.length + SEPARATOR.length) {
      // The position is in a definition that PostgreSQL read again, as it does for ALTER TYPE.
      if (index < completed) return { index: Math.min(completed, last) };
      return { index, offset: Math.min(offset, statement.length) };
    }
    offset -= statement.length + SEPARATOR.length;
  }
  return { index: last };
}
