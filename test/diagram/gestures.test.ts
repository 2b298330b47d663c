import { JSDOM } from "jsdom";
import { expect, it } from "vitest";
import { typeChoices } from "../../src/diagram/view/forms";
import { readModels } from "../../src/models/read-models";
import { completeType, readType } from "../../webview/actions/column-type";
import { linkBetween } from "../../webview/actions/link";
import { diagramSvg, type Look, PAINTS } from "../../webview/export/svg";
import { search } from "../../webview/panels/search";
import { buildScene } from "../../webview/state/scene";
import { FIVE_TABLES } from "../editor/support/diagram-schemas";
import { cardsOf } from "./support";

const cards = cardsOf(FIVE_TABLES);
const types = typeChoices(readModels(FIVE_TABLES).schema);

it.each([
  ["text", ":text", null],
  ["VARCHAR (80)", "[:varchar 80]", null],
  ["numeric(8, 2)[]", "[:numeric 8 2]", '"[]"'],
  ["double precision", ":double-precision", null],
  ["book_state[3][2]", "[:enum :book-state]", '"[3][2]"'],
  ['[:raw "vector(3)"]', '[:raw "vector(3)"]', null],
])("reads the typed type %s", (typed, type, array) => {
  expect(readType(typed, types)).toEqual({ type, array });
});

it("completes a type to itself first", () => {
  expect(
    completeType("time", types)
      .map(({ label }) => label)
      .slice(0, 1),
  ).toEqual(["time"]);
  expect(completeType("state", types).map(({ label }) => label)).toEqual(["book_state"]);
});

it.each([
  ["copy.book_id", "book.id", "copy.book_id references book.id"],
  ["copy.book_id", "book.title", "copy.book_id references book"],
  ["author.id", "cover", "New column in cover that references author.id"],
  ["author.id", "cover.image", "New column in cover that references author.id"],
  ["author.email", "book.title", "book.title references author.email"],
  ["author.id", "book.id", "New column in book that references author.id"],
  ["cover.book_id", "author.id", "cover.book_id references author.id"],
  ["book.created_at", "author.id", undefined],
  ["book.title", "book.title", undefined],
])("drags %s to %s", (from, to, hint) => {
  const end = (path: string) => {
    const card = cards.get(`table:${path.split(".")[0]}`)!;
    return { card, row: card.rows.find(({ name }) => name === path.split(".")[1]) };
  };
  expect(linkBetween(end(from), end(to))?.hint).toBe(hint);
});

it.each([
  ["book", "book"],
  [":mentor-id", "author.mentor_id"],
  ["copy/ed", "copy.edition"],
  ["edtn", "edition"],
])("finds %s", (query, found) => {
  const [first] = search(cards.values(), query, "anything");
  expect([first?.card.name, first?.row?.name].filter(Boolean).join(".")).toBe(found);
});

it("exports names and comments as text, in well-formed SVG", () => {
  const hostile = cardsOf(
    `{:a {:comment "</text><script>\\b&" :fields [[:b :text {:default "\\"><a>"}]]}}`,
  );
  const group = { name: "<g onload='x'>", color: "red" } as const;
  const scene = buildScene(
    hostile,
    new Map([["table:a", { x: 0, y: 0, group: group.name }]]),
    [group],
    "all",
  );
  const paints = Object.fromEntries(PAINTS.map((name) => [name, "#000"])) as Look["paints"];
  const { svg } = diagramSvg(scene, [], { paints, font: '"Some Font"', codeFont: "monospace" });
  const { document } = new JSDOM(svg, { contentType: "image/svg+xml" }).window;
  expect(new Set([...document.querySelectorAll("*")].map(({ tagName }) => tagName))).toEqual(
    new Set(["svg", "rect", "g", "path", "text"]),
  );
  expect(document.documentElement.textContent).toContain("</text><script> &");
  expect(document.documentElement.textContent).toContain(group.name);
});
