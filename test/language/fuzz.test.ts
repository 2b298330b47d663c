// FUZZ_RUNS=20000 FUZZ_SEED=2 npx vitest run test/language/fuzz runs it for longer.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { DocumentSymbol, Position, Range, TextEdit } from "vscode-languageserver";
import { editOf, quickFixes, refactorings } from "../../src/language/features/code-actions";
import { completion } from "../../src/language/features/completion";
import { foldingRanges } from "../../src/language/features/folding";
import { formatting } from "../../src/language/features/formatting";
import { hover } from "../../src/language/features/hover";
import { inlayHints } from "../../src/language/features/inlay-hints";
import { definition, highlights, references } from "../../src/language/features/navigation";
import { outline, workspaceSymbols } from "../../src/language/features/outline";
import { prepareRename, rename } from "../../src/language/features/rename";
import { selectionRange } from "../../src/language/features/selection";
import { semanticTokens } from "../../src/language/features/semantic-tokens";
import { pendingOf } from "../../src/language/pending";
import { UserError } from "../../src/language/refusal";
import { advise } from "../../src/models/advice/advise";
import { readModels } from "../../src/models/read-models";
import { edited, fixtureOf } from "./check";
import { WHOLE_LANGUAGE } from "./whole-language";

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const { schema: migrated, problems: mistakes } = readModels(WHOLE_LANGUAGE);

function mayRefuse(request: () => unknown) {
  try {
    request();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

const inOrder = (...positions: Position[]) =>
  positions.every((one, index) => {
    const next = positions[index + 1] ?? one;
    return one.line < next.line || (one.line === next.line && one.character <= next.character);
  });

/** VS Code throws a whole outline away for one symbol like this. */
const isMalformed = ({
  name,
  range,
  selectionRange: inner,
  children = [],
}: DocumentSymbol): boolean =>
  name === "" ||
  !inOrder(range.start, inner.start, inner.end, range.end) ||
  children.some(isMalformed);

function askEverything(text: string, offset: number) {
  const at = { ...fixtureOf(text.replaceAll("$", "")), migrated };
  const { source, file } = at;
  const whole = { start: 0, end: text.length };
  const marks = file.problems.length === 0 ? pendingOf(file, migrated).marks : [];
  const problems = [...file.problems, ...advise(file), ...marks];
  expect(
    problems.filter(({ start, end }) => start < 0 || end < start || end > text.length),
  ).toEqual([]);

  const cursor = source.positionAt(offset);
  const fits = ({ start, end }: Range) => start.line === end.line && inOrder(start, cursor, end);
  const { items } = completion(at, offset, { snippets: true, migrated: () => migrated });
  expect(items.filter(({ textEdit }) => !fits((textEdit as TextEdit).range))).toEqual([]);
  expect(outline(at).filter(isMalformed)).toEqual([]);
  const tokens = (all: string) => all.replace(/[\s,]/g, "");
  expect(tokens(edited(at, formatting(at)))).toBe(tokens(source.getText()));

  for (const request of [hover, definition, highlights, selectionRange]) request(at, offset);
  references(at, offset, true);
  foldingRanges(at);
  inlayHints(at, whole);
  semanticTokens(at, whole);
  workspaceSymbols([at], "id");
  mayRefuse(() => prepareRename(at, offset));
  mayRefuse(() => rename(at, offset, "renamed", migrated));
  for (const { edit, data } of [
    ...quickFixes(source, problems, whole),
    ...refactorings(at, offset),
  ]) {
    if (edit) edited(at, edit.changes![source.uri]!);
    else mayRefuse(() => editOf(at, data!.edit, migrated));
  }
}

describe("no request throws or hangs", { timeout: 120_000 + RUNS * 200 }, () => {
  it("starts from a valid file", () => expect(mistakes).toEqual([]));

  it("on any prefix of it", () => {
    const step = process.env.FUZZ_RUNS ? 1 : 7;
    for (let end = SEED % step; end <= WHOLE_LANGUAGE.length; end += step) {
      const prefix = WHOLE_LANGUAGE.slice(0, end);
      expect(() => askEverything(prefix, end), prefix.slice(-80)).not.toThrow();
    }
  });

  it("on any mutation of it", () => {
    const pieces = WHOLE_LANGUAGE.match(/"[^"]*"|[^\s[\]{}"]+|[^]/g)!;
    const strays = [
      "",
      ...'[]{}()":;#/\\\n\r',
      "#_",
      "#{",
      "nil",
      "[]",
      "{}",
      "\u00a0",
      "😀",
      ":constructor",
      ":__proto__",
    ];
    const mutation = fc.tuple(
      fc.noBias(fc.nat(pieces.length - 1)),
      fc.oneof(fc.constantFrom(...strays), fc.noBias(fc.constantFrom(...new Set(pieces)))),
    );
    const mutations = fc.array(mutation, { minLength: 1, maxLength: 3 });
    const property = fc.property(mutations, fc.integer({ min: -40, max: 40 }), (changes, shift) => {
      const mutated = [...pieces];
      for (const [index, piece] of changes) mutated[index] = piece;
      const text = mutated.join("");
      const near = mutated.slice(0, changes[0]![0] + 1).join("").length + shift;
      askEverything(text, Math.max(0, Math.min(text.length, near)));
    });
    fc.assert(property, { seed: SEED, numRuns: RUNS });
  });
});
