import { type ReactNode, useEffect } from "react";
import { COMMANDS } from "../actions/commands";
import { select } from "../actions/navigate";
import { describeCard, describeRow } from "../canvas/describe";
import { focusCanvas, showSelection } from "../canvas/viewport";
import { CommandButton } from "../panels/toolbar";
import { addressOf, type Selected, selectionKey, subjectOf } from "../state/selection";
import { NOTHING, useStore } from "../state/store";
import { DatabasePages } from "./database";
import { DeclarationView } from "./declaration-form";
import { Frame, useForm } from "./frame";

function SelectionPage({ subject, isLive }: { subject: Selected; isLive: boolean }): ReactNode {
  const { card, row, relation } = subject;
  const chosen = useStore(({ selection }) => selectionKey(selection));
  const latest = useForm(addressOf(subject), chosen);
  const isThere = isLive && card.change?.kind !== "removed" && row?.change?.kind !== "removed";
  const form = isThere && latest && "options" in latest ? latest : undefined;
  return (
    <Frame
      title={relation?.address ? "Foreign key" : (form?.title ?? "")}
      parent={
        row || relation
          ? { label: card.name, open: () => select({ cards: [card.id] }) }
          : { label: "Database", open: () => select(NOTHING) }
      }
      problem={(row ?? card).problem}
      actions={
        <>
          <CommandButton command={COMMANDS.reveal} />
          <CommandButton command={COMMANDS.remove} />
        </>
      }
    >
      {form ? (
        <DeclarationView key={chosen} form={form} subject={subject} />
      ) : (
        <p className="muted late">{row ? describeRow(row) : describeCard(card)}</p>
      )}
    </Frame>
  );
}

function Page(): ReactNode {
  const subject = useStore(subjectOf);
  const count = useStore(({ selection }) => selection.cards.length);
  const isLive = useStore(({ status }) => status?.showing.kind === "models");
  if (subject) return <SelectionPage subject={subject} isLive={isLive} />;
  if (count === 0 && isLive) return <DatabasePages />;
  return (
    <Frame title="Inspector">
      <p className="muted">Select one table, column or relation.</p>
    </Frame>
  );
}

export function Inspector(): ReactNode {
  // Opening the inspector narrows the canvas, which may hide the selection.
  useEffect(() => showSelection(), []);
  return (
    <aside
      className="inspector"
      aria-label="Inspector"
      onKeyDown={({ key }) => key === "Escape" && focusCanvas()}
    >
      <Page />
    </aside>
  );
}
