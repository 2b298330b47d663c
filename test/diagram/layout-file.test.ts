import { expect, it } from "vitest";
import { printLayout, readLayout } from "../../src/diagram/layout-file";

const TEXT = `{
  "version": 1,
  "groups": {
    "Sales \\"EU\\"": { "color": "green" }
  },
  "tables": {
    "__proto__": { "x": 0, "y": 0 },
    "billing.invoice": { "x": -20, "y": 11, "group": "Sales \\"EU\\"" },
    "constructor": { "x": 5, "y": 5 }
  },
  "types": {
    "mood": { "x": 1, "y": 2 }
  }
}
`;

it("is sorted, in whole numbers, one table a line, and without empty groups", () => {
  const printed = printLayout({
    groups: [
      { name: "Unused", color: "red" },
      { name: 'Sales "EU"', color: "green" },
    ],
    places: [
      { id: "type:mood", x: 1, y: 2 },
      { id: "table:constructor", x: 5, y: 5 },
      { id: "table:billing.invoice", x: -20.4, y: 10.5, group: 'Sales "EU"' },
      { id: "table:__proto__", x: -0.2, y: 0 },
    ],
  });
  expect(printed).toBe(TEXT);
});

it("reads back what it wrote, whatever the names", () => {
  const reading = readLayout(TEXT);
  expect("layout" in reading && printLayout(reading.layout)).toBe(TEXT);
});

it.each([
  ["<<<<<<< HEAD\n{}\n=======\n{}\n>>>>>>> other", "merge conflict"],
  ['{"tables": {', "not valid JSON"],
  ['{"version": 2}', "newer"],
  ['{"tables": {"a": {"x": "1", "y": 2}}}', '"tables"'],
  ['{"notes": []}', '"notes"'],
  ['{"tables": {"“a”": {}},\n“types”: {}}', "a curly quote on line 2"],
  ['{\n\n\u00a0"tables": {}}', "no-break or invisible space on line 3"],
  ['{\n"tables": {},\n}', "not valid JSON on line 3"],
  ['{"tables": {"book": {"x": 1, "y": "2"}}}', '"tables" > "book" > "y"'],
  ["[]", "no layout"],
  ["null", "no layout"],
])("reports %j", (text, problem) => {
  expect(readLayout(text)).toEqual({ problem: expect.stringContaining(problem) });
});
