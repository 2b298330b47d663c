// Leaves screenshots of each size in each theme, whole and from close by, in test-results/, to be looked at.
import { expect, it } from "vitest";
import { largeModels } from "../../scripts/bench/support/large-schema.mjs";
import { diagramOf, LAYOUT, MODELS } from "./support/diagram";
import { FIFTY_TABLES, FIVE_TABLES } from "./support/diagram-schemas";
import { useEditor } from "./support/use-editor";

const editor = useEditor({ files: { [MODELS]: "{}" }, viewport: { width: 1600, height: 1000 } });
const diagram = diagramOf(editor);

/** The cards that lie on another, and the text that leaves its card. */
function faults(cards: Element[]) {
  const boxes = cards.map((card) => card.getBoundingClientRect());
  return cards.flatMap((card, index) => {
    const own = boxes[index]!;
    const overlaps = boxes.some(
      (box) =>
        box !== own &&
        box.left < own.right &&
        own.left < box.right &&
        box.top < own.bottom &&
        own.top < box.bottom,
    );
    const isCut = [
      ...card.querySelectorAll(".title, .field .name, .field .detail, .far-header"),
    ].some((text) => text.scrollWidth > text.clientWidth + 1);
    return overlaps || isCut ? [card.getAttribute("data-card")] : [];
  });
}

it.each([
  [5, FIVE_TABLES, "book"],
  [50, FIFTY_TABLES, "purchase"],
  [300, largeModels(300), "table_40"],
])(
  "draws %i tables with nothing overlapping or cut, in every theme",
  async (count, models, table) => {
    await editor.closeAll();
    editor.write(MODELS, models);
    await diagram.open();
    await editor.command("View: Toggle Maximize Editor Group");
    await diagram.button("Arrange automatically").click();
    await diagram.notice("Arranged automatically").waitFor();
    await diagram.press("Escape");
    for (const theme of ["light", "high-contrast", "dark"] as const) {
      await editor.setTheme(theme);
      await editor.webview.locator(`body.vscode-${theme}`).waitFor();
      await diagram.fit();
      await editor.screenshot(`diagram ${count} ${theme}`);
      await diagram.press("/");
      await diagram.type("Find a table or column", `${table}\n`);
      await diagram.row(table, "id").waitFor();
      expect(await editor.webview.locator(".card").evaluateAll(faults)).toEqual([]);
      await editor.screenshot(`diagram ${count} ${theme} close`);
      await diagram.press("Escape");
    }
  },
);

it("selects and moves tables from afar, where they are one picture", async () => {
  await diagram.fit();
  const { x, y, width, height } = (await editor.webview.locator(".canvas").boundingBox())!;
  const middle = [x + width / 2, y + height / 2] as const;
  await editor.page.keyboard.down("Shift");
  await diagram.drag([x + 4, y + 4], middle);
  await editor.page.keyboard.up("Shift");
  await expect.poll(() => editor.webview.locator(".card.selected").count()).toBeGreaterThan(20);

  const name = (await diagram.cards()).at(-1)!;
  const saved = () => JSON.parse(editor.read(LAYOUT)).tables[name].x;
  const [before, box] = [saved(), (await diagram.card(name).boundingBox())!];
  await diagram.press("Escape");
  await diagram.drag([box.x + 5, box.y + 5], [box.x + 45, box.y + 5]);
  await expect.poll(saved).toBeGreaterThan(before);
});
