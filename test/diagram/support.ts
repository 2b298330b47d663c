import { expect, onTestFinished } from "vitest";
import { applyTextEdits } from "../../src/edn/edit";
import type { Card, HostMessage, ModelEdit, Status } from "../../src/diagram/protocol";
import { DiagramSession } from "../../src/diagram/session/session";
import { schemaCards } from "../../src/diagram/view/schema-cards";
import { diff } from "../../src/migrations/diff";
import { printActions } from "../../src/migrations/print-actions";
import { readModels } from "../../src/models/read-models";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { type Files, scratchFolder } from "../support/scratch-folder";

export function cardsOf(models: string) {
  const file = readModels(models);
  expect(file.problems).toEqual([]);
  return schemaCards(file.schema);
}

/** The migrations that lead through these texts of the models. */
export function migrationsOf(...versions: string[]): Files {
  let before = EMPTY_SCHEMA;
  const files = versions.map((text, index) => {
    const { schema, hints } = readModels(text);
    const actions = diff(before, schema, hints);
    before = schema;
    return [`migrations/000${index + 1}_step.edn`, printActions(actions)];
  });
  return Object.fromEntries(files);
}

/** A session on a folder of its own, with a string for its document and a list for its webview. */
export function openSession(models: string, files: Files = {}, readOnly = false) {
  const folder = scratchFolder({ "models.edn": models, ...files });
  const messages: HostMessage[] = [];
  const cards = new Map<string, Card>();
  let document = { text: models, version: 1, dirty: false, readOnly };
  const change = (text: string) => {
    document = { ...document, text, version: document.version + 1, dirty: true };
    session.documentChanged(document);
  };
  const last = <Type extends HostMessage["type"]>(type: Type) =>
    messages.findLast((message) => message.type === type) as Extract<HostMessage, { type: Type }>;

  const diagram = {
    folder,
    messages,
    cards,
    last,
    onConfirm: (): boolean => true,
    get text() {
      return document.text;
    },
    get status(): Status {
      return last("patch").status;
    },
    card: (name: string) => cards.get(`table:${name}`) ?? cards.get(`type:${name}`)!,
    async type(text: string) {
      change(text);
      await new Promise(setImmediate);
    },
    send: (message: unknown) => session.receive(message),
    touch: (name: string) => session.fileChanged(folder.path(name)),
    async gesture(edit: ModelEdit, revision = last("patch").status.revision) {
      await session.receive({ type: "gesture", gesture: 1, revision, edits: [edit] });
      return last("outcome");
    },
  };
  const session = new DiagramSession(folder.path("models.edn"), true, document, {
    post(message) {
      messages.push(message);
      if (message.type !== "patch") return;
      for (const id of message.removed) cards.delete(id);
      for (const card of message.changed) cards.set(card.id, card);
    },
    async applyEdits(version, edits) {
      const isCurrent = version === document.version;
      if (isCurrent) change(applyTextEdits(document.text, edits));
      return isCurrent;
    },
    confirm: async () => diagram.onConfirm(),
    fail: (error) => expect.fail(String(error)),
    reveal: () => undefined,
    run: () => undefined,
    saveImage: () => undefined,
  });
  onTestFinished(() => session.close());
  void session.receive({ type: "ready" });
  return Object.assign(diagram, { session });
}
