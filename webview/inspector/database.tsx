// With nothing selected, the inspector is about the database: all that is not a table.
import { type ReactNode, useEffect, useState } from "react";
import { removeObject } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { nameOfTyped } from "../actions/names";
import { focusCanvas } from "../canvas/viewport";
import { IconButton } from "../controls";
import { post } from "../host";
import type { Owner } from "../protocol";
import { canEdit, useStore } from "../state/store";
import { DeclarationView } from "./declaration-form";
import { Frame, useForm } from "./frame";
import { Objects } from "./objects";
import { ednOf } from "./option-field";
import { OptionFields, Section } from "./option-list";

type Open = (address: Owner | undefined) => void;

const GONE_AFTER = 1500;

function Overview({ open }: { open: Open }): ReactNode {
  const form = useForm({ kind: "database" }, "database");
  const disabled = !useStore(canEdit);
  if (!form || !("lists" in form)) return <Frame title="Database" />;
  return (
    <Frame title="Database">
      <p className="muted">Select a table, a column or a relation to edit it here.</p>
      {form.lists.map((list) => (
        <Objects key={list.object} {...{ list, disabled, open }} />
      ))}
      <Section title="Naming rules">
        <OptionFields
          options={form.naming}
          disabled={disabled}
          onCommit={(option, shown) =>
            gesture({ kind: "set-naming", option: option.name, value: ednOf(option, shown) })
          }
        />
      </Section>
    </Frame>
  );
}

function ObjectPage({ address, open }: { address: Owner; open: Open }): ReactNode {
  const latest = useForm(address, address.kind);
  const form = latest && "options" in latest ? latest : undefined;
  const disabled = !useStore(canEdit);
  // An undo, or an edit of the text, can take the object away. A rename does so only for a moment.
  const isMissing = useStore((state) => state.form === undefined);
  useEffect(() => {
    const timer = isMissing ? setTimeout(() => open(undefined), GONE_AFTER) : undefined;
    return () => clearTimeout(timer);
  }, [isMissing, address]);
  const remove = async (): Promise<void> => {
    if (await removeObject(address)) open(undefined);
  };
  return (
    <Frame
      title={address.kind}
      parent={{ label: "Database", open: () => open(undefined) }}
      problem={form?.problem}
      actions={
        <>
          <IconButton
            label="Show in text"
            icon="go-to-file"
            onClick={() => post({ type: "reveal", address })}
          />
          <IconButton
            label="Delete"
            icon="trash"
            disabled={disabled}
            onClick={() => void remove()}
          />
        </>
      }
    >
      {form && (
        <DeclarationView
          form={form}
          onRenamed={(name) => open({ ...address, name: nameOfTyped(name) })}
        />
      )}
    </Frame>
  );
}

export function DatabasePages(): ReactNode {
  const [address, setAddress] = useState<Owner>();
  const open: Open = (next) => {
    // The focused button is removed with its page, so the focus returns to the canvas.
    if (!next || !address) focusCanvas();
    setAddress(next);
  };
  return address ? <ObjectPage address={address} open={open} /> : <Overview open={open} />;
}
