import { type FoldingRange, FoldingRangeKind } from "vscode-languageserver";
import { isCollection, type Node } from "../../edn/node";
import type { Analysis } from "../analysis";

export function foldingRanges(analysis: Analysis): FoldingRange[] {
  return [...formFolds(analysis), ...commentFolds(analysis)].sort(
    (left, right) => left.startLine - right.startLine,
  );
}

/** Editors show one fold a line, so the outermost form that starts there gets it. */
function formFolds({ source, file }: Analysis): FoldingRange[] {
  const folds = new Map<number, FoldingRange>();
  const visitItems = (node: Node): void => {
    if (!isCollection(node)) return;
    node.items.forEach((item, index) => {
      if (!isCollection(item)) return;
      // A value folds into the line of its key.
      const head = node.kind === "map" && index % 2 === 1 ? (node.items[index - 1] ?? item) : item;
      const startLine = source.positionAt(head.start).line;
      const endLine = source.positionAt(item.end).line;
      if (endLine === startLine) return;
      if (!folds.has(startLine)) folds.set(startLine, { startLine, endLine });
      visitItems(item);
    });
  };
  // The file's own map has no fold: it would take the line of the first model.
  file.document.forms.forEach(visitItems);
  return [...folds.values()];
}

function commentFolds({ source, file }: Analysis): FoldingRange[] {
  const folds: FoldingRange[] = [];
  for (const trivia of file.document.trivia) {
    const start = source.positionAt(trivia.start);
    const before = file.document.text.slice(trivia.start - start.character, trivia.start);
    if (before.trim() !== "") continue;
    const endLine = source.positionAt(trivia.end).line;
    const last = folds.at(-1);
    if (last?.endLine === start.line - 1) last.endLine = endLine;
    else folds.push({ startLine: start.line, endLine, kind: FoldingRangeKind.Comment });
  }
  return folds.filter((fold) => fold.endLine > fold.startLine);
}
