import { type InlayHint, InlayHintKind } from "vscode-languageserver";
import { insertion } from "../../edn/edit";
import { isCollection, type Span } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { printColumnType } from "../../models/definition";
import { isUnknownType } from "../../models/read/source";
import { touches } from "../../models/source-map/narrowing";
import type { Analysis } from "../analysis";
import { columnAt } from "../names";
import { protocolEdits } from "../ranges";

/** The type of each field that leaves it out, where it would be written. */
export function inlayHints({ source, file }: Analysis, within: Span): InlayHint[] {
  return file.sourceMap.declarationsIn(within).flatMap(({ address, nameNode, form }) => {
    const isInferred = isCollection(form) && form.items[1]?.kind === "map";
    const found = isInferred && touches(nameNode, within) && columnAt(file, address);
    if (!found || isUnknownType(found.field.type)) return [];
    const label = printFlat(printColumnType(found.field.type));
    return {
      position: source.positionAt(nameNode.end),
      label,
      kind: InlayHintKind.Type,
      paddingLeft: true,
      tooltip: `Inferred from ${found.field.foreignKey ? ":foreign-key" : ":example"}.`,
      textEdits: protocolEdits(source, [insertion(nameNode.end, ` ${label}`)]),
    };
  });
}
