import * as build from "../../edn/build";
import { applyTextEdits, insertion } from "../../edn/edit";
import { appendItem, replaceNode, setEntry } from "../../edn/edit-insert";
import { lineEndingOf } from "../../edn/edit-layout";
import { entriesOf, type TextEdit, valueAt } from "../../edn/node";
import { parse } from "../../edn/parse";
import { printFlat } from "../../edn/print";
import { locateProblems, ProjectError, throwOnErrors } from "../project-error";
import { readSettings } from "../read-settings";
import { SETTINGS_FILE } from "../settings";

export interface NewConnection {
  readonly name: string;
  /** Without a password. */
  readonly url: string;
  readonly protected: boolean;
}

/** Adds a connection to the text of the settings, or replaces the one of that name. */
export function addConnection(
  settingsText: string,
  connection: NewConnection,
): { edits: TextEdit[]; text: string } {
  if (!/^\p{L}[\p{L}\p{N}_-]*$/u.test(connection.name)) {
    throw new ProjectError("A connection's name is a letter, then letters, digits, - and _.");
  }
  throwOnErrors(locateProblems(SETTINGS_FILE, settingsText, readSettings(settingsText).problems));
  const edits = editsAdding(settingsText, connection);
  const text = applyTextEdits(settingsText, edits);
  const [mistake] = readSettings(text).problems;
  if (mistake) throw new ProjectError(mistake.message);
  return { edits, text };
}

function editsAdding(text: string, { name, url, ...flags }: NewConnection): TextEdit[] {
  const value = printFlat(
    build.map([
      ["url", build.string(url)],
      ["protected", flags.protected ? build.boolean(true) : undefined],
    ]),
  );
  const document = parse(text);
  const [settings] = document.forms;
  const connections = valueAt(settings, "connections");
  if (connections?.kind === "map") {
    // `setEntry` takes `-` and `_` for the same, but in a connection's name they differ.
    const old = entriesOf(connections).find(
      ({ key }) => key.kind === "keyword" && key.name === name,
    );
    return old?.value
      ? replaceNode(document, old.value, value)
      : appendItem(document, connections, `:${name} ${value}`);
  }
  const all = `{:${name} ${value}}`;
  if (settings?.kind === "map") return setEntry(document, settings, "connections", all);
  const lineEnd = lineEndingOf(text);
  const gap = text === "" || text.endsWith("\n") ? "" : lineEnd;
  return [insertion(text.length, `${gap}{:connections ${all}}${lineEnd}`)];
}
