import type { Document, Span, TextEdit, Trivia } from "../../edn/node";

const BYTE_ORDER_MARK = "\uFEFF";

/** Walks through a text once, and collects an edit for each gap that is not as it should be. */
export class Layout {
  readonly edits: TextEdit[] = [];
  /** Where the next character lands in the formatted line. */
  column = 0;

  private readonly text: string;
  private readonly trivia: readonly Trivia[];
  private readonly lineEnd: string;
  private offset: number;
  private nextTrivia = 0;
  private after: "opening" | "comment" | "form" = "opening";

  constructor({ text, trivia }: Document) {
    this.text = text;
    this.trivia = trivia.toSorted((left, right) => left.start - right.start);
    this.lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
    this.offset = text.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
  }

  isOnOneLine(span: Span): boolean {
    return !this.text.slice(span.start, span.end).includes("\n");
  }

  /** Passes over text that stays as it is. */
  keep(end: number): void {
    const kept = this.text.slice(this.offset, end);
    const lastBreak = kept.lastIndexOf("\n");
    this.column = lastBreak < 0 ? this.column + kept.length : kept.length - lastBreak - 1;
    this.offset = end;
    this.after = "form";
  }

  /** Continues at a later offset, and leaves the text before it unchanged. */
  jumpTo(offset: number): void {
    this.offset = offset;
    this.column = offset - this.text.lastIndexOf("\n", offset) - 1;
  }

  open(end: number): void {
    this.keep(end);
    this.after = "opening";
  }

  /** Lays out the gap before a form, with the comments in it. */
  moveTo(start: number, indent: number, onNewLine: boolean): void {
    this.passTrivia(start, indent);
    this.separate(start, indent, onNewLine);
  }

  close(bracket: number, indent: number): void {
    this.passTrivia(bracket, indent);
    this.replaceGap(bracket, this.after === "comment" ? 1 : 0, indent, "");
    this.keep(bracket + 1);
  }

  finish(end: number): void {
    this.passTrivia(end, 0);
    this.replaceGap(end, this.after === "opening" ? 0 : 1, 0, "");
  }

  private passTrivia(limit: number, indent: number): void {
    for (; ; this.nextTrivia += 1) {
      const trivia = this.trivia[this.nextTrivia];
      if (!trivia || trivia.start >= limit) return;
      if (trivia.start < this.offset) continue;
      this.separate(trivia.start, indent, false);
      const written = this.text.slice(trivia.start, trivia.end);
      this.keep(trivia.start + written.trimEnd().length);
      if (trivia.kind === "comment") this.after = "comment";
    }
  }

  private separate(start: number, indent: number, onNewLine: boolean): void {
    if (this.after === "opening") return this.replaceGap(start, 0, indent, "");
    const written = this.text.slice(this.offset, start).split("\n").length - 1;
    const least = onNewLine || this.after === "comment" ? 1 : 0;
    this.replaceGap(start, Math.max(least, Math.min(written, 2)), indent, " ");
  }

  private replaceGap(end: number, breaks: number, indent: number, space: string): void {
    const text = breaks > 0 ? this.lineEnd.repeat(breaks) + " ".repeat(indent) : space;
    if (text !== this.text.slice(this.offset, end))
      this.edits.push({ start: this.offset, end, text });
    this.column = breaks > 0 ? indent : this.column + space.length;
    this.offset = end;
  }
}
