import type { SchemaPair } from "../../diagram/session/source";
import { isSamePath } from "../../project/files/paths";
import type { DocumentState, Editor } from "../../diagram/session/editor";
import { DiagramSession } from "../../diagram/session/session";

const sessions = new Map<number, DiagramSession>();
/** The models file of each session. */
const paths = new WeakMap<DiagramSession, string>();

/** Runs until `closed` aborts, since the `editor` callbacks work only while this call lasts. */
async function runDiagram(
  id: number,
  file: { readonly path: string; readonly onDisk: boolean },
  document: DocumentState,
  editor: Editor,
  closed: AbortSignal,
): Promise<void> {
  const session = new DiagramSession(file.path, file.onDisk, document, editor);
  sessions.set(id, session);
  paths.set(session, file.path);
  await new Promise((resolve) => closed.addEventListener("abort", resolve));
  session.close();
  sessions.delete(id);
}

/** Makes a file's diagrams show its models again, in place of an outdated comparison. */
async function showModels(modelsFile: string): Promise<void> {
  for (const session of sessions.values()) {
    const path = paths.get(session);
    if (path && isSamePath(path, modelsFile)) await session.receive({ type: "show-migration" });
  }
}

/** What `services.engine.run` runs in the worker thread. Nothing here may import `vscode`. */
export const diagramJobs = {
  runDiagram,
  showModels,
  diagramMessage: (id: number, data: unknown) => sessions.get(id)?.receive(data),
  diagramDocument: (id: number, state: DocumentState) => sessions.get(id)?.documentChanged(state),
  diagramFile: (id: number, path: string) => sessions.get(id)?.fileChanged(path),
  diagramCursor: (id: number, offset: number) => sessions.get(id)?.cursorMoved(offset),
  diagramComparison: (id: number, sides: SchemaPair) => sessions.get(id)?.compare(sides),
};
