import { parse } from "dotenv";
import { join } from "node:path";
import type { Environment } from "../../database/connection/parameters";
import type { Problem } from "../../edn/node";
import { readTextFileIfPresent } from "../files/text-file";
import type { Project } from "../project";
import { placeProblems, throwOnErrors } from "../project-error";

/** The variables of the `.env` at the project's root, under those of the process. */
export function environmentOf(project: Project, own: Environment = process.env): Environment {
  const file = readTextFileIfPresent(join(project.root, ".env"));
  if (!file) return own;
  throwOnErrors(placeProblems(file.path, file.text, mistakesIn(file.text, project)));
  return { ...parse(file.text), ...own };
}

/** dotenv reads past these, and would give another database or password than was meant. */
function mistakesIn(text: string, { settings }: Project): Problem[] {
  const named = settings.connections.flatMap(({ urlEnv, passwordEnv }) => [urlEnv, passwordEnv]);
  const ours = ["DATABASE_URL", "PG[A-Z]+", ...named.filter((name) => name !== undefined)];
  const curlyQuote = new RegExp(`^(?:export\\s+)?(?:${ours.join("|")})\\s*=\\s*[“”„‘’]`, "gm");
  const at = (start: number, code: string, message: string): Problem => {
    return { start, end: start + 1, code, message, severity: "error" };
  };
  return [
    ...[...text.matchAll(/^<{7}(?=\s)/gm)].map(({ index }) =>
      at(
        index,
        "merge-conflict",
        "A merge conflict starts here. Keep one side, without the markers.",
      ),
    ),
    ...[...text.matchAll(curlyQuote)].map((match) =>
      at(match.index + match[0].length - 1, "curly-quote", 'This is a curly quote. Use " instead.'),
    ),
  ];
}
