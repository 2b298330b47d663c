import { Cancelled, ProjectError } from "../project/project-error";
import {
  type BackfillQuestion,
  type Confirmation,
  type Questioner,
  renameQuestion,
  renameSource,
} from "../project/questioner";
import type { Rename } from "../schema/hints";
import { toKeyword } from "../schema/names";
import { warn } from "./output";

/** The flags that answer questions in advance. */
export interface Answers {
  readonly yes?: true;
  readonly noRename?: boolean;
}

/** Prompts on a terminal. In a script it refuses, and names the flags that answer. */
export function questionerFor({ yes, noRename }: Answers): Questioner {
  // Node opens standard input on first access, so that is put off until there is a question.
  const asked = (): Questioner => (process.stdin.isTTY && process.stderr.isTTY ? TERMINAL : SCRIPT);
  return {
    isRename: async (rename, others) => !noRename && asked().isRename(rename, others),
    backfill: (question) => asked().backfill(question),
    confirm: async (question) => yes ?? asked().confirm(question),
  };
}

const SCRIPT: Questioner = {
  async isRename(rename, others) {
    const all = [rename, ...others];
    throw new ProjectError(
      [
        ...all.map(renameQuestion),
        "Nothing was written. Run it again with the answer:",
        ...all.map((one) => `  --rename ${renameFlag(one)}   keeps the data`),
        "  --no-rename   drops what is not renamed, with its data",
      ].join("\n"),
    );
  },
  backfill: async () => undefined,
  async confirm(question) {
    throw new ProjectError(`${withLosses(question)}\nNothing was changed. To go on, pass --yes.`);
  },
};

const TERMINAL: Questioner = {
  isRename: (rename) => askYesOrNo(`${renameQuestion(rename)} [y/n]`),
  backfill: askBackfill,
  confirm(question) {
    warn(withLosses(question));
    return askYesOrNo("Go on? [y/N]", false);
  },
};

function renameFlag(rename: Rename): string {
  return `${toKeyword(renameSource(rename))}=${toKeyword(rename.to)}`;
}

function withLosses({ message, losses }: Confirmation): string {
  return [message, ...losses.map((loss) => `  - ${loss}`)].join("\n");
}

async function askYesOrNo(question: string, usual?: boolean): Promise<boolean> {
  for (;;) {
    const answer = await ask(question);
    if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
    if (answer === "" && usual !== undefined) return usual;
  }
}

async function askBackfill({ message, validate }: BackfillQuestion): Promise<string | undefined> {
  warn(message);
  for (;;) {
    const answer = await ask('A value such as 0, "text" or [:now], or nothing to skip:');
    if (answer === "") return undefined;
    const mistake = validate(answer);
    if (mistake === undefined) return answer;
    warn(mistake);
  }
}

async function ask(question: string): Promise<string> {
  const { createInterface } = await import("node:readline");
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<string>((resolve, reject) => {
    // Ctrl+C and Ctrl+D both close the readline interface.
    const cancel = (): void => {
      warn("");
      reject(new Cancelled());
    };
    terminal.once("close", cancel);
    terminal.question(`${question} `, (answer) => {
      terminal.off("close", cancel);
      resolve(answer.trim());
    });
  }).finally(() => terminal.close());
}
