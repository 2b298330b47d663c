import type { Problem, TextEdit } from "../../edn/node";
import type { DeclarationPath } from "../finding";
import type { ModelsFile } from "../models-file";

export interface Advice {
  readonly at: DeclarationPath;
  readonly message: string;
  readonly fix?: Problem["fix"];
}

export interface AdviceRule {
  /** The code of its problems, by which the settings switch it off. */
  readonly id: string;
  readonly doc: string;
  readonly find: (file: ModelsFile) => Advice[];
}

/** Advice is computed on every edit and seldom applied, so a fix's edits are computed lazily. */
export function lazyFix(title: string, edits: () => readonly TextEdit[]): Problem["fix"] {
  return {
    title,
    get edits() {
      return edits();
    },
  };
}
