// Tells which marker a comment may be meant as, from its words alone.
import { distance } from "fastest-levenshtein";
import type { Direction } from "../migration";

export interface Resemblance {
  readonly kind: "forward" | "backward" | "no transaction";
  /**
   * `marker` cannot be prose: it is another tool's marker, or a heading in capitals. `heading` has
   * no words but those of a marker, and `label` goes on with others, as in `Undo: drop the table`.
   */
  readonly form: "marker" | "heading" | "label";
}

const WORDS: Readonly<Record<Direction, readonly string[]>> = {
  forward: ["forward", "forwards", "up", "ups", "upgrade"],
  backward: [
    ...["backward", "backwards", "back", "down", "downs", "downgrade"],
    ...["undo", "rollback", "revert", "reverse", "teardown", "unapply", "bwd"],
  ],
};

/** Markers and the typos allowed in them. The first letter must match: `town` is not `down`. */
const MISSPELLABLE: readonly (readonly [word: string, Direction, edits: number])[] = [
  ["forward", "forward", 2],
  ["backward", "backward", 2],
  ["rollback", "backward", 1],
  ["revert", "backward", 1],
  ["down", "backward", 1],
];

/** Real words that are as close to a marker as a typo is. */
const REAL_WORDS = ["backyard", "dawn", "drown", "reserve", "reverb", "revere"];

const FILLERS = new Set(
  "above begin below change changes code db here migration migrations name of part script section sql start statements step the this to".split(
    " ",
  ),
);

/** Such as `migrate:down`, `+goose Down`, `+migrate Down notransaction` and `//@UNDO`. */
const OF_A_TOOL = /^\W*(?:migrate|goose|\/\/\s*@)\W*(\w+)(?:\s+(?:no)?transaction\S*)?\W*$/i;
const OF_TERN = /^\W*create above \/ drop below\W*$/i;
const NO_TRANSACTION_OF_A_TOOL =
  /^\W*(?:(?:migrate|goose|atlas|flyway|liquibase|changeset)\b.*(?:transaction\W*false|no\W?transaction|txmode\W+none)|(?:executeIn|runIn)?transaction\W+false\W*$)/i;

/** The comment is given without its `--` or its brackets. */
export function resemblancesOf(comment: string): Resemblance[] {
  const joined = comment.replace(/\b(back|for|roll)[ _-](wards?|back)\b/gi, "$1$2");
  if (OF_TERN.test(comment)) return [{ kind: "backward", form: "marker" }];
  // A number before the words, as in `2. BACKWARD`, is not one of them.
  const words = (joined.replace(/^\W*\d+[.)]\s/, "").match(/[\p{L}\p{N}]+/gu) ?? []).filter(
    (word) => !FILLERS.has(word.toLowerCase()),
  );
  const [first = "", ...rest] = words;
  const ofTool = directionOf(OF_A_TOOL.exec(joined)?.[1] ?? "");
  const kind = directionOf(first);
  const found: Resemblance[] = [];
  if (NO_TRANSACTION_OF_A_TOOL.test(joined) || saysNoTransaction(kind ? rest : words)) {
    found.push({ kind: "no transaction", form: "marker" });
  }
  if (ofTool) return [{ kind: ofTool, form: "marker" }, ...found];
  if (!kind) return found;

  const inCapitals = first === first.toUpperCase();
  if (found.length > 0 || rest.every((word) => directionOf(word) === kind)) {
    return [{ kind, form: inCapitals && !/[\r\n]/.test(comment) ? "marker" : "heading" }, ...found];
  }
  const after = joined.slice(joined.indexOf(first) + first.length);
  // As in `BACK-FILL` or `BACK OFFICE`.
  if (/^back$/i.test(first) && !after.startsWith(":")) return [];
  // With a semicolon, the comment holds the SQL that it speaks of.
  const isLabel =
    (inCapitals || /^(?: migration)?(?:\s*[:(]| [-–—])/i.test(after)) && !/;/.test(after);
  return isLabel ? [{ kind, form: "label" }] : [];
}

function directionOf(written: string): Direction | undefined {
  const word = written.toLowerCase();
  const sorted = (text: string): string => [...text].sort().join("");
  const isShuffled = (known: string): boolean =>
    word[0] === known[0] && sorted(word) === sorted(known);
  if (REAL_WORDS.includes(word)) return undefined;
  if (/^.?ackwards?$/.test(word)) return "backward";
  if (WORDS.forward.includes(word)) return "forward";
  if (WORDS.backward.some(isShuffled)) return "backward";
  if (word.endsWith("ed")) return undefined;
  return MISSPELLABLE.find(
    ([known, , edits]) => word[0] === known[0] && distance(word, known) <= edits,
  )?.[1];
}

function saysNoTransaction(words: readonly string[]): boolean {
  const text = words.join("").toLowerCase();
  const [, rest] = /^(?:no[nt]?|without|outside|disable)(?:in)?(?:a|ddl)?(t.*)$/.exec(text) ?? [];
  return rest !== undefined && (/^txn?$/.test(rest) || distance(rest, "transaction") <= 2);
}
