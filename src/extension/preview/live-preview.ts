import * as vscode from "vscode";
import { projectAt } from "../../project/locate-project";
import type { Project } from "../../project/project";
import { isSame } from "../../schema/is-same";
import { needsPassword } from "../connections/connections";
import { unsavedModels } from "../documents";
import type { Services } from "../services";
import { Debounced } from "../ui/debounced";
import { messageOf } from "../ui/messages";
import type { Page, PageRequest } from "./jobs";
import { BLANK, comment, type Line } from "./page";
import type { PreviewSubject } from "./subject";

const EMPTY_PAGE: Page = { lines: [], hasSql: false };

/** One open preview. It shows the SQL at once, and adds what the database says when that comes. */
export class LivePreview {
  page = EMPTY_PAGE;
  /** Says why the page is incomplete or out of date. */
  private notice: readonly Line[] = comment("Working…");
  wantsPassword = false;
  /** The offline page from which the page now shown was made. */
  private answeredFor?: Page;
  private controller = new AbortController();
  private readonly later = new Debounced(() => void this.update());

  constructor(
    private readonly services: Services,
    private readonly root: string,
    readonly subject: PreviewSubject,
    private readonly onChange: () => void,
  ) {
    void this.update();
  }

  get project(): Project {
    return projectAt(this.root).project;
  }

  get lines(): readonly Line[] {
    const gap = this.notice.length > 0 && this.page.lines.length > 0 ? [BLANK] : [];
    return [...this.notice, ...gap, ...this.page.lines];
  }

  /** After a change of the models alone, the database is asked again only if the SQL differs. */
  refresh(cause: "models" | "anything"): void {
    if (cause === "anything") this.answeredFor = undefined;
    this.later.schedule();
  }

  dispose(): void {
    this.later.dispose();
    this.controller.abort();
  }

  private show(signal: AbortSignal, page: Page, notice: readonly Line[], error?: unknown): void {
    if (signal.aborted) return;
    this.page = page;
    this.notice = notice;
    this.wantsPassword = needsPassword(error);
    this.onChange();
  }

  private async update(): Promise<void> {
    this.controller.abort();
    this.controller = new AbortController();
    const { signal } = this.controller;
    const { project, subject } = this;
    const request = { project, subject, signal, unsavedModels: unsavedModels(project) };
    try {
      const offline = await this.services.engine.run("previewPage", request);
      if (signal.aborted || isSame(offline, this.answeredFor)) return;
      this.answeredFor = undefined;
      await this.askDatabase(request, offline);
      if (!signal.aborted) this.answeredFor = offline;
    } catch (error) {
      this.answeredFor = undefined;
      const mistake = comment(messageOf(error), "danger");
      if (!this.page.hasSql) return this.show(signal, EMPTY_PAGE, mistake);
      this.show(signal, this.page, [
        ...mistake,
        ...comment("Below is the last preview that worked."),
      ]);
    }
  }

  private async askDatabase(request: PageRequest, offline: Page): Promise<void> {
    const { engine, connections } = this.services;
    const { project, subject, signal } = request;
    if (subject.kind === "changes" && !offline.hasSql) return this.show(signal, offline, []);
    if (!vscode.workspace.isTrusted) {
      const notice = comment("No database is asked until you trust this workspace.");
      return this.show(signal, offline, notice);
    }
    // The offline page is shown only if the database is slow, so that the text does not jump.
    const meanwhile = new Debounced(() =>
      this.show(signal, offline, comment("Asking the database…")),
    );
    meanwhile.schedule();
    try {
      const { choice } = await connections.connectionFor(project);
      this.show(signal, await engine.run("previewPage", { ...request, choice }), []);
    } catch (error) {
      const lead = offline.hasSql ? "Not checked against the database: " : "";
      this.show(signal, offline, comment(lead + messageOf(error), "caution"), error);
    } finally {
      meanwhile.dispose();
    }
  }
}
