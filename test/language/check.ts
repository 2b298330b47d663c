import { expect } from "vitest";
import type { Range, TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis } from "../../src/language/analysis";
import { readModels } from "../../src/models/read-models";
import { EMPTY_SCHEMA, type Schema } from "../../src/schema/schema";

export const CURSOR = "$0";

export interface Fixture extends Analysis {
  readonly offset: number;
  /** The schema after the last migration. */
  readonly migrated: Schema;
}

export function fixtureOf(marked: string, migrated?: string): Fixture {
  const text = marked.replace(CURSOR, "");
  return {
    source: TextDocument.create("file:///models.edn", "clojure", 1, text),
    file: readModels(text),
    offset: marked.indexOf(CURSOR),
    migrated: migrated === undefined ? EMPTY_SCHEMA : readModels(migrated).schema,
  };
}

/**
 * Runs a feature on models with `$0` at the cursor, and compares what it gives.
 * With `[migrated, models]`, the first is the models as the last migration left them.
 */
export function check(
  feature: (fixture: Fixture) => unknown,
  models: string | [migrated: string, models: string],
  expected: unknown,
) {
  const fixture = typeof models === "string" ? fixtureOf(models) : fixtureOf(models[1], models[0]);
  expect(feature(fixture)).toEqual(expected);
}

export function edited({ source }: Analysis, edits: readonly TextEdit[]) {
  return TextDocument.applyEdits(source, [...edits]);
}

/** The text with `«` and `»` around each range. */
export function underlined(analysis: Analysis, ranges: readonly Range[]) {
  const edits = ranges.map((range) => ({ range, newText: `«${analysis.source.getText(range)}»` }));
  return edited(analysis, edits);
}

export const including = (...items: unknown[]) => expect.arrayContaining(items);
export const lacking = (item: unknown) => expect.not.arrayContaining([item]);
export const saying = (text: string) => expect.stringContaining(text);
