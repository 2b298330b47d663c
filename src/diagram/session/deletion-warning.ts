import { describeAddress, modelOf, sameAddress } from "../../models/edit/addresses";
import { dependantsOf } from "../../models/edit/dependants";
import type { Address, ModelEdit } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";

const MAX_LISTED = 12;

/** The confirmation for edits that delete more than the user selected. */
export function deletionWarning(
  file: ModelsFile,
  edits: readonly ModelEdit[],
): { question: string; detail: string } | undefined {
  const targets = edits.flatMap((edit) => (edit.kind === "remove" ? [edit.target] : []));
  const goesAnyway = (address: Address): boolean =>
    targets.some(
      (target) =>
        sameAddress(target, address) ||
        (target.kind === "model" && target.name === modelOf(address)),
    );
  const lines = targets
    .flatMap((target) => dependantsOf(file, target))
    .filter(({ address }) => !goesAnyway(address))
    .map(({ description }) => `• ${description}`);
  const [first, second] = targets;
  if (!first || lines.length === 0) return undefined;
  const rest = lines.length > MAX_LISTED ? [`and ${lines.length - MAX_LISTED} more`] : [];
  const what = second ? `these ${targets.length}` : `the ${describeAddress(first)}`;
  return {
    question: `Delete ${what}?`,
    detail: ["These depend on it, and go too:", ...lines.slice(0, MAX_LISTED), ...rest].join("\n"),
  };
}
