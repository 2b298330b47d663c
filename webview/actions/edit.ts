// The gestures that change the models. Each sends its edits, and none touches the cards.
import { showBox, viewCenter } from "../canvas/viewport";
import type { Point, Size } from "../geometry/box";
import { freePlace } from "../geometry/free-place";
import { boxesOf } from "../layout/place-new-cards";
import type { Address, Card, ModelEdit, Owner, Row } from "../protocol";
import { addressOf, cardAddress, isWritten, type Selected, subjectOf } from "../state/selection";
import { getState, type InlineEdit, setState } from "../state/store";
import { readType } from "./column-type";
import { complain, gesture } from "./gesture";
import { joinGroup, renameGroup } from "./groups";
import { setLanding } from "./layout";
import { freeName } from "./names";
import { select, setDetail } from "./navigate";

export const NEW_CARD: Size = { width: 220, height: 140 };

export function startCard(kind: "new-table" | "new-enum", near?: Point): void {
  const { cards, spots } = getState();
  const { x, y } = viewCenter();
  const wanted = near ?? { x: x - NEW_CARD.width / 2, y: y - NEW_CARD.height / 2 };
  const at = freePlace(wanted, NEW_CARD, boxesOf(cards, spots));
  setState({ draft: { kind, at }, focus: undefined });
  showBox({ ...at, ...NEW_CARD }, "readable");
}

export function startRow(card: Card): void {
  setDetail("all");
  setState({ selection: { cards: [card.id] }, draft: { kind: "new-row", card: card.id } });
}

export function startRename({ card, row }: Selected, onType = false): void {
  const part = row ?? card;
  if (part.derivedFrom !== undefined) {
    return complain(`${part.name} comes from ${part.derivedFrom}. Change it there.`);
  }
  if (!isWritten(part)) return;
  setState({
    draft: row
      ? { kind: "row", card: card.id, row, onType }
      : { kind: "rename-card", card: card.id },
  });
}

function setChoices(card: Card, choices: readonly string[]): ModelEdit {
  const value = `[${choices.map((choice) => JSON.stringify(choice)).join(" ")}]`;
  return { kind: "set-option", target: cardAddress(card), option: "choices", value };
}

export function typeEdits(target: Address, before: string, typed: string): ModelEdit[] {
  const { types } = getState();
  const [old, { type, array }] = [readType(before, types), readType(typed, types)];
  const edits: ModelEdit[] = [];
  if (type !== old.type) edits.push({ kind: "set-type", target, type });
  if (array !== old.array)
    edits.push({ kind: "set-option", target, option: "array", value: array });
  return edits;
}

function rowEdits(card: Card, row: Row, name: string, detail: string): ModelEdit[] {
  const target = addressOf({ card, row });
  const rename: ModelEdit =
    row.kind === "choice"
      ? { kind: "rename-choice", type: card.name, from: row.name, to: name }
      : { kind: "rename", target, name };
  return [
    ...(row.kind === "field" && detail !== "" ? typeEdits(target, row.detail, detail) : []),
    ...(name === row.name ? [] : [rename]),
  ];
}

function newRow(card: Card, name: string, detail: string): ModelEdit {
  if (card.kind === "enum") return { kind: "add-choice", type: card.name, choice: name };
  const { type, array } = readType(detail || "text", getState().types);
  const options = array === null ? undefined : { array };
  return { kind: "add-member", model: card.name, member: "field", name, type, options };
}

/** Applies what was typed. Returns false on failure, so that the input can keep its text. */
export async function submitDraft(
  draft: InlineEdit,
  name: string,
  detail: string,
): Promise<boolean> {
  if (draft.kind === "group") return renameGroup(draft.name, name);
  if ("at" in draft) {
    setLanding(draft.at);
    const choices = detail.split(",").flatMap((choice) => choice.trim() || []);
    const done = await gesture(
      draft.kind === "new-table"
        ? { kind: "add-model", name }
        : { kind: "add-enum", name, choices },
    );
    setLanding(undefined);
    return done;
  }
  const card = getState().cards.get(draft.card);
  if (!card) return true;
  if (draft.kind === "row") return gesture(...rowEdits(card, draft.row, name, detail));
  if (draft.kind === "new-row") return gesture(newRow(card, name, detail));
  return name === card.name || gesture({ kind: "rename", target: cardAddress(card), name });
}

/** The rows that can trade places with this one, in the order of the text. */
export function siblingsOf(card: Card, row: Row): Row[] {
  if (!isWritten(row) || (row.kind !== "field" && row.kind !== "choice")) return [];
  return card.rows.filter((other) => other.kind === row.kind && isWritten(other));
}

export function moveRow(card: Card, row: Row, to: number): void {
  const siblings = siblingsOf(card, row);
  if (to < 0 || to >= siblings.length || siblings[to] === row) return;
  const others = siblings.map(({ name }) => name).filter((name) => name !== row.name);
  void gesture(
    row.kind === "choice"
      ? setChoices(card, others.toSpliced(to, 0, row.name))
      : { kind: "move-field", model: card.name, name: row.name, to },
  );
}

export async function duplicate(card: Card): Promise<void> {
  const taken = [...getState().cards.values()].map(({ name }) => name);
  const name = freeName(`${card.name}_copy`, taken);
  if (await gesture({ kind: "duplicate-model", model: card.name, name })) {
    select({ cards: [`table:${name}`] });
  }
}

/** Extensions and schemas cannot be renamed: another name would mean another object. */
const LISTED: Record<Exclude<Owner, Address>["kind"], true> = { extension: true, schema: true };

export function isListed(owner: Owner): owner is Exclude<Owner, Address> {
  return owner.kind in LISTED;
}

export function removeObject(target: Owner): Promise<boolean> {
  return gesture(isListed(target) ? { kind: "unlist", target } : { kind: "remove", target });
}

export function removal({ card, row, relation }: Selected): ModelEdit {
  const target = addressOf({ card, row, relation });
  if (relation && target.kind === "field") {
    return { kind: "set-option", target, option: "foreign-key", value: null };
  }
  if (row?.kind !== "choice") return { kind: "remove", target };
  return { kind: "remove-choice", type: card.name, choice: row.name };
}

export function removeSelection(): void {
  const state = getState();
  const { cards, group } = state.selection;
  if (group !== undefined) return joinGroup(cards, undefined);
  const subject = subjectOf(state);
  const chosen = cards.flatMap((id) => state.cards.get(id) ?? []).filter(isWritten);
  void gesture(...(subject ? [subject] : chosen.map((card) => ({ card }))).map(removal));
}
