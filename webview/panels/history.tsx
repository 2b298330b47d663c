import { type ReactNode, useEffect, useState } from "react";
import { toggleHistory } from "../actions/navigate";
import { Icon, IconButton } from "../controls";
import { post } from "../host";
import type { Status } from "../protocol";

const MAX_LISTED = 200;

/** A slider over the migrations. Its last stop is the models as they are now. */
export function History({ status }: { status: Status }): ReactNode {
  const { migrations, showing, pending } = status;
  const last = migrations.length;
  const shown = showing.kind === "migration" ? showing.index : last;
  // The thumb moves at once, and the diagram follows.
  const [wanted, setWanted] = useState<number>();
  useEffect(() => {
    if (wanted === shown) setWanted(undefined);
  }, [wanted, shown]);
  const position = Math.min(wanted ?? shown, last);
  const go = (index: number): void => {
    setWanted(index);
    post({ type: "show-migration", index: index < last ? index : undefined });
  };
  const name = migrations[position] ?? "Now";
  const changes = showing.kind === "models" ? pending : showing.changes;
  const nothing =
    shown === last ? "Nothing is pending." : "It changes nothing that the models describe.";
  return (
    <section className="history" aria-label="History">
      <div className="history-title">
        <Icon name="history" />
        <strong>{name}</strong>
        <span className="muted">
          {position < last
            ? `${position + 1} of ${last}, read-only`
            : "changes not yet in a migration"}
        </span>
        <span className="spacer" />
        <IconButton label="Close history" icon="close" onClick={toggleHistory} />
      </div>
      <div className="history-slider">
        <IconButton
          label="Earlier"
          icon="chevron-left"
          disabled={position === 0}
          onClick={() => go(position - 1)}
        />
        <input
          type="range"
          aria-label="Migration"
          aria-valuetext={name}
          autoFocus
          min={0}
          max={last}
          value={position}
          onChange={({ target }) => go(target.valueAsNumber)}
        />
        <IconButton
          label="Later"
          icon="chevron-right"
          disabled={position === last}
          onClick={() => go(position + 1)}
        />
      </div>
      <ul className="history-changes" aria-label="Changes">
        {changes.slice(0, MAX_LISTED).map((change, index) => (
          <li key={index}>{change}</li>
        ))}
        {changes.length > MAX_LISTED && <li>and {changes.length - MAX_LISTED} more</li>}
        {changes.length === 0 && <li className="nothing">{nothing}</li>}
      </ul>
    </section>
  );
}
