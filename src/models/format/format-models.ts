// The formatter changes only the white space between tokens, so nothing else can be lost.
// It keeps the author's line breaks, adds those of the usual layout, and indents as Clojure does.
import {
  type CollectionNode,
  type Document,
  entriesOf,
  isCollection,
  type Node,
  type TextEdit,
} from "../../edn/node";
import { BRACKETS, LINE_WIDTH, printFlat } from "../../edn/print";
import { touches } from "../source-map/narrowing";
import { Layout } from "./layout";
import { type Role, roleOfItem } from "./role";

export function formattingEdits(document: Document): TextEdit[] {
  const layout = new Layout(document);
  if (document.problems.length > 0) layOutSoundModels(layout, document);
  else layOutFile(layout, document);
  return layout.edits;
}

function layOutFile(layout: Layout, { forms, text }: Document): void {
  for (const form of forms) {
    layout.moveTo(form.start, 0, true);
    layOut(layout, form, form.kind === "map" ? "root" : "other");
  }
  layout.finish(text.length);
}

/** Indentation is the only sign of where a missing bracket belongs, so broken models are left. */
function layOutSoundModels(layout: Layout, { forms: [root], problems }: Document): void {
  if (root?.kind !== "map") return;
  root.items.forEach((item, index) => {
    if (index % 2 === 0 || problems.some((problem) => touches(problem, item))) return;
    layout.jumpTo(item.start);
    layOut(layout, item, roleOfItem(root, "root", index));
  });
}

function layOut(layout: Layout, node: Node, role: Role): void {
  if (!isCollection(node)) return layout.keep(node.end);
  const [open] = BRACKETS[node.kind];
  const spread = role !== "other" || isLongMap(layout, node);
  const step = node.kind === "map" ? 2 : 1;
  layout.open(node.start + open.length);
  const indent = layout.column;
  node.items.forEach((item, index) => {
    layout.moveTo(item.start, indent, spread && index > 0 && index % step === 0);
    layOut(layout, item, roleOfItem(node, role, index));
  });
  layout.close(node.end - 1, indent);
}

function isLongMap(layout: Layout, node: CollectionNode): boolean {
  return (
    node.kind === "map" &&
    entriesOf(node).length > 1 &&
    layout.isOnOneLine(node) &&
    layout.column + printFlat(node).length > LINE_WIDTH
  );
}
