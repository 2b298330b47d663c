// Mermaid's own parser needs a DOM.
// @vitest-environment jsdom
import mermaid from "mermaid";
import { expect, test } from "vitest";
import { exportSchema } from "../../../src/project/export/export";
import { AWKWARD, EVERY_TYPE, schemaOf } from "../../support/sample-schemas";

interface Diagram {
  getEntities(): Map<string, { attributes: { name: string; keys: string[] }[] }>;
  getRelationships(): { relSpec: { cardA: string; cardB: string } }[];
}

async function parsed(models: string) {
  const text = exportSchema(schemaOf(models), "mermaid", "");
  expect(await mermaid.parse(text)).toEqual({ diagramType: "er", config: {} });
  return (await mermaid.mermaidAPI.getDiagramFromText(text)).db as Diagram;
}

test.each([EVERY_TYPE, AWKWARD, "{}"])(
  "Mermaid reads every table with every column (%#)",
  async (models) => {
    const entities = [...(await parsed(models)).getEntities().values()];
    const tables = [...schemaOf(models).tables.values()];
    expect(entities.map(({ attributes }) => attributes.length)).toEqual(
      tables.map(({ fields }) => fields.length),
    );
  },
);

test("relationships show one or many, and optional or required", async () => {
  const ends = (await parsed(AWKWARD))
    .getRelationships()
    .map(({ relSpec }) => `${relSpec.cardB} to ${relSpec.cardA}`);
  expect(ends).toEqual([
    "ZERO_OR_ONE to ZERO_OR_MORE",
    "ZERO_OR_ONE to ZERO_OR_MORE",
    "ONLY_ONE to ZERO_OR_ONE",
    "ZERO_OR_ONE to ZERO_OR_MORE",
  ]);
});
