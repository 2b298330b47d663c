// One open diagram. It runs in the engine's thread, and reaches VS Code only through `Editor`.
import { dirname, join } from "node:path";
import { applyModelEdits } from "../../models/edit/apply-model-edit";

import type { Owner } from "../../models/model-edit";
import { isSamePath } from "../../project/files/paths";
import { historyOf, loadHistory } from "../../project/history/history";
import { projectOfFile } from "../../project/locate-project";
import type { Project } from "../../project/project";
import { memoize } from "../../schema/memoize";
import { type Card, cardIdOf } from "../cards";
import type { Layout } from "../layout";
import { type Gesture, type HostMessage, type Inspected, readWebviewMessage } from "../protocol";
import { formFor } from "../view/database-form";
import { typeChoices } from "../view/forms";
import { addressAt } from "../view/paint-problems";
import { type Cards, schemaCards } from "../view/schema-cards";
import { asWritten } from "./as-written";
import { deletionWarning } from "./deletion-warning";
import type { DocumentState, Editor } from "./editor";
import { LayoutStore } from "./layout-store";
import { revisionOf, Revisions } from "./revisions";
import { DiagramSource, type SchemaPair } from "./source";

/** With more tables than this, an edit is shown first and its pending changes are marked later. */
const QUICK_TO_DIFF = 150;
const DIFF_DELAY = 250;
const OUTDATED = "The text changed in the meantime, so nothing was done. Try again.";

const jsonOf = memoize((card: Card) => JSON.stringify(card));

type Outcome = { readonly done: boolean; readonly refusal?: string };

export class DiagramSession {
  private readonly source = new DiagramSource();
  private readonly revisions = new Revisions();
  private readonly layout: LayoutStore;
  private readonly project?: Project;
  private revision = "";
  /** The cards of the text on disk. They keep their positions, since an edit may be discarded. */
  private saved: Cards = new Map();
  /** What the webview has. It is absent until the webview is ready. */
  private sent?: { cards: Cards; readonly latest: Map<string, string> };
  private inspected?: Inspected;
  private gestureText?: string;
  private gestures: Promise<unknown> = Promise.resolve();
  private refreshing?: NodeJS.Immediate;
  private diffing?: NodeJS.Timeout;

  /** A file that is not `onDisk`, such as an old version from git, has no history. */
  constructor(
    path: string,
    onDisk: boolean,
    private document: DocumentState,
    private readonly editor: Editor,
  ) {
    const found = projectOfFile(path)?.project;
    const project = found && isSamePath(found.modelsFile, path) ? found : undefined;
    this.project = onDisk ? project : undefined;
    this.layout = new LayoutStore(project?.layoutFile ?? join(dirname(path), "models.layout.json"));
    this.readHistory();
    this.refresh();
  }

  close(): void {
    clearImmediate(this.refreshing);
    clearTimeout(this.diffing);
    this.sent = undefined;
  }

  /** Of several texts that arrive together, only the last is read. */
  documentChanged(document: DocumentState): void {
    this.document = document;
    clearImmediate(this.refreshing);
    this.refreshing = setImmediate(() => this.reporting(() => this.refresh()));
  }

  /** The path is that of a layout file or of a folder of migrations, maybe another project's. */
  fileChanged(path: string): void {
    const migrations = this.project?.migrationsDir;
    if (isSamePath(path, this.layout.path)) return this.post(this.layout.load());
    if (migrations === undefined || !isSamePath(path, migrations)) return;
    this.readHistory();
    this.showPending();
  }

  cursorMoved(offset: number): void {
    this.refresh();
    const address = this.source.broken ? undefined : addressAt(this.source.file, offset);
    const card = address && cardIdOf(address);
    if (address && card !== undefined) this.post({ type: "cursor", card, address });
  }

  compare(comparison: SchemaPair): void {
    this.source.showComparison(comparison);
    this.publish();
  }

  async receive(data: unknown): Promise<void> {
    const message = readWebviewMessage(data);
    switch (message?.type) {
      case undefined:
        throw new Error("The diagram sent a message that is not of its protocol.");
      case "ready":
        this.sent = { cards: new Map(), latest: new Map() };
        this.post(this.layout.load(true));
        return this.publish();
      case "gesture": {
        const outcome = this.gestures.then(() => this.perform(message));
        this.gestures = outcome.catch(() => undefined);
        let told: Outcome = { done: false };
        try {
          told = await outcome;
        } finally {
          this.post({ type: "outcome", gesture: message.gesture, ...told });
        }
        return;
      }
      case "save-layout":
        return this.saveLayout(message.layout);
      case "inspect":
        this.inspected = message.address;
        return this.publishForm();
      case "reveal":
        return this.reveal(message.address);
      case "show-migration":
        this.source.showMigration(message.index);
        return this.publish();
      case "run":
        return void (await this.editor.run(message.command, this.layout.path));
      case "export":
        return void (await this.editor.saveImage(message.format, message.content));
    }
  }

  /** An error in a timer would end the thread, and every other job in it. */
  private reporting(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.editor.fail(error);
    }
  }

  private readHistory(): void {
    this.source.readHistory(() => (this.project ? loadHistory(this.project) : historyOf([])));
  }

  private refresh(): void {
    const { text, dirty } = this.document;
    const { source } = this;
    clearImmediate(this.refreshing);
    if (this.revision === "" || text !== source.file.document.text) {
      source.read(text);
      this.revision = revisionOf(text);
      this.revisions.add(this.revision, text, text === this.gestureText);
      clearTimeout(this.diffing);
      if (source.file.schema.tables.size <= QUICK_TO_DIFF) source.findPending();
      else this.diffing = setTimeout(() => this.reporting(() => this.showPending()), DIFF_DELAY);
    }
    if (!dirty && !source.broken) this.saved = schemaCards(source.file.schema);
    this.publish();
  }

  private showPending(): void {
    this.source.findPending();
    this.publish();
  }

  private publish(): void {
    if (!this.sent) return;
    const [before, cards] = [this.sent.cards, this.source.cards()];
    this.sent.cards = cards;
    const changed = [...cards.values()].filter((card) => {
      const old = before.get(card.id);
      return old !== card && (!old || jsonOf(old) !== jsonOf(card));
    });
    const removed = [...before.keys()].filter((id) => !cards.has(id));
    const status = {
      ...this.source.status(),
      revision: this.revision,
      readOnly: this.document.readOnly,
    };
    if (this.isNews("status", status) || changed.length + removed.length > 0) {
      this.post({ type: "patch", changed, removed, status });
    }
    const types = typeChoices(this.source.file.schema);
    if (this.isNews("types", types)) this.post({ type: "types", types });
    this.publishForm();
  }

  private publishForm(): void {
    const { file, broken, showsModels } = this.source;
    if (broken && showsModels) return;
    const address = showsModels ? this.inspected : undefined;
    const form = address && formFor(file, address, this.source.changes);
    if (this.isNews("form", form ?? null)) this.post({ type: "form", form });
  }

  private isNews(topic: string, value: unknown): boolean {
    const [json, old] = [JSON.stringify(value), this.sent?.latest.get(topic)];
    this.sent?.latest.set(topic, json);
    return json !== old;
  }

  private post(message: HostMessage | undefined): void {
    if (message && this.sent) this.editor.post(message);
  }

  private async perform(gesture: Gesture): Promise<Outcome> {
    const refused = (refusal: string): Outcome => ({ done: false, refusal });
    this.refresh();
    const { file, broken, showsModels } = this.source;
    const { version, readOnly } = this.document;
    if (readOnly || !showsModels) return refused("This diagram is read-only.");
    if (broken) return refused("Editing is paused until the text can be read.");
    if (!this.revisions.allows(gesture, file)) return refused(OUTDATED);

    const edits = gesture.edits.map((edit) => asWritten(file, edit));
    const result = applyModelEdits(file, edits, this.source.migrated);
    if (result.kind === "refused") return refused(result.reason);
    const warning = deletionWarning(file, edits);
    if (warning && !(await this.editor.confirm(warning.question, warning.detail)))
      return { done: false };
    this.gestureText = result.text;
    const done = result.edits.length === 0 || (await this.editor.applyEdits(version, result.edits));
    this.refresh();
    this.gestureText = undefined;
    if (done) return { done };
    return refused(
      file.document.text === this.document.text
        ? "The document could not be changed. It may be read-only."
        : OUTDATED,
    );
  }

  private saveLayout({ places, groups }: Layout): void {
    if (this.document.readOnly) return;
    const cards = this.source.modelCards();
    // An error can hide a card that still exists, so no position is dropped while there is one.
    const keepsAll = this.source.file.problems.length > 0;
    const kept = places.filter(({ id }) => keepsAll || cards.has(id) || this.saved.has(id));
    this.post(this.layout.save({ places: kept, groups }));
  }

  /** What a trait made has no text of its own, so the trait is shown. */
  private async reveal(address: Owner | undefined): Promise<void> {
    const { file, firstProblem } = this.source;
    const span = address
      ? (file.sourceMap.find(address)?.nameNode ?? file.sourceMap.spanOf({ owner: address }))
      : firstProblem;
    if (span) await this.editor.reveal({ start: span.start, end: span.end });
  }
}
