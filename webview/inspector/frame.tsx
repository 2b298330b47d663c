import { type ReactNode, useEffect, useState } from "react";
import { focusCanvas } from "../canvas/viewport";
import { Button, Icon, IconButton } from "../controls";
import { post } from "../host";
import type { Form, Inspected } from "../protocol";
import { setState, useStore } from "../state/store";

/**
 * Asks the extension for a form. `page` stays the same through a rename, and so the form stays,
 * with its focus, while the one for the new name is on its way.
 */
export function useForm(address: Inspected, page: string): Form | undefined {
  const latest = useStore((state) => state.form);
  const key = JSON.stringify(address);
  const [kept, setKept] = useState<{ page: string; form: Form }>();
  const isFresh = latest !== undefined && JSON.stringify(latest.address) === key;
  if (isFresh && (kept?.form !== latest || kept.page !== page)) setKept({ page, form: latest });
  useEffect(() => {
    post({ type: "inspect", address });
    return () => post({ type: "inspect" });
  }, [key]);
  return kept?.page === page ? kept.form : undefined;
}

interface Props {
  readonly title: string;
  /** The page of the object that contains this one. */
  readonly parent?: { readonly label: string; readonly open: () => void };
  readonly actions?: ReactNode;
  readonly problem?: string;
  readonly children?: ReactNode;
}

/** The title and the body of one page of the inspector. */
export function Frame({ title, parent, actions, problem, children }: Props): ReactNode {
  const close = (): void => {
    setState({ inspecting: false });
    focusCanvas();
  };
  return (
    <>
      <div className="inspector-title">
        {parent && (
          <>
            <Button
              label={parent.label}
              look="quiet"
              title={`Back to ${parent.label}`}
              onClick={parent.open}
            />
            <Icon name="chevron-right" />
          </>
        )}
        <h2>{title}</h2>
        <span className="spacer" />
        {actions}
        <IconButton label="Close inspector" icon="close" onClick={close} />
      </div>
      <div className="inspector-body">
        {problem && <p className="problem">{problem}</p>}
        {children}
      </div>
    </>
  );
}
