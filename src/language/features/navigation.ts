import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
} from "vscode-languageserver";
import type { Span } from "../../edn/node";
import { findDeclaration } from "../../models/edit/addresses";
import type { Address } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import type { Analysis } from "../analysis";
import { mentionAt, nameSpanOf } from "../names";
import { locationOf, rangeOf } from "../ranges";

export function definition({ source, file }: Analysis, offset: number): Location[] {
  const mention = mentionAt(file, offset);
  const origin = mention && originOf(file, mention.address);
  return origin ? [locationOf(source, origin)] : [];
}

/** What a trait makes has no declaration, so it leads to the trait. */
function originOf(file: ModelsFile, address: Address): Span | undefined {
  const declaration = findDeclaration(file, address);
  if (declaration) return nameSpanOf(declaration);
  const span = file.sourceMap.spanOf({ owner: address });
  return span.end > span.start ? span : undefined;
}

interface Occurrence extends Span {
  readonly declares: boolean;
}

function occurrences(file: ModelsFile, offset: number): Occurrence[] {
  const address = mentionAt(file, offset)?.address;
  if (!address) return [];
  const declaration = findDeclaration(file, address);
  return [
    ...(declaration ? [{ ...nameSpanOf(declaration), declares: true }] : []),
    ...file.sourceMap
      .referencesTo(address)
      .map(({ start, end }) => ({ start, end, declares: false })),
  ].sort((left, right) => left.start - right.start);
}

export function references(
  { source, file }: Analysis,
  offset: number,
  withDeclaration: boolean,
): Location[] {
  return occurrences(file, offset)
    .filter(({ declares }) => withDeclaration || !declares)
    .map((span) => locationOf(source, span));
}

export function highlights({ source, file }: Analysis, offset: number): DocumentHighlight[] {
  return occurrences(file, offset).map((occurrence) => ({
    range: rangeOf(source, occurrence),
    kind: occurrence.declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}
