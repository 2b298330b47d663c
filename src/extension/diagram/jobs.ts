/** What `services.engine.run` runs in the worker thread. Nothing here may import `vscode`. */
export const diagramJobs = {};
