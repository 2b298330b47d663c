import { type ReactNode, useState } from "react";
import { isListed, typeEdits } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { TypeInput } from "../canvas/type-input";
import { Dropdown, TextField } from "../controls";
import type { Address, DeclarationForm, FormOption, ModelEdit, Owner } from "../protocol";
import type { Selected } from "../state/selection";
import { canEdit, useStore } from "../state/store";
import { Choices, Members } from "./members";
import { Objects } from "./objects";
import { ednOf, withValue } from "./option-field";
import { OptionFields, OptionList, RELATION_OPTIONS } from "./option-list";
import { Traits } from "./traits";

function optionEdit(target: Owner, option: FormOption, shown: FormOption["value"]): ModelEdit {
  const { name, within, required } = option;
  const value = ednOf(option, shown);
  // A foreign table without its server is an ordinary table again.
  if (within !== undefined && required && value === null) {
    return { kind: "set-option", target, option: within, value };
  }
  return { kind: "set-option", target, within, option: name, value };
}

function TypeField(props: {
  target: Address;
  type: NonNullable<DeclarationForm["type"]>;
  disabled: boolean;
}): ReactNode {
  const { target, disabled } = props;
  const { label = "Type", value, choices } = props.type;
  const [typed, setTyped] = useState<string>();
  const commit = (text = typed): void => {
    setTyped(undefined);
    if (text?.trim()) void gesture(...typeEdits(target, value, text));
  };
  return (
    <div className="field">
      <span className="field-label">{label}</span>
      {choices ? (
        <Dropdown
          {...{ label, value, disabled }}
          choices={withValue(choices, value)}
          onCommit={(type) => gesture({ kind: "set-type", target, type })}
        />
      ) : (
        <TypeInput
          value={typed ?? value}
          disabled={disabled}
          onChange={setTyped}
          onEnter={commit}
          onBlur={() => commit()}
        />
      )}
    </div>
  );
}

interface Props {
  readonly form: DeclarationForm;
  /** What is selected on the canvas. A function, a sequence and the like have no card. */
  readonly subject?: Selected;
  readonly onRenamed?: (name: string) => void;
}

export function DeclarationView({ form, subject, onRenamed }: Props): ReactNode {
  const { address, type, options, members, traits, partitions } = form;
  const { card, relation } = subject ?? {};
  const disabled = !useStore(canEdit);
  const target = isListed(address) ? undefined : address;
  const commit = (option: FormOption, shown: FormOption["value"]): Promise<boolean> =>
    gesture(optionEdit(address, option, shown));
  const rename = async (name: string): Promise<boolean> => {
    const done = !!target && (await gesture({ kind: "rename", target, name: name.trim() }));
    if (done) onRenamed?.(name);
    return done;
  };
  if (relation?.address) {
    const own = options.filter(({ name }) => RELATION_OPTIONS.includes(name));
    return (
      <OptionFields options={own} disabled={disabled} onCommit={commit}>
        <p>{relation.description}</p>
      </OptionFields>
    );
  }
  return (
    <>
      <div className="fields">
        <TextField
          label="Name"
          value={address.name}
          disabled={disabled || !target}
          onCommit={rename}
        />
        {type && target && <TypeField {...{ target, type, disabled }} />}
      </div>
      <OptionList options={options} disabled={disabled} onCommit={commit}>
        {card?.kind === "enum" && <Choices card={card} disabled={disabled} />}
        {card && members.map((list) => <Members key={list.member} {...{ card, list, disabled }} />)}
        {partitions && <Objects list={partitions} disabled={disabled} />}
        {card && traits && <Traits model={card.name} traits={traits} disabled={disabled} />}
      </OptionList>
    </>
  );
}
