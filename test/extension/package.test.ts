import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkProject } from "../../src/project/check";
import { locateProject } from "../../src/project/locate-project";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const { commands, menus, configuration, walkthroughs } = manifest.contributes;
const declared: string[] = commands.map(({ command }) => command);

test("menus, links and walkthrough steps name only commands that are declared", () => {
  const named = JSON.stringify(manifest.contributes).matchAll(
    /command(?::|":")(tablewright\.\w+)/gi,
  );
  expect([...named].map(([, id]) => id).filter((id) => !declared.includes(id))).toEqual([]);
});

test("only New Models File is in the palette of every workspace", () => {
  const conditional = menus.commandPalette.map(({ command }) => command);
  expect(declared.filter((id) => !conditional.includes(id))).toEqual(["tablewright.newModelsFile"]);
});

test("every setting is described", () => {
  for (const [name, setting] of Object.entries(configuration.properties)) {
    expect(setting.description ?? setting.markdownDescription, name).toMatch(/\w.*\./);
  }
});

test("the icon and the walkthrough's pages exist, and are shipped", () => {
  const pages = walkthroughs[0].steps.map(({ media }) => media.markdown);
  for (const path of [manifest.icon, ...pages]) {
    expect(existsSync(path), path).toBe(true);
    expect(
      manifest.files.some((shipped) => path.startsWith(shipped)),
      path,
    ).toBe(true);
  }
});

test("the example's migrations are up to date with its models", async () => {
  const checked = await checkProject(locateProject("examples/box-office"));
  expect(checked).toMatchObject({ problems: [], changes: [] });
});
