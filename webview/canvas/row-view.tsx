import { memo, type MouseEvent, type ReactNode } from "react";
import { startRename } from "../actions/edit";
import { isTable } from "../actions/link";
import { revealInText, select } from "../actions/navigate";
import { Icon } from "../controls";
import { isColumn } from "../geometry/card-size";
import type { Card, Row } from "../protocol";
import { canEdit, getState } from "../state/store";
import { CHANGE_SIGNS, classes, describeRow, DIAMONDS, MEMBER_SIGNS } from "./describe";
import { startPull } from "./pull";

function Lead({ row }: { row: Row }): ReactNode {
  const icon = MEMBER_SIGNS[row.kind]?.icon;
  if (row.problem) return <Icon name="error" className="lead error" />;
  if (icon) return <Icon name={icon} className="lead" />;
  if (row.primary) return <Icon name="key" className="lead primary" />;
  if (row.kind === "note") return null;
  if (row.kind === "choice") return <Icon name="circle-small-filled" className="lead choice" />;
  return <Icon name={DIAMONDS[row.required ? "required" : "optional"]} className="lead" />;
}

interface Props {
  readonly card: Card;
  readonly row: Row;
  readonly selected: boolean;
  readonly lit: boolean;
  /** The first row after the columns, which has a line above it. */
  readonly divides: boolean;
}

export const RowView = memo(function RowView(props: Props): ReactNode {
  const { card, row, selected, lit, divides } = props;
  const description = describeRow(row);
  const choose = (): void => select({ cards: [card.id], row });
  const click = (event: MouseEvent): void => {
    if (event.shiftKey) return;
    event.stopPropagation();
    choose();
    if (event.altKey) revealInText();
  };
  const edit = (event: MouseEvent): void => {
    event.stopPropagation();
    const onType = event.target instanceof Element && event.target.matches(".detail");
    if (canEdit(getState())) startRename({ card, row }, onType);
  };
  return (
    <div
      role="listitem"
      aria-label={description}
      title={description}
      data-row={row.name}
      className={classes(
        "row nodrag nopan",
        row.kind,
        row.primary && "is-primary",
        row.derivedFrom !== undefined && "derived",
        row.change?.kind,
        row.problem && "has-problem",
        selected && "selected",
        lit && "lit",
        divides && "divides",
      )}
      onClick={click}
      onDoubleClick={edit}
      onContextMenu={choose}
      onPointerDown={(event) => startPull(event, card.id, row)}
    >
      {row.change && <span className="sign">{CHANGE_SIGNS[row.change.kind]}</span>}
      <Lead row={row} />
      <span className="name">{row.name}</span>
      {row.foreign && <Icon name="link" className="mark foreign" />}
      {row.unique && <span className="badge">UQ</span>}
      {row.indexed && <span className="badge">IX</span>}
      {row.derivedFrom !== undefined && <Icon name="wand" className="mark" />}
      {row.comment && <Icon name="comment" className="mark" />}
      <span className="default">{row.default !== undefined && `= ${row.default}`}</span>
      <span className="detail">{row.detail}</span>
      {isColumn(row) && isTable(card) && (
        <span
          className="port"
          title="Drag to make a foreign key"
          onPointerDown={(event) => {
            event.stopPropagation();
            startPull(event, card.id, row, true);
          }}
        />
      )}
    </div>
  );
});
