import type { Name } from "../schema/names";

export interface HintProblem {
  readonly severity: "error";
  readonly code: string;
  readonly message: string;
  readonly subject: { readonly table?: Name; readonly field?: Name };
}

export function hintProblem(
  code: string,
  message: string,
  subject: HintProblem["subject"],
): HintProblem {
  return { severity: "error", code, message, subject };
}
