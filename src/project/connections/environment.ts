import { parse } from "dotenv";
import { join } from "node:path";
import type { Environment } from "../../database/connection/parameters";
import { readTextFileIfPresent, type TextFile } from "../files/text-file";
import type { Project } from "../project";
import { locateProblems, ProjectError } from "../project-error";

const ASSIGNMENT = /^[^\S\r\n]*(?:export\s+)?([\w.-]+)\s*=[^\S\r\n]*(.*)/gm;
const REFERENCE = /\$\{(\w+)(?::-([^}]*))?\}/g;

/**
 * The variables of the `.env` at the project's root, overridden by those of the process. Each is
 * checked only when it is looked up, since most belong to the application, which has its own rules.
 */
export function environmentOf(project: Project, own: Environment = process.env): Environment {
  const file = readTextFileIfPresent(join(project.root, ".env"));
  if (!file) return own;
  const marker = file.text.search(/^<{7}\s/m);
  if (marker >= 0) {
    const message = "A merge conflict starts here. Keep one side, without the markers.";
    refuse(file, marker, "merge-conflict", message);
  }
  const values = new Map(Object.entries(parse(file.text)));

  const valueOf = (name: string, within: readonly string[] = []): string | undefined => {
    if (own[name] !== undefined || within.includes(name)) return own[name];
    const { written, start } = checkedAssignment(file, name);
    if (written.startsWith("'")) return values.get(name);
    return values.get(name)?.replace(REFERENCE, (_, other: string, fallback?: string) => {
      const found = valueOf(other, [...within, name]);
      const message = "A ${…} in this value names no variable. Set it, or use single quotes.";
      return found || (fallback ?? found ?? refuse(file, start, "unset-variable", message));
    });
  };

  return new Proxy({}, { get: (_, name) => valueOf(String(name)) });
}

/** dotenv accepts these mistakes, and would give another database or password than was meant. */
function checkedAssignment(file: TextFile, name: string): { written: string; start: number } {
  const match = [...file.text.matchAll(ASSIGNMENT)].findLast(([, key]) => key === name);
  const written = match?.[2] ?? "";
  const start = match ? match.index + match[0].length - written.length : 0;
  if (/^[“”„‘’]/.test(written)) {
    refuse(file, start, "curly-quote", 'This is a curly quote. Use " instead.');
  }
  if (/^(?!["'`])[^#]*(?<!\s)#\S/.test(written)) {
    const message = "A # starts a comment, and cuts this value short. Put the value in quotes.";
    refuse(file, start + written.indexOf("#"), "cut-value", message);
  }
  return { written, start };
}

function refuse({ path, text }: TextFile, start: number, code: string, message: string): never {
  const problem = { start, end: start + 1, code, message, severity: "error" } as const;
  throw new ProjectError(locateProblems(path, text, [problem]));
}
