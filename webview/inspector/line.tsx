import type { ReactNode } from "react";
import { CHANGE_SIGNS, classes } from "../canvas/describe";
import { Icon, IconButton } from "../controls";
import type { ChangeMark } from "../protocol";

interface Props {
  readonly name: string;
  readonly detail: string;
  readonly change?: ChangeMark;
  readonly problem?: string;
  readonly muted?: boolean;
  readonly onOpen: () => void;
  /** Without it, the line cannot be deleted. */
  readonly onDelete?: () => unknown;
}

/** An item of one of the inspector's lists, which opens its own form. */
export function Line({ name, detail, change, problem, muted, onOpen, onDelete }: Props): ReactNode {
  const isGone = change?.kind === "removed";
  const remarks = [change?.note, problem && `error: ${problem}`];
  const description = [name, detail, ...remarks].filter(Boolean).join(", ");
  return (
    <li className={classes("line", muted && "muted", change?.kind)}>
      <button className="line-main" title={description} disabled={isGone} onClick={onOpen}>
        {change && <b className="line-sign">{CHANGE_SIGNS[change.kind]}</b>}
        {problem && <Icon name="error" />}
        <span className="item-label">{name}</span>
        <code>{detail}</code>
      </button>
      <IconButton
        label={`Delete ${name}`}
        icon="trash"
        disabled={isGone || !onDelete}
        onClick={() => void onDelete?.()}
      />
    </li>
  );
}
