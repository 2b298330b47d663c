import type { DocumentState, Editor } from "./session/editor";
import { Session } from "./session/session";
import type { Comparison } from "./session/subject";

const sessions = new Map<number, Session>();

/** Lasts until the signal, since the editor's callbacks work only while their call does. */
async function runDiagram(
  id: number,
  file: { readonly path: string; readonly onDisk: boolean },
  document: DocumentState,
  editor: Editor,
  closed: AbortSignal,
): Promise<void> {
  const session = new Session(file.path, file.onDisk, document, editor);
  sessions.set(id, session);
  await new Promise((resolve) => closed.addEventListener("abort", resolve));
  session.close();
  sessions.delete(id);
}

/** What `services.engine.run` runs in the worker thread. Nothing here may import `vscode`. */
export const diagramJobs = {
  runDiagram,
  diagramMessage: (id: number, data: unknown) => sessions.get(id)?.receive(data),
  diagramDocument: (id: number, state: DocumentState) => sessions.get(id)?.documentChanged(state),
  diagramFile: (id: number, path: string) => sessions.get(id)?.fileChanged(path),
  diagramCursor: (id: number, offset: number) => sessions.get(id)?.cursorMoved(offset),
  diagramComparison: (id: number, sides: Comparison) => sessions.get(id)?.compare(sides),
};
