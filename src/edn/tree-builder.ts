// Assembles forms into collections, and decides what a bracket in the wrong place means.
import type { CollectionKind, CollectionNode, Node, Problem, Trivia } from "./node";
import { BRACKETS } from "./print";
import { type Closer, closesTooEarly, marginOf, type Recovery } from "./recovery";
import { syntaxError } from "./syntax-error";

/** A `#_` or a `#tag` that waits for its form. A discard has no tag. */
interface Prefix {
  readonly start: number;
  readonly end: number;
  readonly tag?: string;
}

interface Frame {
  readonly kind: CollectionKind;
  readonly closer: Closer | undefined;
  readonly start: number;
  readonly items: Node[];
  prefixes?: Prefix[];
  margin?: number;
}

export class TreeBuilder {
  readonly forms: Node[] = [];
  readonly trivia: Trivia[] = [];
  readonly problems: Problem[] = [];
  /** The number of opening brackets minus that of closing ones, as written. */
  readonly balance: Record<Closer, number> = { "]": 0, "}": 0, ")": 0 };
  /** Where the first collection starts whose bracket did not match. */
  firstMismatch: number | undefined;

  private readonly outer: Frame[] = [];
  private top: Frame = { kind: "list", closer: undefined, start: 0, items: this.forms };
  private readonly missing: Record<Closer, number>;

  constructor(
    private readonly text: string,
    private readonly recovery: Recovery,
  ) {
    this.missing = { "]": 0, "}": 0, ")": 0, ...recovery.missing };
  }

  get depth(): number {
    return this.outer.length + (this.top.prefixes?.length ?? 0);
  }

  add(form: Node): void {
    const prefix = this.top.prefixes?.pop();
    if (!prefix) this.top.items.push(form);
    else if (prefix.tag === undefined) this.discard(prefix.start, form.end);
    else {
      this.add({
        kind: "tagged",
        tag: prefix.tag,
        value: form,
        start: prefix.start,
        end: form.end,
      });
    }
  }

  prefix(prefix: Prefix): void {
    (this.top.prefixes ??= []).push(prefix);
  }

  open(kind: CollectionKind, closer: Closer, start: number): void {
    this.balance[closer]++;
    this.outer.push(this.top);
    this.top = { kind, closer, start, items: [] };
  }

  close(closer: Closer, offset: number): void {
    this.balance[closer]--;
    while (this.top.closer !== closer) {
      this.firstMismatch = Math.min(this.firstMismatch ?? Infinity, this.top.start);
      const expected = this.top.closer;
      if (expected === undefined) return this.skipSpare(closer, offset);
      if (this.missing[closer] < 0) {
        if (this.missing[expected] > 0) return this.closeWithWrong(closer, expected, offset);
        return this.skipSpare(closer, offset);
      }
      if (!this.outer.some((frame) => frame.closer === closer))
        return this.skipSpare(closer, offset);
      this.abandon(expected, offset);
    }
    const isSpare = this.missing[closer] < 0 && this.isSuspect();
    if (isSpare && closesTooEarly(this.text, this.top.start, offset))
      this.skipSpare(closer, offset);
    else this.finish(offset + 1, true);
  }

  /** Closes the unclosed collections whose contents a line starting at `column` is left of. */
  startLine(column: number, previousLineEnd: number): void {
    for (let closer = this.top.closer; closer && this.outer.length > 1; closer = this.top.closer) {
      if (this.missing[closer] <= 0 || !this.isSuspect()) return;
      this.top.margin ??= marginOf(this.text, this.top.start);
      if (column > this.top.margin) return;
      this.abandon(closer, previousLineEnd);
    }
  }

  end(): void {
    for (let closer = this.top.closer; closer; closer = this.top.closer) {
      this.firstMismatch = Math.min(this.firstMismatch ?? Infinity, this.top.start);
      this.abandon(closer, this.text.length);
    }
    this.reportPrefixes();
  }

  private isSuspect(): boolean {
    return this.top.start >= (this.recovery.from ?? 0);
  }

  private discard(start: number, end: number): void {
    while ((this.trivia.at(-1)?.start ?? -1) > start) this.trivia.pop();
    this.trivia.push({ kind: "discard", start, end });
  }

  private finish(end: number, closed: boolean): void {
    this.reportPrefixes();
    const { kind, items, start } = this.top;
    // A copy, since an array that grew by `push` keeps spare room, which most forms never need.
    const node: CollectionNode = { kind, items: items.slice(), closed, start, end };
    this.top = this.outer.pop() ?? this.top;
    this.add(node);
  }

  private abandon(closer: Closer, end: number): void {
    const { kind, start, items } = this.top;
    const [opener] = BRACKETS[kind];
    const at = items.at(-1)?.end ?? start + opener.length;
    const message = `This ${opener} is never closed. Add ${closer} after its last item.`;
    this.problems.push({
      ...syntaxError("unclosed-bracket", { start, end: start + opener.length }, message),
      fix: { title: `Add ${closer}`, edits: [{ start: at, end: at, text: closer }] },
    });
    this.missing[closer]--;
    this.finish(Math.max(at, end), false);
  }

  private closeWithWrong(closer: Closer, expected: Closer, start: number): void {
    const message = `This ${closer} does not match the ${BRACKETS[this.top.kind][0]} before it. Write ${expected}.`;
    const repair = { title: `Replace with ${expected}`, text: expected };
    this.problems.push(syntaxError("wrong-bracket", { start, end: start + 1 }, message, repair));
    this.missing[closer]++;
    this.missing[expected]--;
    this.finish(start + 1, true);
  }

  private skipSpare(closer: Closer, start: number): void {
    const message = `This ${closer} has nothing to close. Remove it, or add the bracket that opens it.`;
    const repair = { title: `Remove ${closer}`, text: "" };
    this.problems.push(syntaxError("spare-bracket", { start, end: start + 1 }, message, repair));
    this.missing[closer]++;
  }

  private reportPrefixes(): void {
    for (const prefix of this.top.prefixes ?? []) {
      const message = `${this.text.slice(prefix.start, prefix.end)} needs a form after it. Add one, or remove it.`;
      this.problems.push(syntaxError("missing-form", prefix, message));
    }
  }
}
