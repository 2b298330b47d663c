import { basename } from "node:path";
import { readTextFileIfPresent, type TextFile, writeTextFile } from "../../project/files/text-file";
import { ProjectError } from "../../project/project-error";
import type { Layout } from "../layout";
import { printLayout, readLayout } from "../layout-file";
import type { HostMessage } from "../protocol";

/** The layout file. It is replaced only while it is what the diagram last read or wrote. */
export class LayoutStore {
  private known?: { readonly text: string; readonly damaged: boolean };

  constructor(readonly path: string) {}

  /** The message for the webview, if the file has changed since the last one. */
  load(again = false): HostMessage | undefined {
    return this.reporting(() => this.news(readTextFileIfPresent(this.path), again));
  }

  save(layout: Layout): HostMessage | undefined {
    return this.reporting(() => {
      const file = readTextFileIfPresent(this.path);
      const news = this.news(file, false);
      if (news || this.known?.damaged) return news;
      const printed = printLayout(layout);
      const text = file?.text.includes("\r\n") ? printed.replaceAll("\n", "\r\n") : printed;
      if (text !== file?.text) writeTextFile(this.path, text, { format: file?.format });
      this.known = { text, damaged: false };
      return undefined;
    });
  }

  private news(file: TextFile | undefined, again: boolean): HostMessage | undefined {
    const text = file?.text ?? "";
    if (!again && text === this.known?.text) return undefined;
    const reading = readLayout(text);
    this.known = { text, damaged: "problem" in reading };
    return "layout" in reading ? { type: "layout", ...reading } : this.problem(reading.problem);
  }

  private problem(cause: string): HostMessage {
    return { type: "layout-problem", problem: `${basename(this.path)} is left as it is. ${cause}` };
  }

  private reporting(work: () => HostMessage | undefined): HostMessage | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      this.known = undefined;
      const { line, message } = error.problems[0] ?? { message: error.message };
      return this.problem(line === undefined ? message : `Line ${line}: ${message}`);
    }
  }
}
