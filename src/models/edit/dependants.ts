import type { Address } from "../model-edit";
import type { ModelsFile } from "../models-file";

export interface Dependant {
  readonly address: Address;
  /** What removing the target does to it. One that `blocks` makes the removal a refusal. */
  readonly effect: "removed" | "changed" | "blocks";
  /** Such as "the foreign key of book.author-id". */
  readonly description: string;
}

export function dependantsOf(file: ModelsFile, address: Address): Dependant[] {
  void [file, address];
  return [];
}
