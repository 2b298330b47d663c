import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import type { Problem } from "../../src/edn/node";
import { parse } from "../../src/edn/parse";
import { readValue } from "../../src/models/codec/read-options";
import { readColumnType, readExpression } from "../../src/models/definition";
import * as language from "../../src/models/language/language";
import { emptyNotes } from "../../src/models/read/source";
import { readDeclarations } from "../../src/models/read/read-declarations";

const { DECLARATIONS, FUNCTIONS, MODEL_OPTIONS, OPERATORS, TOP_LEVEL_OPTIONS, TRAITS, TYPE_FORMS } =
  language;

function withInner(options: readonly language.Option[]): language.Option[] {
  return options.flatMap((option) => [
    option,
    ...("options" in option.value ? withInner(option.value.options) : []),
  ]);
}

test("every example in the table reads without a problem", () => {
  const problems: Problem[] = [];
  const node = (example: string) => {
    const document = parse(example);
    problems.push(...document.problems);
    return document.forms[0]!;
  };
  const forms = Object.entries(DECLARATIONS).flatMap(([kind, form]) =>
    (form.variants ?? [form]).map((own) => ({ ...own, kind: kind as language.DeclarationKind })),
  );
  const options = [
    ...MODEL_OPTIONS,
    ...TOP_LEVEL_OPTIONS,
    ...[...forms, ...TRAITS].flatMap((own) => own.options),
  ];
  for (const { example, value } of withInner(options))
    expect(readValue(node(example), value, problems), example).toBeDefined();
  for (const { kind, example } of forms)
    readDeclarations(kind, [node(example)], "a", { problems, notes: emptyNotes() });
  for (const { example } of [...OPERATORS, ...FUNCTIONS]) readExpression(node(example), problems);
  for (const { example } of TYPE_FORMS) readColumnType(node(example), problems);
  expect(problems).toEqual([]);
});

test("the table is plain data", () => {
  const data = Object.values(language).filter((value) => typeof value !== "function");
  expect(JSON.parse(JSON.stringify(data))).toEqual(data);
});

test("docs/models.md is current; if not, run node scripts/models-reference.mjs", () => {
  expect(
    execFileSync(process.execPath, ["scripts/models-reference.mjs", "--check"], {
      encoding: "utf8",
    }),
  ).toBe("docs/models.md is current.\n");
}, 60_000);
