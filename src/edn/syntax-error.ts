import type { Problem, Span } from "./node";

/** `repair` replaces the span with its text. */
export function syntaxError(
  code: string,
  { start, end }: Span,
  message: string,
  repair?: { readonly title: string; readonly text: string },
): Problem {
  const fix = repair && { title: repair.title, edits: [{ start, end, text: repair.text }] };
  return { code, start, end, message, severity: "error", ...(fix && { fix }) };
}
