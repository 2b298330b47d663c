import { isAscii, isUtf8 } from "node:buffer";
import { locateProblems, problemWithFile, ProjectError } from "../project-error";

/** How a file was saved, so that it can be saved that way again. */
export interface TextFormat {
  readonly encoding: "utf-8" | "utf-16le" | "utf-16be";
  readonly byteOrderMark: boolean;
  /** Every line ends in CRLF. */
  readonly crlf: boolean;
}

export const PLAIN_UTF8: TextFormat = { encoding: "utf-8", byteOrderMark: false, crlf: false };

const BYTE_ORDER_MARK = "\uFEFF";

/** The text keeps its line ends and loses its byte-order mark, as in an editor. */
export function decodeText(path: string, bytes: Buffer): { text: string; format: TextFormat } {
  const encoding = detectEncoding(path, bytes);
  const decoded = encoding === "utf-8" ? decodeUtf8(path, bytes) : decodeUtf16(bytes, encoding);
  const byteOrderMark = decoded.startsWith(BYTE_ORDER_MARK);
  const text = byteOrderMark ? decoded.slice(1) : decoded;
  const nul = text.indexOf("\0");
  if (nul >= 0) {
    const cause = /^\0[^\0]\0/.test(text.slice(nul, nul + 3))
      ? "The file goes on in UTF-16 here, as after PowerShell's >>. Type the rest again."
      : "There is a NUL character here, so this is no text file.";
    refuse(path, text, nul, cause);
  }
  const crlf = text.includes("\r\n") && !/(?<!\r)\n/.test(text);
  return { text, format: { encoding, byteOrderMark, crlf } };
}

export function encodeText(text: string, format: TextFormat): Buffer {
  const lines = format.crlf ? text.replace(/\r?\n/g, "\r\n") : text;
  const marked = format.byteOrderMark ? BYTE_ORDER_MARK + lines : lines;
  if (format.encoding === "utf-8") return Buffer.from(marked, "utf8");
  const bytes = Buffer.from(marked, "utf16le");
  return format.encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/**
 * The text with LF for the file's own line ends, which leaves lines and columns as they are. Where
 * they are mixed, a CR was put there on purpose, as `pg_dump` does inside a function's body.
 */
export function withLineFeeds(text: string, { crlf }: TextFormat): string {
  if (crlf) return text.replaceAll("\r\n", "\n");
  return text.includes("\n") ? text : text.replaceAll("\r", "\n");
}

function detectEncoding(path: string, bytes: Buffer): TextFormat["encoding"] {
  const head = bytes.toString("hex", 0, 4);
  if (head === "fffe0000" || head === "0000feff") {
    const message = "This file is saved as UTF-32. Save it as UTF-8.";
    throw new ProjectError([problemWithFile(path, "encoding", message)]);
  }
  // Without a byte-order mark, UTF-16 shows by the zero byte of its first, ASCII, character.
  const littleEndian = /^(fffe|(?!00)..00)/.test(head);
  if (!littleEndian && !/^(feff|00(?!00)..)/.test(head)) return "utf-8";
  if (bytes.length % 2 === 1) {
    const message = "This file starts as UTF-16 but ends in half a character. Save it as UTF-8.";
    throw new ProjectError([problemWithFile(path, "encoding", message)]);
  }
  return littleEndian ? "utf-16le" : "utf-16be";
}

function decodeUtf16(bytes: Buffer, encoding: "utf-16le" | "utf-16be"): string {
  return (encoding === "utf-16be" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
}

function decodeUtf8(path: string, bytes: Buffer): string {
  // A plain copy, which is quicker than decoding.
  if (isAscii(bytes)) return bytes.toString("latin1");
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return text;
  // Decoding replaces invalid bytes, so the first byte that re-encodes differently is the error.
  const again = Buffer.from(text, "utf8");
  let offset = again.findIndex((byte, index) => byte !== bytes[index]);
  while (isContinuation(again[offset] ?? 0)) offset--;
  const byte = bytes.toString("hex", offset, offset + 1).toUpperCase();
  return refuse(
    path,
    text,
    bytes.toString("utf8", 0, offset).length,
    `The byte 0x${byte} here is not UTF-8: the file seems to be saved in a legacy code page, ` +
      "such as Windows-1252. Reopen it with that encoding, and save it as UTF-8.",
  );
}

function isContinuation(byte: number): boolean {
  return byte >> 6 === 0b10;
}

function refuse(path: string, text: string, start: number, message: string): never {
  const problem = { start, end: start + 1, code: "encoding", severity: "error", message } as const;
  throw new ProjectError(locateProblems(path, text, [problem]));
}
