// Leaves a screenshot of each size in each theme in test-results/, to be looked at.
import { expect, it } from "vitest";
import { largeModels } from "../../scripts/bench/support/large-schema.mjs";
import { diagramOf, MODELS } from "./support/diagram";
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
  [5, FIVE_TABLES],
  [50, FIFTY_TABLES],
  [300, largeModels(300)],
])("draws %i tables with nothing overlapping or cut, in every theme", async (count, models) => {
  await editor.closeAll();
  editor.write(MODELS, models);
  await diagram.open();
  await editor.command("View: Toggle Maximize Editor Group");
  await diagram.button("Arrange automatically").click();
  await diagram.notice("Arranged automatically").waitFor();
  await diagram.press("Escape");
  await expect.poll(() => editor.webview.locator(".card.table").count()).toBe(count);
  for (const theme of ["light", "high-contrast", "dark"] as const) {
    await editor.setTheme(theme);
    await editor.webview.locator(`body.vscode-${theme}`).waitFor();
    expect(await editor.webview.locator(".card").evaluateAll(faults)).toEqual([]);
    await editor.screenshot(`diagram ${count} ${theme}`);
  }
});
