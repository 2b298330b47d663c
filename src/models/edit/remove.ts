import { liftOut } from "../../edn/edit-layout";
import type { Node } from "../../edn/node";
import { toKeyword } from "../../schema/names";
import type { Address } from "../model-edit";
import type { EditOf } from "./add";
import { describeAddress, requireDeclaration, requireWritten } from "./addresses";
import { consequencesOf, typesThatOutlive } from "./dependants";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { writeTypes } from "./field-types";
import { addToTopLevel } from "./forms";
import { removeTidily } from "./remove-tidily";

export function unlist(draft: Draft, { target }: EditOf<"unlist">): Draft {
  return amend(draft, removeTidily(draft.file, [requireWritten(draft.file, target).form]));
}

export function remove(start: Draft, target: Address): Draft {
  const declaration = requireDeclaration(start.file, target);
  const consequences = consequencesOf(start.file, declaration);
  const blockers = consequences.filter(({ effect }) => effect === "blocks");
  if (blockers.length > 0) {
    const users = [...new Set(blockers.map(({ description }) => description))];
    refuse(
      `The ${describeAddress(target)} is needed by ${users.join(", ")}. Change or remove ${users.length > 1 ? "those" : "that"} first.`,
    );
  }
  const types = typesThatOutlive(start.file, declaration).map(({ form }) =>
    liftOut(start.file.document, form),
  );

  const unlinked = consequences.filter(
    ({ address, nodes }) => address.kind === "field" && nodes.some(isForeignKey),
  );
  const typed = writeTypes(
    start,
    unlinked.map(({ address }) => address),
  );
  const doomed = requireDeclaration(typed.file, target);
  const nodes = consequencesOf(typed.file, doomed).flatMap((consequence) => consequence.nodes);
  const removed = amend(typed, removeTidily(typed.file, [doomed.form, ...nodes]));
  return types.reduce((draft, source) => addToTopLevel(draft, "type", source), removed);
}

function isForeignKey(key: Node): boolean {
  return key.kind === "keyword" && toKeyword(key.name) === "foreign-key";
}
