import { memo, type MouseEvent, type ReactNode } from "react";
import type { NodeProps } from "reactflow";
import { startRename, startRow } from "../actions/edit";
import { isTable } from "../actions/link";
import { openContextMenu } from "../actions/menus";
import { revealInText, select } from "../actions/navigate";
import { Icon } from "../controls";
import { type Face, isColumn } from "../geometry/card-size";

import type { Card, GroupColor } from "../protocol";
import { isRow, isWritten, spotlightOf } from "../state/selection";
import { canEdit, getState, useStore } from "../state/store";
import { CARD_ICONS, CHANGE_SIGNS, classes, describeCard } from "./describe";
import { farLabel } from "./far-label";
import { startPull } from "./pull";
import { RowView } from "./row-view";

/** Without the position, so that a card does not re-render while it moves. */
export interface CardData {
  readonly card: Card;
  readonly face: Face;
  readonly color?: GroupColor;
  readonly far: boolean;
}

function Title({ name }: { name: string }): ReactNode {
  const dot = name.indexOf(".") + 1;
  return (
    <span className="title">
      {dot > 0 && <span className="schema">{name.slice(0, dot)}</span>}
      {name.slice(dot)}
    </span>
  );
}

function Header({ card }: { card: Card }): ReactNode {
  const tool = (icon: string, label: string, run: (event: MouseEvent) => void): ReactNode => (
    <button
      className={`tool nodrag codicon codicon-${icon}`}
      tabIndex={-1}
      title={label}
      aria-label={label}
      onDoubleClick={(event) => event.stopPropagation()}
      onClick={(event) => {
        event.stopPropagation();
        select({ cards: [card.id] });
        run(event);
      }}
    />
  );
  const grows = isWritten(card) && (isTable(card) || card.kind === "enum");
  return (
    <div
      className="header"
      title={describeCard(card)}
      onClick={({ altKey }) => altKey && setTimeout(revealInText)}
      onDoubleClick={() => canEdit(getState()) && startRename({ card })}
    >
      <Icon name={card.problem ? "error" : CARD_ICONS[card.kind]} className="kind" />
      <Title name={card.name} />
      {card.tag && <span className="tag">{card.tag}</span>}
      <span className="tools">
        {grows &&
          tool("add", card.kind === "enum" ? "Add choice" : "Add column", () => startRow(card))}
        {tool("go-to-file", "Show in text", revealInText)}
        {tool("ellipsis", "More actions", ({ clientX: x, clientY: y }) =>
          openContextMenu({ x, y }),
        )}
      </span>
      {isTable(card) && isWritten(card) && (
        <span
          className="port nodrag nopan"
          title="Drag to another table to relate them"
          onPointerDown={(event) => startPull(event, card.id)}
        />
      )}
    </div>
  );
}

function Body({ card, face }: { card: Card; face: Face }): ReactNode {
  const selectedRow = useStore(({ selection }) =>
    selection.cards[0] === card.id ? selection.row : undefined,
  );
  const litFields = useStore((state) => spotlightOf(state).fields.get(card.id))?.split("\n");
  const firstOther = face.rows.findIndex((row) => !isColumn(row));
  return (
    <div className="rows" role="list">
      {face.rows.map((row, index) => (
        <RowView
          key={`${row.kind} ${row.name} ${row.change?.kind === "removed"}`}
          card={card}
          row={row}
          selected={isRow(row, selectedRow)}
          lit={isColumn(row) && litFields?.includes(row.name) === true}
          divides={index > 0 && index === firstOther}
        />
      ))}
    </div>
  );
}

function FarHeader({ card, face }: { card: Card; face: Face }): ReactNode {
  const { lines, height, fontSize } = farLabel(card, face);
  return (
    <div className="far-header" style={{ height, fontSize }}>
      {lines.join("\n")}
    </div>
  );
}

function CardView({ data, selected }: NodeProps<CardData>): ReactNode {
  const { card, face, color, far } = data;
  const related = useStore((state) => spotlightOf(state).fields.has(card.id));
  return (
    <div
      role="group"
      aria-label={describeCard(card)}
      data-card={card.name}
      className={classes(
        "card",
        card.kind,
        color && `tint-${color}`,
        card.change?.kind,
        card.derivedFrom !== undefined && "derived",
        card.problem && "has-problem",
        selected && "selected",
        related && "related",
        far && "far",
      )}
      style={{ width: face.width, height: face.height }}
    >
      {far ? <FarHeader card={card} face={face} /> : <Header card={card} />}
      {!far && face.comment && (
        <div className="comment" title={face.comment}>
          {face.comment}
        </div>
      )}
      {!far && face.rows.length > 0 && <Body card={card} face={face} />}
      {!far && card.change && (
        <span className="ribbon" title={card.change.note}>
          {CHANGE_SIGNS[card.change.kind]}{" "}
          {card.change.kind === "renamed" ? card.change.note : card.change.kind}
        </span>
      )}
    </div>
  );
}

export const CardNode = memo(CardView, (a, b) => a.data === b.data && a.selected === b.selected);
