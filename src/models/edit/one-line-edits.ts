// Model edits as words on a command line.
import type { Schema } from "../../schema/schema";
import type { ModelsFile } from "../models-file";
import { listWords } from "../problems";
import { didYouMean } from "./addresses";
import { withEdits } from "./apply-model-edit";
import { type Draft, draftOf, resultOf } from "./draft";
import { type EditResult, orRefusal, Refusal, refuse } from "./edit-result";
import { refuseNewErrors } from "./new-errors";
import { addTable, COMMANDS, type DeferredEdits, type Words } from "./one-line/commands";
import { splitWords } from "./one-line/words";

/** The forms of a one-line edit, for `--help`. */
export const ONE_LINE_USAGE: readonly string[] = COMMANDS.map(({ usage }) => usage);

/** Each line sees the result of the one before. Only the last must leave the file without errors. */
export function applyOneLineEdits(
  file: ModelsFile,
  lines: readonly string[],
  migrated?: Schema,
): EditResult {
  return orRefusal(() => {
    const draft = lines.reduce((before, line) => {
      try {
        return withSteps(before, stepsOf(line), migrated);
      } catch (error) {
        throw error instanceof Refusal
          ? new Refusal(`In the edit "${line}": ${error.message}`)
          : error;
      }
    }, draftOf(file));
    refuseNewErrors(file, draft, "anywhere");
    return resultOf(file, draft);
  });
}

/** Adds a model from words such as `title:text` and `author:references`. */
export function addModelFromWords(
  file: ModelsFile,
  name: string,
  columns: readonly string[],
): EditResult {
  return orRefusal(() => resultOf(file, withSteps(draftOf(file), addTable(name, columns))));
}

function withSteps(start: Draft, steps: readonly DeferredEdits[], migrated?: Schema): Draft {
  return steps.reduce((draft, step) => withEdits(draft, step(draft.file), migrated), start);
}

/** Pairs of words that count as one, and synonyms of the commands' words. */
const PAIRS = ["not null", "primary key", "double precision"];
const SYNONYMS = {
  remove: "drop",
  create: "add",
  change: "alter",
  model: "table",
  field: "column",
};

function stepsOf(line: string): readonly DeferredEdits[] {
  const [typed = "", ...words] = joinPairs(splitWords(line, /\s/));
  const name = typed
    .toLowerCase()
    .split(/[-_]/)
    .map((part) => Object.entries(SYNONYMS).find(([other]) => other === part)?.[1] ?? part)
    .join("-");
  const command = COMMANDS.find(({ usage }) => usage.startsWith(`${name} `));
  if (!command) {
    const names = COMMANDS.map(({ usage }) => usage.replace(/ .*/, ""));
    refuse(
      `There is no such edit.${didYouMean(typed, names) || ` Start with ${listWords(names)}.`}`,
    );
  }
  const needed = command.usage.split(" ").filter((word) => !word.startsWith("[")).length - 1;
  const takesMore = command.usage.endsWith("...]");
  if (!hasEnough(words, needed) || (words.length > needed && !takesMore))
    refuse(`Write it as: ${command.usage}`);
  return command.steps(words);
}

function hasEnough(words: readonly string[], needed: number): words is Words {
  return words.length >= needed;
}

function joinPairs(words: readonly string[]): string[] {
  return words.reduce<string[]>((joined, word) => {
    const pair = `${joined.at(-1)} ${word}`.toLowerCase();
    return PAIRS.includes(pair) ? joined.with(-1, pair.replace(" ", "-")) : [...joined, word];
  }, []);
}
