import { type ReactNode, useState } from "react";
import { removeObject } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { jumpTo } from "../actions/navigate";
import type { ObjectGroup, Owner } from "../protocol";
import { Line } from "./line";
import { plain } from "./option-field";
import { Section } from "./option-list";
import { type Entered, NewDeclarationForm } from "./template-form";

interface Props {
  readonly list: ObjectGroup;
  readonly disabled: boolean;
  /** Opens the form of an object that has no card. */
  readonly open?: (address: Owner) => void;
}

/** One kind of object of the database, such as its functions. */
export function Objects({ list, disabled, open }: Props): ReactNode {
  const { object, title, templates, names, given } = list;
  const [adding, setAdding] = useState(false);
  const onAdd = ({ name, kind, options }: Entered): Promise<boolean> =>
    gesture({
      kind: "add-object",
      object,
      name: plain(name),
      type: templates.length > 1 ? `:${kind}` : undefined,
      options: { ...given, ...options },
    });
  const add = { label: `Add ${object}`, disabled, onClick: () => setAdding(true) };
  return (
    <Section title={title} add={add}>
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
      {adding && !disabled && (
        <NewDeclarationForm {...{ templates, names, onAdd }} onClose={() => setAdding(false)} />
      )}
    </Section>
  );
}
