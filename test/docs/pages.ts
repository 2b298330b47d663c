import { existsSync, readdirSync, readFileSync } from "node:fs";

export interface Block {
  /** Such as `docs/teams.md:12`. */
  place: string;
  language: string;
  text: string;
  /** Another block follows it, with no prose between them. */
  leadsIntoNext: boolean;
}

export const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(page),
);

export function blocksOf(page: string): Block[] {
  const markdown = readFileSync(page, "utf8");
  return [...markdown.matchAll(/^( *)```(\w*)\n([^]*?)^\1```(?=(\s*```)?)/gm)].map((match) => ({
    place: `${page}:${markdown.slice(0, match.index).split("\n").length}`,
    language: match[2]!,
    text: match[3]!.replace(new RegExp(`^${match[1]}`, "gm"), ""),
    leadsIntoNext: match[4] !== undefined,
  }));
}

/** The arguments of each `tablewright` command in some lines of shell, up to any pipe or comment. */
export function commandsIn(shell: string): string[][] {
  const lines = shell.replaceAll("\\\n", " ").split(/\n|&&/);
  return lines.flatMap((line) => {
    const words = line.match(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\S)+/g) ?? [];
    const start = words.findIndex((word) => !/^(\w+=.*|npx)$/.test(word));
    if (words[start] !== "tablewright") return [];
    const end = words.findIndex((word) => /^[#|>;]/.test(word));
    const unquote = (word: string) => word.replace(/"(.*?)(?<!\\)"|'(.*?)'/g, "$1$2");
    return [words.slice(start + 1, end < 0 ? undefined : end).map(unquote)];
  });
}
