import { type ReactNode, useEffect } from "react";
import { COMMANDS } from "../actions/commands";
import { focusOn, showModels } from "../actions/navigate";
import { describeCard, describeRow } from "../canvas/describe";
import { Button, Icon, Spinner } from "../controls";
import { post } from "../host";
import { subjectOf } from "../state/selection";
import { canEdit, setState, type Toast, useStore } from "../state/store";
import { CommandButton } from "./toolbar";

const TOAST_TIME = 8000;

interface NoticeProps {
  readonly icon: string;
  readonly tone?: "error" | "warning";
  readonly action?: Toast["action"];
  readonly children: ReactNode;
}

function Notice({ icon, tone, action, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice widget ${tone ?? ""}`} role={tone ? "alert" : "status"}>
      <Icon name={icon} />
      <span className="notice-text">{children}</span>
      {action && <Button label={action.label} look="quiet" onClick={action.run} />}
    </div>
  );
}

function ToastNotice({ toast }: { toast: Toast }): ReactNode {
  const dismiss = (): void => setState({ toast: undefined });
  useEffect(() => {
    const timer = toast.isError ? undefined : setTimeout(dismiss, TOAST_TIME);
    return () => clearTimeout(timer);
  }, [toast]);
  return (
    <Notice
      icon={toast.isError ? "error" : "info"}
      tone={toast.isError ? "error" : undefined}
      action={toast.action ?? { label: "Dismiss", run: dismiss }}
    >
      {toast.text}
    </Notice>
  );
}

/** Notices float over the canvas, so that it does not jump while the text is being typed. */
export function Notices(): ReactNode {
  const status = useStore((state) => state.status);
  const layoutProblem = useStore((state) => state.layoutProblem);
  const focused = useStore(({ focus, cards }) => focus && cards.get(focus.card)?.name);
  const toast = useStore((state) => state.toast);
  if (!status) return null;
  const { problem, broken, readOnly, showing, historyProblem } = status;
  return (
    <div className="notices">
      {problem && showing.kind === "models" && (
        <Notice
          icon={broken ? "debug-pause" : "error"}
          tone={broken ? "warning" : "error"}
          action={{ label: `Go to line ${problem.line}`, run: () => post({ type: "reveal" }) }}
        >
          {broken && <strong>Editing is paused until the text can be read. </strong>}
          {problem.message}
          {problem.count > 1 && !broken && ` (and ${problem.count - 1} more)`}
        </Notice>
      )}
      {layoutProblem !== undefined && (
        <Notice
          icon="warning"
          tone="warning"
          action={{ label: "Open it", run: () => post({ type: "run", command: "open-layout" }) }}
        >
          <strong>The layout is not being saved. </strong>
          {layoutProblem}
        </Notice>
      )}
      {historyProblem !== undefined && (
        <Notice icon="warning" tone="warning">
          <strong>Pending changes cannot be shown. </strong>
          {historyProblem}
        </Notice>
      )}
      {readOnly && <Notice icon="lock">This document is read-only.</Notice>}
      {showing.kind === "comparison" && (
        <Notice icon="git-compare" action={{ label: "Back to the models", run: showModels }}>
          <strong>{showing.title}: </strong>
          {showing.changes.length} {showing.changes.length === 1 ? "difference" : "differences"}
        </Notice>
      )}
      {focused && (
        <Notice icon="target" action={{ label: "Show all", run: () => focusOn(undefined) }}>
          <strong>{focused}</strong> and its neighbours
        </Notice>
      )}
      {toast && <ToastNotice toast={toast} />}
    </div>
  );
}

/** Before the first migration every card is new, so this notice replaces their marks. */
function AllNew(): ReactNode {
  const isAllNew = useStore(
    ({ status, cards }) =>
      status?.showing.kind === "models" &&
      status.migrations.length === 0 &&
      status.pending.length > 0 &&
      cards.size > 0,
  );
  return isAllNew && <div className="all-new">+ all new: no migration yet</div>;
}

/** What stands on the canvas while there is nothing to draw, or no migration to compare with. */
export function Placeholder(): ReactNode {
  const waiting = useStore((state) => !state.status || state.arranging);
  const empty = useStore((state) => state.cards.size === 0 && !state.draft && canEdit(state));
  // An import writes the first migration.
  const mayImport = useStore(({ status }) => status?.migrations.length === 0);
  if (waiting) {
    return (
      <div className="placeholder">
        <Spinner />
      </div>
    );
  }
  if (!empty) return <AllNew />;
  return (
    <div className="placeholder">
      <Icon name="table" className="emblem" />
      <h1>No tables yet</h1>
      <p>Add one here or in the text. Each follows the other as you work.</p>
      <div className="actions">
        <CommandButton command={{ ...COMMANDS.addTable, label: "Add a table" }} look="primary" />
        {mayImport && (
          <Button
            label="Import from a database"
            icon="database"
            onClick={() => post({ type: "run", command: "import" })}
          />
        )}
      </div>
      <pre>
        {"{:author [[:id :serial {:primary-key true}]\n          [:name :text {:null false}]]}"}
      </pre>
    </div>
  );
}

/** The keyboard stays on the canvas, so a screen reader is told what the selection is. */
export function Announcer(): ReactNode {
  const subject = useStore(subjectOf);
  const count = useStore((state) => state.selection.cards.length);
  let text = count > 0 ? `${count} selected` : "";
  if (subject) {
    const { card, row, relation } = subject;
    text = relation?.description ?? (row ? describeRow(row) : describeCard(card));
  }
  return (
    <div className="announcer" aria-live="polite">
      {text}
    </div>
  );
}
