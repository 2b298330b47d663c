import type { Connection } from "vscode-languageserver";
import { isSame } from "../../schema/is-same";
import { diagnosticOf } from "../features/diagnostics";
import type { Client } from "./client";
import { modelsStatusOf, problemsOf } from "./problems";
import type { Workspace } from "./workspace";

/** A delay, so that a completion request that came during reading is answered before the advice. */
const REQUESTS_FIRST_MS = 2;
/** Comparing with the migrations costs more than reading, so it waits for a pause in the typing. */
const PENDING_DELAY_MS = 200;

/** Sends diagnostics: the file's own at once, and the marks of pending changes after them. */
export class Reporter {
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private isStopped = false;
  private readonly marked = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly client: Client,
  ) {}

  /** Edits that are already waiting are taken in first, so a burst of them is read once. */
  report(uri: string): void {
    this.later(uri, 0, async () => {
      const file = this.workspace.projectFile(uri);
      if (file?.role === "models") file.open.read();
      this.later(uri, REQUESTS_FIRST_MS, async () => {
        this.later(uri, PENDING_DELAY_MS, () => this.markPending(uri));
        await this.publish(uri);
      });
    });
  }

  /** For when the disk, the settings or a migration have changed. */
  reportAll(): void {
    if (this.isStopped) return;
    for (const uri of this.workspace.uris) this.report(uri);
    const { connection, client } = this;
    if (client.refreshesLenses) this.logging(connection.sendRequest("workspace/codeLens/refresh"));
    if (client.refreshesHints) this.logging(connection.languages.inlayHint.refresh());
  }

  /** Postpones a report, which could otherwise delay an answer that is written a tick later. */
  letAnswerPass(uri: string): void {
    this.timers.get(uri)?.refresh();
  }

  stop(): void {
    this.isStopped = true;
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private later(uri: string, delay: number, work: () => Promise<void>): void {
    if (this.isStopped) return;
    clearTimeout(this.timers.get(uri));
    const run = (): void => {
      this.timers.delete(uri);
      this.logging(work());
    };
    this.timers.set(uri, setTimeout(run, delay));
  }

  private logging(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      this.connection.console.error(error instanceof Error ? String(error.stack) : String(error));
    });
  }

  private async publish(uri: string): Promise<void> {
    const file = this.workspace.projectFile(uri);
    if (!file || file.role === "layout") {
      // A file outside any project gets no diagnostics, but any earlier ones are cleared.
      if (this.marked.delete(uri)) await this.connection.sendDiagnostics({ uri, diagnostics: [] });
      return;
    }
    const { source } = file.open;
    const { version } = source;
    const problems = await problemsOf(this.workspace, file);
    if (source.version !== version || this.workspace.openFile(uri) !== file.open) return;
    this.marked.add(uri);
    const diagnostics = problems.map((problem) => diagnosticOf(source, problem));
    await this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private async markPending(uri: string): Promise<void> {
    const file = this.workspace.projectFile(uri);
    if (file?.role !== "models") return;
    const status = modelsStatusOf(this.workspace, file);
    if (status.kind === "broken-models") return;
    const marks = status.kind === "pending" ? status.pending.marks : [];
    if (isSame(marks, file.open.marks)) return;
    file.open.marks = marks;
    await this.publish(uri);
  }
}
