import * as vscode from "vscode";
import { type Questioner, renameQuestion, renameSource } from "../../project/questioner";
import { log } from "./log";
import { answered } from "./messages";

/** A dialog cannot scroll. */
const MOST_LOSSES_SHOWN = 12;

/** Answers a use case's questions with quick picks and dialogs. Escape cancels the use case. */
export const editorQuestioner: Questioner = {
  async isRename(rename) {
    const old = renameSource(rename);
    const answers = [
      {
        label: "Yes, rename it",
        detail: `${rename.to} keeps the data of ${old}.`,
        iconPath: new vscode.ThemeIcon("arrow-right"),
        renamed: true,
      },
      {
        label: "No, they are unrelated",
        detail: `${old} is dropped with its data, and ${rename.to} starts empty.`,
        iconPath: new vscode.ThemeIcon("trash"),
        renamed: false,
      },
    ];
    const options = { title: renameQuestion(rename), ignoreFocusOut: true };
    return (await answered(vscode.window.showQuickPick(answers, options))).renamed;
  },

  async backfill({ table, field, message, validate }) {
    const answer = await answered(
      vscode.window.showInputBox({
        title: `Value of ${table}.${field.name} in existing rows`,
        prompt: message,
        placeHolder: '"text", 0, :another-column or [:now]. Leave it empty if no row needs one.',
        ignoreFocusOut: true,
        validateInput: (text) => (text.trim() === "" ? undefined : validate(text)),
      }),
    );
    return answer.trim() || undefined;
  },

  async confirm({ message, losses }) {
    for (const loss of losses) log().warn(loss);
    const hidden = losses.length - MOST_LOSSES_SHOWN;
    const detail = [
      ...losses.slice(0, MOST_LOSSES_SHOWN).map((loss) => `• ${loss}`),
      ...(hidden > 0 ? [`${hidden} more are listed in Tablewright's log.`] : []),
    ].join("\n");
    const go = losses.length > 0 ? "Continue and Lose Data" : "Continue";
    return (await vscode.window.showWarningMessage(message, { modal: true, detail }, go)) === go;
  },
};
