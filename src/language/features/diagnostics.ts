import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Problem } from "../../edn/node";
import { rangeOf } from "../ranges";

export function diagnosticOf(source: TextDocument, problem: Problem): Diagnostic {
  return {
    range: rangeOf(source, problem),
    severity: problem.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: problem.code,
    source: "tablewright",
    message: problem.message,
  };
}
