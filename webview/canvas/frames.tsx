import type { PointerEvent, ReactNode } from "react";
import { commitLayout, shiftCards } from "../actions/layout";
import { select } from "../actions/navigate";
import { snap } from "../geometry/box";
import { type Frame, sceneOf } from "../state/scene";
import { canArrange, getState, setState, useStore } from "../state/store";
import { classes } from "./describe";
import { toDiagram } from "./viewport";

function dragFrame(event: PointerEvent<HTMLElement>, { name, members }: Frame): void {
  select({ cards: members, group: name });
  const before = getState();
  if (event.button !== 0 || !canArrange(before)) return;
  const start = toDiagram(event);
  const title = event.currentTarget;
  title.setPointerCapture(event.pointerId);
  title.onpointermove = (moved) => {
    const { x, y } = toDiagram(moved);
    setState({ dragging: true });
    shiftCards(members, { x: snap(x - start.x), y: snap(y - start.y) }, before);
  };
  title.onlostpointercapture = () => {
    title.onpointermove = null;
    setState({ dragging: false });
    commitLayout(before);
  };
}

/** The groups, each drawn around its cards and moved by its title. */
export function Frames(): ReactNode {
  const frames = useStore((state) => sceneOf(state).frames);
  const selected = useStore((state) => state.selection.group);
  return frames.map((frame) => {
    const { name, color, x, y, width, height } = frame;
    return (
      <div
        key={name}
        role="group"
        aria-label={`group ${name}`}
        className={classes("frame", `tint-${color}`, name === selected && "selected")}
        style={{ left: x, top: y, width, height }}
      >
        <div
          className="frame-title nopan"
          onPointerDown={(event) => dragFrame(event, frame)}
          onDoubleClick={() =>
            canArrange(getState()) && setState({ draft: { kind: "group", name } })
          }
        >
          {name}
        </div>
      </div>
    );
  });
}
