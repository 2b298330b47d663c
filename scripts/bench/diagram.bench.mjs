// The diagram in a real VS Code, in a headless browser. Times are taken inside the page, from
// the click or key to the frame that shows the result.
import { launchEditor } from "../vscode/launch-editor.mjs";
import { largeModels } from "./support/large-schema.mjs";
import { percentile, RUNS } from "./support/measure.mjs";

const MOVES = 90;
const MOVE = { type: "mouseMoved", button: "left", buttons: 1 };
const EDITS = 9;
/** Long enough for VS Code to finish with the step before. */
const SETTLE = 1500;

function row(name, milliseconds, limit) {
  const measured = `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;
  return { name, measured, target: `≤ ${limit} ms`, met: milliseconds <= limit };
}

const lastInput = (editor) => editor.page.evaluate(() => window.lastInput);
const inDiagram = (editor, work, argument) =>
  editor.webview.locator("#root").evaluate(work, argument);

/** With the text open: from the command to the first frame with the cards and all their edges. */
async function open(editor, count) {
  await editor.closeAll();
  await editor.setText("models.edn", largeModels(count));
  await editor.open("models.edn");
  await editor.goTo(1);
  await editor.page.locator(".codelens-decoration", { hasText: `${2 * count} changes` }).waitFor();
  await editor.page.waitForTimeout(SETTLE);
  await editor.command("Tablewright: Open Diagram");
  const shown = await inDiagram(
    editor,
    async (root, edges) => {
      let observer;
      await new Promise((resolve) => {
        const look = () =>
          root.querySelector(`.edge, .overview[data-edges="${edges}"]`) && resolve();
        observer = new MutationObserver(look);
        observer.observe(root, { subtree: true, childList: true, attributes: true });
        look();
      });
      await new Promise(requestAnimationFrame);
      observer.disconnect();
      return Date.now();
    },
    2 * count,
  );
  return shown - (await lastInput(editor));
}

async function medianOpening(editor, count) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await open(editor, count));
  return percentile(times, 0.5);
}

/** The median time between the frames in which the element moved, during a drag from a point. */
async function medianFrame(editor, selector, { x, y }) {
  const { mouse } = editor.page;
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + 6, y + 6, { steps: 3 });
  await inDiagram(
    editor,
    (root, moving) => {
      const times = (window.frameTimes = []);
      let last;
      const tick = (time) => {
        const { transform } = root.querySelector(moving).style;
        if (transform !== last) times.push(time);
        last = transform;
        if (window.frameTimes === times) requestAnimationFrame(tick);
      };
      requestAnimationFrame(tick);
    },
    selector,
  );
  // As from a real mouse, moves keep coming whether or not the page has caught up.
  // Playwright's own moves would each run a script in every frame, to look for drag and drop.
  const browser = await editor.page.context().newCDPSession(editor.page);
  const moves = [];
  for (let step = 0; step < 2 * MOVES; step++) {
    const to = { x: x + 120 * Math.sin(step / 9), y: y + 120 * (1 - Math.cos(step / 9)) };
    moves.push(browser.send("Input.dispatchMouseEvent", { ...MOVE, ...to }));
    await new Promise((resolve) => setTimeout(resolve, 8));
  }
  await Promise.all(moves);
  const times = await inDiagram(editor, () => {
    const all = window.frameTimes;
    window.frameTimes = undefined;
    return all;
  });
  await mouse.up();
  return percentile(
    times.slice(1).map((time, index) => time - times[index]),
    0.5,
  );
}

async function frames(editor, where) {
  const card = await editor.webview.locator(".card.selected").boundingBox();
  const grip = { x: card.x + card.width / 4, y: card.y + Math.min(12, card.height / 2) };
  const dragging = await medianFrame(editor, ".react-flow__node.selected", grip);
  const frame = await editor.webview.locator("#root").boundingBox();
  const ground = await inDiagram(editor, () => {
    for (let x = 150; x < innerWidth; x += 3) {
      if (document.elementFromPoint(x, x).matches(".react-flow__pane")) return x;
    }
    throw new Error("There is no background to pan by.");
  });
  const panning = await medianFrame(editor, ".react-flow__viewport", {
    x: frame.x + ground,
    y: frame.y + ground,
  });
  return [
    row(`diagram, 1,000 tables: median frame, dragging, ${where}`, dragging, 20),
    row(`diagram, 1,000 tables: median frame, panning, ${where}`, panning, 20),
  ];
}

async function find(editor, name) {
  await editor.webview.getByRole("button", { name: "Find table or column" }).click();
  await editor.webview.getByRole("combobox").fill(name);
  await editor.page.keyboard.press("Enter");
  await editor.webview.locator(`.card.selected[data-card="${name}"] .rows`).waitFor();
}

/** Types letters onto a column's name in the text, and watches which cards change. */
async function edits(editor) {
  await find(editor, "table_500");
  await editor.webview.locator('.card.selected [data-row="amount"]').click({ modifiers: ["Alt"] });
  await editor.page.locator(".monaco-editor.focused").waitFor();
  await editor.page.keyboard.press("ArrowRight");
  const times = [];
  const touched = new Set();
  for (let count = 1; count <= EDITS; count++) {
    await editor.page.waitForTimeout(SETTLE);
    await inDiagram(
      editor,
      (root, name) => {
        window.edited = new Promise((resolve) => {
          const cards = [];
          const observer = new MutationObserver((changes) => {
            cards.push(...changes.map(({ target }) => target.closest("[data-card]")?.dataset.card));
            if (!root.querySelector(`[data-row="${name}"]`)) return;
            observer.disconnect();
            requestAnimationFrame(() => resolve({ time: Date.now(), cards }));
          });
          observer.observe(root, { subtree: true, childList: true, attributes: true });
        });
      },
      `amount${"s".repeat(count)}`,
    );
    await editor.page.keyboard.press("s");
    const { time, cards } = await inDiagram(editor, () => window.edited);
    times.push(time - (await lastInput(editor)));
    for (const card of cards) if (card) touched.add(card);
  }
  return [
    row("diagram, 1,000 tables: a text edit shown, median", percentile(times, 0.5), 200),
    {
      name: "diagram, 1,000 tables: cards changed by it",
      measured: String(touched.size),
      target: "1",
      met: touched.size === 1,
    },
  ];
}

export default async function benchmark() {
  const editor = await launchEditor({
    files: { "models.edn": "{}" },
    settings: {
      "editor.quickSuggestions": false,
      // Without a graphics card, masking this style's round corners takes most of every frame.
      "workbench.experimental.modernUI": false,
    },
    viewport: { width: 1920, height: 1080 },
  });
  try {
    await editor.page.evaluate(() => {
      for (const type of ["mouseup", "keydown"]) {
        window.addEventListener(type, () => (window.lastInput = Date.now()), true);
      }
    });
    // The first webview of a window also starts the extension and VS Code's service worker.
    await open(editor, 2);
    const laidOut = await medianOpening(editor, 200);

    await open(editor, 1000);
    await find(editor, "table_500");
    await editor.page.keyboard.press("Shift+ArrowDown");
    while (!editor.list(".").includes("models.layout.json")) await editor.page.waitForTimeout(100);
    const fromSaved = await medianOpening(editor, 1000);

    await find(editor, "table_500");
    const close = await frames(editor, "at 100%");
    await find(editor, "table_500");
    await editor.page.keyboard.press("0");
    await editor.webview.locator(".card.selected.far").waitFor();
    const far = await frames(editor, "all in view");
    return [
      row("diagram, 200 tables: laid out and on screen", laidOut, 2000),
      row("diagram, 1,000 tables: on screen from a saved layout", fromSaved, 3000),
      ...close,
      ...far,
      ...(await edits(editor)),
    ];
  } finally {
    await editor.close();
  }
}
