import type { Locator } from "playwright-core";
import { expect } from "vitest";
import type { Workbench } from "../../../scripts/vscode/workbench.mjs";

export const MODELS = "db/models.edn";
export const LAYOUT = "db/models.layout.json";

/** The diagram of db/models.edn, worked by mouse and keyboard. */
export function diagramOf(editor: Workbench) {
  let resets = 0;
  let opened = 0;
  const card = (name: string) => editor.webview.locator(`[data-card="${name}"]`);
  const middle = async (part: Locator) => {
    const box = (await part.boundingBox())!;
    return [box.x + box.width / 2, box.y + box.height / 2] as const;
  };
  const drag = async (from: readonly [number, number], to: readonly [number, number]) => {
    const { mouse } = editor.page;
    await mouse.move(...from);
    await mouse.down();
    await mouse.move(from[0] + 4, from[1] + 4, { steps: 2 });
    await mouse.move(...to, { steps: 4 });
    await mouse.up();
  };
  const diagram = {
    card,
    title: (name: string) => card(name).locator(".title"),
    row: (table: string, name: string) => card(table).locator(`[data-row="${name}"]`),
    edge: (description: string) => editor.webview.getByRole("img", { name: description }),
    button: (name: string) => editor.webview.getByRole("button", { name, exact: true }),
    notice: (hasText: string) => editor.webview.locator(".notice", { hasText }),
    get inspector() {
      return editor.webview.getByRole("complementary", { name: "Inspector" });
    },
    cards: () =>
      editor.webview
        .locator("[data-card]")
        .evaluateAll((all) => all.map((one) => one.getAttribute("data-card")).sort()),
    /** Where a card is drawn, in the diagram's own coordinates. */
    async place(name: string) {
      const style = await card(name).locator("..").getAttribute("style");
      const [, x, y] = /translate\((.*?)px, (.*?)px\)/.exec(style!)!;
      return { x: Number(x), y: Number(y) };
    },
    async press(...keys: string[]) {
      for (const key of keys) await editor.page.keyboard.press(key);
    },
    /** Types into the input that has just taken the focus. */
    async type(label: string, text: string) {
      await editor.webview
        .getByLabel(label, { exact: true })
        .and(editor.webview.locator(":focus"))
        .waitFor();
      for (const part of text.split(/(\t)/)) {
        await (part === "\t" ? diagram.press("Tab") : editor.page.keyboard.type(part));
      }
    },
    async menu(label: string) {
      await editor.webview.getByRole("menu").getByLabel(label).click();
    },
    drag,
    dragTo: async (from: Locator, to: Locator) => drag(await middle(from), await middle(to)),
    async dragBy(part: Locator, across: number, down: number) {
      const [x, y] = await middle(part);
      await drag([x, y], [x + across, y + down]);
    },
    /** Clicks an edge halfway along its line. */
    async clickEdge(description: string) {
      const [x, y] = await diagram
        .edge(description)
        .locator(".line")
        .evaluate((line: SVGPathElement) => {
          const { x, y } = line
            .getPointAtLength(line.getTotalLength() / 2)
            .matrixTransform(line.getScreenCTM()!);
          return [x, y] as const;
        });
      const frame = (await editor.webview.locator("#root").boundingBox())!;
      await editor.page.mouse.click(frame.x + x, frame.y + y);
    },
    async open() {
      // Opening the text starts the extension. Later on, the list of files would reopen the diagram.
      if (opened++ === 0) await editor.open(MODELS);
      await editor.command("Tablewright: Open Diagram");
      await editor.webview.locator("[data-card], .overview, .placeholder h1").first().waitFor();
    },
    async fit() {
      await editor.webview.locator(".canvas").focus();
      await diagram.press("0");
    },
    /**
     * Puts the text back, and gives it. Its table comment "Case" gets a new number, by which
     * the test knows that the diagram has caught up.
     */
    async reset(models: string) {
      await editor.webview.locator(".canvas").focus();
      await diagram.press("Escape", "Escape", "Escape", "Escape", "1");
      if (await diagram.inspector.isVisible()) await diagram.press("i");
      const text = models.replace('"Case"', `"Case ${++resets}"`);
      await editor.setText(MODELS, text);
      await editor.webview.getByLabel(new RegExp(`Case ${resets}$`)).waitFor({ state: "attached" });
      await diagram.fit();
      return text;
    },
    expectText: () => expect.poll(() => editor.text(MODELS)),
  };
  return diagram;
}
