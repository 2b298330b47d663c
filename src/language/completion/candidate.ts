import { CompletionItemKind } from "vscode-languageserver";
import type { TextEdit } from "../../edn/node";
import type { Word } from "../../models/language/language";
import { codeBlock } from "../wording";

/** One suggestion. In a list of them, the likeliest comes first. */
export interface Candidate {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** What it writes, with tab stops, where that is more than the label. */
  readonly snippet?: string;
  /** What the user types to find it, where that is not the label. */
  readonly filter?: string;
  readonly detail?: string;
  /** Markdown. */
  readonly doc?: string;
  /** Accepting it leaves the cursor where there is more to suggest. */
  readonly continues?: boolean;
  /** Changes elsewhere in the file that it needs. */
  readonly alsoEdits?: readonly TextEdit[];
}

export function documentationOf({ doc, example }: Word & { readonly example?: string }): string {
  return example === undefined ? doc : `${doc}\n\n${codeBlock("clojure", example)}`;
}

export function wordCandidate(word: Word): Candidate {
  return {
    label: `:${word.name}`,
    kind: CompletionItemKind.EnumMember,
    doc: documentationOf(word),
  };
}

export function literalCandidate(label: string, detail?: string): Candidate {
  return { label, kind: CompletionItemKind.Value, detail };
}
