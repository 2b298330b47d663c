// The words for what is drawn: for tooltips and screen readers.
import { isColumn } from "../geometry/card-size";
import type { Card, ChangeMark, MemberKind, Row } from "../protocol";

export const DIAMONDS = {
  required: "debug-breakpoint-log",
  optional: "debug-breakpoint-log-unverified",
} as const;

/** A change is shown by a sign as well as by a colour. */
export const CHANGE_SIGNS: Readonly<Record<ChangeMark["kind"], string>> = {
  added: "+",
  changed: "~",
  renamed: "→",
  removed: "−",
};

export const CARD_ICONS: Readonly<Record<Card["kind"], string>> = {
  table: "table",
  view: "eye",
  enum: "symbol-enum",
  domain: "symbol-ruler",
};

interface MemberSign {
  readonly label: string;
  readonly icon: string;
  /** For an exported picture, which has no icon font. */
  readonly letters: string;
}

export const MEMBER_SIGNS: Readonly<Partial<Record<Row["kind"], MemberSign>>> = {
  index: { label: "Index", icon: "list-ordered", letters: "IX" },
  constraint: { label: "Constraint", icon: "shield", letters: "CN" },
  trigger: { label: "Trigger", icon: "symbol-event", letters: "TG" },
} satisfies Record<Exclude<MemberKind, "field">, MemberSign>;

/** The colour of a card that is in no group, as in styles/card.css. */
export const KIND_TINTS = {
  table: "blue",
  view: "green",
  enum: "purple",
  domain: "orange",
} as const;

function remarks(part: Card | Row): (string | undefined)[] {
  const origin = part.derivedFrom && `derived from ${part.derivedFrom}`;
  return [origin, part.change?.note, part.problem && `error: ${part.problem}`, part.comment];
}

export function describeCard(card: Card): string {
  return [`${card.kind} ${card.name}`, card.tag, ...remarks(card)].filter(Boolean).join(", ");
}

export function describeRow(row: Row): string {
  const marks = [
    row.primary && "primary key",
    row.foreign && "foreign key",
    row.unique && "unique",
    row.indexed && "indexed",
    isColumn(row) && (row.required ? "required" : "optional"),
    row.default !== undefined && `default ${row.default}`,
    row.kind === "inherited" && "inherited",
  ];
  const name = isColumn(row) || row.kind === "note" ? row.name : `${row.kind} ${row.name}`;
  return [name, row.detail, ...marks, ...remarks(row)].filter(Boolean).join(", ");
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}
