import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { complain } from "./actions/gesture";
import { handleKey, repeatKeyUp } from "./actions/keyboard";
import { App } from "./app";
import { focusCanvas } from "./canvas/viewport";
import { listen } from "./host";
import { startRouting } from "./routing/routes";
import { receive } from "./state/receive";
import { getState, setState } from "./state/store";

startRouting().catch((error: unknown) => complain(`Edges cannot be routed: ${String(error)}`));

// On the document: after React's handlers, and before VS Code's on the window.
document.addEventListener("keydown", handleKey);
document.addEventListener("keyup", repeatKeyUp);
window.addEventListener("focus", () => document.activeElement === document.body && focusCanvas());
new MutationObserver(() => setState({ theme: getState().theme + 1 })).observe(document.body, {
  attributeFilter: ["class", "data-vscode-theme-id"],
});

// Drawn before the cards come, since their layout takes the shape of the canvas.
flushSync(() => createRoot(document.getElementById("root") as HTMLElement).render(<App />));
listen(receive);
