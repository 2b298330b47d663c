import type { ReactNode } from "react";
import { COMMANDS } from "../actions/commands";
import { CHANGE_SIGNS, DIAMONDS, MEMBER_SIGNS } from "../canvas/describe";
import { Icon, IconButton } from "../controls";
import { endsPath } from "../routing/edge-path";

const MOVES = [
  ["Go to the next table or row", "Arrows"],
  ["Go into a table, or edit a row", "Enter"],
  ["Go back out", "Escape"],
  ["Move the selected tables", "Shift+Arrows"],
  ["Menu of the selection", "Shift+F10"],
  ["Select several tables", "Shift+Drag"],
] as const;

export function prettyKeys(keys: string): string {
  return keys.replace("ArrowUp", "↑").replace("ArrowDown", "↓");
}

function Ends({ many, optional }: { many?: boolean; optional?: boolean }): ReactNode {
  const route = [
    [1, 8],
    [55, 8],
  ] as const;
  return (
    <svg className="edge" width="56" height="16" aria-hidden>
      <path className="line" d="M1 8H55" />
      <path className="ends" d={endsPath(route, { kind: "foreign-key", many, optional })} />
    </svg>
  );
}

const LEGEND: readonly (readonly [ReactNode, string])[] = [
  [<Icon name="key" className="lead primary" />, "Primary key"],
  [<Icon name="link" className="mark foreign" />, "Foreign key"],
  [<span className="badge">UQ</span>, "Unique"],
  [<span className="badge">IX</span>, "An index starts with it"],
  [<Icon name={DIAMONDS.required} className="lead" />, "Required"],
  [<Icon name={DIAMONDS.optional} className="lead" />, "May be null"],
  [<Icon name="wand" className="mark" />, "Derived from a trait"],
  ...Object.values(MEMBER_SIGNS).map(
    ({ icon, label }) => [<Icon name={icon} className="lead" />, label] as const,
  ),
  [<Ends many />, "Many to exactly one"],
  [<Ends many optional />, "Many to one or none"],
  [<Ends />, "One to one"],
  ...Object.entries(CHANGE_SIGNS).map(
    ([kind, sign]) => [<b className={`legend-sign ${kind}`}>{sign}</b>, `To be ${kind}`] as const,
  ),
];

export function Help({ onClose }: { onClose: () => void }): ReactNode {
  const commands = Object.values(COMMANDS).flatMap(({ label, keys }) =>
    keys?.[0] ? [[label, keys[0]] as const] : [],
  );
  return (
    <div
      className="help widget"
      role="dialog"
      aria-label="Keys and legend"
      tabIndex={-1}
      ref={(dialog) => dialog?.focus()}
    >
      <section className="help-legend">
        <h2>Legend</h2>
        {LEGEND.map(([sign, meaning]) => (
          <div key={meaning} className="help-line">
            <span className="help-sign">{sign}</span>
            {meaning}
          </div>
        ))}
      </section>
      <section className="help-keys">
        <h2>Keys</h2>
        {[...MOVES, ...commands].map(([label, keys]) => (
          <div key={label} className="help-line">
            <span className="item-label">{label}</span>
            <kbd>{prettyKeys(keys)}</kbd>
          </div>
        ))}
      </section>
      <IconButton label="Close" icon="close" onClick={onClose} />
    </div>
  );
}
