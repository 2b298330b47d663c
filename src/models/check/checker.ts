import type { ColumnType } from "../../schema/column-type";
import type { Schema } from "../../schema/schema";
import { printFlat } from "../../edn/print";
import { printColumnType } from "../codec/column-type";
import type { Finding, DeclarationPath } from "../finding";
import type { Owner } from "../model-edit";

export interface Checker {
  readonly schema: Schema;
  /** The keys of declarations that could not be read, and have been reported already. */
  readonly unread: ReadonlySet<string>;
  readonly findings: Finding[];
}

export function report(
  { findings }: Checker,
  at: DeclarationPath,
  code: string,
  message: string,
): void {
  findings.push({ at, code, message });
}

/** Gives a function that reports an option which contradicts the rest of this declaration. */
export function contradictionsOf(
  checker: Checker,
  owner: Owner,
): (option: string, message: string) => void {
  return (option, message) => report(checker, { owner, option }, "contradiction", message);
}

/** A type as a message shows it. */
export function typeText(type: ColumnType): string {
  return printFlat(printColumnType(type));
}
