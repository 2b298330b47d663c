import { type ReactNode, useState } from "react";
import { removeObject } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { jumpTo } from "../actions/navigate";
import { Button, TextField } from "../controls";
import type { ObjectGroup, Owner } from "../protocol";
import { Line } from "./line";
import { ChoiceField, plain } from "./option-field";
import { Section } from "./option-list";
import { KindField, taking, TemplateForm } from "./template-form";

function NewObject({ list, onClose }: { list: ObjectGroup; onClose: () => void }): ReactNode {
  const { object, templates, names, given } = list;
  const [kind, setKind] = useState(templates[0]?.name ?? "");
  const [name, setName] = useState("");
  const template = templates.find((one) => one.name === kind);
  const type = templates.length > 1 ? `:${kind}` : undefined;
  if (!template) return null;
  return (
    <TemplateForm
      template={template}
      onClose={onClose}
      onAdd={(options) =>
        gesture({
          kind: "add-object",
          object,
          name: plain(name.trim()),
          type,
          options: { ...given, ...options },
        })
      }
    >
      <div className="fields">
        {names ? (
          <div className="field">
            <ChoiceField
              label="Name"
              value={name}
              choices={names}
              open
              onCommit={taking(setName)}
            />
          </div>
        ) : (
          <TextField label="Name" value={name} autoFocus onCommit={taking(setName)} />
        )}
        {type && <KindField {...{ kind, templates, setKind }} />}
      </div>
    </TemplateForm>
  );
}

interface Props {
  readonly list: ObjectGroup;
  readonly disabled: boolean;
  /** Opens the form of an object that has no card. */
  readonly open?: (address: Owner) => void;
}

/** One kind of object of the database, such as its functions. */
export function Objects({ list, disabled, open }: Props): ReactNode {
  const [adding, setAdding] = useState(false);
  const add = (
    <Button
      label={`Add ${list.object}`}
      icon="add"
      look="icon"
      disabled={disabled}
      onClick={() => setAdding(true)}
    />
  );
  return (
    <Section title={list.title} action={add}>
      <ul>
        {list.items.map(({ address, card, ...marks }, index) => (
          <Line
            key={index}
            name={address.name}
            {...marks}
            onOpen={() => (card === undefined ? open?.(address) : jumpTo(card))}
            onDelete={disabled ? undefined : () => removeObject(address)}
          />
        ))}
      </ul>
      {adding && !disabled && <NewObject list={list} onClose={() => setAdding(false)} />}
    </Section>
  );
}
