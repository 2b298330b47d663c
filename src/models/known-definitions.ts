import { type Named, toName } from "../schema/names";

/** A keyword that needs no check, and has no spelling to keep. */
const USUAL_KEYWORD = /^[a-z\d_-]+$/;
const MOST_KNOWN = 20_000;

interface Known {
  readonly definition: Named;
  byKeyword?: Map<string, Named>;
}

/**
 * Many definitions of a schema say the same, such as `:text {:null false}`, and many do so under
 * the same name. What they say is read once, and is then known by its text.
 */
export class KnownDefinitions {
  private readonly byKind = new Map<string, Map<string, Known>>();
  private count = 0;

  find(kind: string, keyword: string, text: string): Named | undefined {
    const known = this.byKind.get(kind)?.get(text);
    const namesake = known?.byKeyword?.get(keyword);
    if (namesake || !known || !USUAL_KEYWORD.test(keyword)) return namesake;
    const definition = { ...known.definition, name: toName(keyword) };
    (known.byKeyword ??= new Map()).set(keyword, definition);
    this.stayBounded();
    return definition;
  }

  /** The text must be free of mistakes, and read the same under any name and in any model. */
  learn(kind: string, keyword: string, text: string, definition: Named): void {
    if (!USUAL_KEYWORD.test(keyword)) return;
    const byText = this.byKind.get(kind) ?? new Map<string, Known>();
    this.byKind.set(kind, byText.set(text, { definition }));
    this.stayBounded();
  }

  private stayBounded(): void {
    if (++this.count % MOST_KNOWN === 0) this.byKind.clear();
  }
}
