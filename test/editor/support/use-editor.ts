import { afterAll, afterEach, beforeAll } from "vitest";
import { launchEditor } from "../../../scripts/vscode/launch-editor.mjs";
import { Workbench } from "../../../scripts/vscode/workbench.mjs";

type Options = Parameters<typeof launchEditor>[0];

/**
 * One real VS Code for all the tests of a file, with `files` as its workspace.
 * A test that fails leaves a screenshot in test-results/.
 */
export function useEditor(options: Options | (() => Options | Promise<Options>)) {
  const editor = new Workbench();
  beforeAll(async () => {
    await launchEditor(typeof options === "function" ? await options() : options, editor);
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === "fail") await editor.screenshot(`failed ${task.name}`);
  });
  afterAll(() => editor.close?.());
  return editor;
}
