import * as vscode from "vscode";
import { projectAt } from "../../project/locate-project";
import type { Project } from "../../project/project";
import { needsPassword } from "../connections/connections";
import { unsavedModels } from "../documents";
import type { Services } from "../services";
import { Debounced } from "../ui/debounced";
import { messageOf } from "../ui/messages";
import type { Page } from "./jobs";
import { BLANK, comment, type Line } from "./page";
import type { PreviewSubject } from "./subject";

/** One open preview. It shows the SQL at once, and adds what the database says when that comes. */
export class LivePreview {
  page: Page = { lines: [], hasSql: false };
  /** Says why the page is not the whole or the latest truth. */
  private notice: readonly Line[] = comment("Working…");
  wantsPassword = false;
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

  refresh(): void {
    this.later.schedule();
  }

  dispose(): void {
    this.later.dispose();
    this.controller.abort();
  }

  private async update(): Promise<void> {
    this.controller.abort();
    this.controller = new AbortController();
    const { signal } = this.controller;
    const { engine, connections } = this.services;
    const { project, subject } = this;
    const request = { project, subject, signal, unsavedModels: unsavedModels(project) };
    const show = (page: Page, notice: readonly Line[], error?: unknown): void => {
      if (signal.aborted) return;
      this.page = page;
      this.notice = notice;
      this.wantsPassword = needsPassword(error);
      this.onChange();
    };

    let offline: Page;
    try {
      offline = await engine.run("previewPage", request);
    } catch (error) {
      const stale = this.page.hasSql ? comment("Below is the last preview that worked.") : [];
      return show(this.page, [...comment(messageOf(error), "danger"), ...stale]);
    }
    if (signal.aborted) return;
    if (subject.kind === "changes" && !offline.hasSql) return show(offline, []);
    if (!vscode.workspace.isTrusted) {
      return show(offline, comment("No database is asked until you trust this workspace."));
    }
    try {
      const { label, choice } = await connections.connectionFor(project);
      show(offline, comment(`Asking ${label}…`));
      show(await engine.run("previewPage", { ...request, choice }), []);
    } catch (error) {
      const notice = comment(`Not checked against the database: ${messageOf(error)}`, "caution");
      show(offline, notice, error);
    }
  }
}
