import type { ReactNode } from "react";
import { useStore } from "../state/store";
import { classes } from "./describe";

export function PullView(): ReactNode {
  const pull = useStore((state) => state.pull);
  if (!pull) return null;
  const { from, to, target, hint, reordering } = pull;
  const middle = (from.x + to.x) / 2;
  return (
    <div className="pull">
      {!reordering && (
        <svg className="edges">
          <path d={`M${from.x} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`} />
          <circle cx={to.x} cy={to.y} r="4" />
        </svg>
      )}
      {target && (
        <div
          className={classes("pull-target", reordering && "reordering")}
          style={{ left: target.x, top: target.y, width: target.width, height: target.height }}
        />
      )}
      {hint && (
        <div className="pull-hint" style={{ left: to.x + 14, top: to.y + 16 }}>
          {hint}
        </div>
      )}
    </div>
  );
}
