import type { ReactNode } from "react";
import { ReactFlowProvider } from "reactflow";
import { Canvas } from "./canvas/canvas";
import { Minimap } from "./canvas/minimap";
import { Inspector } from "./inspector/inspector";
import { History } from "./panels/history";
import { Announcer, Notices, Placeholder } from "./panels/notices";
import { Popups } from "./panels/popups";
import { Toolbar, ZoomControls } from "./panels/toolbar";
import { useStore } from "./state/store";

export function App(): ReactNode {
  const inspecting = useStore((state) => state.inspecting);
  const showsMinimap = useStore((state) => state.showsMinimap);
  const history = useStore((state) => (state.showsHistory ? state.status : undefined));
  return (
    <ReactFlowProvider>
      <Toolbar />
      <main>
        <div className="stage">
          <Canvas />
          <Placeholder />
          <Notices />
          <ZoomControls />
          {showsMinimap && <Minimap />}
        </div>
        {inspecting && <Inspector />}
      </main>
      {history && <History status={history} />}
      <Popups />
      <Announcer />
    </ReactFlowProvider>
  );
}
