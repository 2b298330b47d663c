import { objectsOf, TOP_LEVEL_LISTS } from "../../schema/kinds";
import { type Name, type Named, toKeyword } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import type { Schema } from "../../schema/schema";
import type { Finding, DeclarationPath } from "../finding";
import type { NameKind } from "../model-edit";
import { listWords, nearest } from "../problems";

/** A name as a message shows it. */
export function keyword(name: Name): string {
  return `:${toKeyword(name)}`;
}

function whereDeclared(kind: NameKind): string {
  if (kind === "model") return "Declare it, or correct the name.";
  return `Declare it under ${kind === "type" ? ":types or " : ""}:db/${TOP_LEVEL_LISTS[kind]}.`;
}

/** Suggestions are cached: each reads all names, and a renamed model may be missed many times. */
const guessesIn = memoize<ReadonlyMap<Name, unknown>, Map<Name, Name | undefined>>(() => new Map());
const MOST_GUESSES = 100;

export function unknownName(
  at: DeclarationPath,
  kind: NameKind,
  name: Name,
  schema: Schema,
): Finding {
  const path = { ...at, use: { kind, name } };
  const code = `unknown-${kind}`;
  if (kind === "model" && schema.views.has(name)) {
    return {
      at: path,
      code,
      message: `${keyword(name)} is a view, and only a table will do here.`,
    };
  }
  const known = objectsOf(schema, kind === "model" ? "table" : kind);
  const guesses = guessesIn(known);
  if (!guesses.has(name) && guesses.size < MOST_GUESSES) {
    guesses.set(
      name,
      [...known.keys()].find((other) => other.endsWith(`.${name}`)) ?? nearest(name, known.keys()),
    );
  }
  const meant = guesses.get(name);
  return suggest(path, code, `Unknown ${kind} ${keyword(name)}.`, meant, whereDeclared(kind));
}

export function unknownField(
  at: DeclarationPath,
  name: Name,
  model: Name,
  fields: readonly Named[],
): Finding {
  const names = fields.map((field) => field.name);
  const wayOut =
    names.length > 0 ? `Use ${listWords(names.map(keyword))}.` : "Add the field to it.";
  const cause = `Unknown field ${keyword(name)} in ${keyword(model)}.`;
  return suggest(
    { ...at, use: { kind: "field", name } },
    "unknown-field",
    cause,
    nearest(name, names),
    wayOut,
  );
}

function suggest(
  at: DeclarationPath,
  code: string,
  cause: string,
  meant: Name | undefined,
  wayOut: string,
): Finding {
  if (meant === undefined) return { at, code, message: `${cause} ${wayOut}` };
  return {
    at,
    code,
    message: `${cause} Did you mean ${keyword(meant)}?`,
    changeTo: toKeyword(meant),
  };
}
